#include "io/cgroup.h"

#include "base/memory.h"
#include "io/file.h"

#include <math.h>
#include <string.h>

/* A group without a limit has no such file, or the word "max" in it. */
static double limit_in(const char *path) {
    char *text = hw_file_read(path, &(hw_error){0});
    const double limit = text ? strtod(text, NULL) : 0;
    free(text);
    return limit > 0 ? limit : INFINITY;
}

/* Tries each leading part of the group's path, from the empty one on. In a container only that one
 * may exist, since the container's own group is mounted as the top. */
static double least_limit(const char *root, const char *mount, const char *group,
                          const char *file) {
    double least = INFINITY;
    for (const char *end = group;; end += 1 + strcspn(end + 1, "/")) {
        char *path = hw_format("%s%s%.*s/%s", root, mount, (int)(end - group), group, file);
        least = fmin(least, limit_in(path));
        free(path);
        if (!*end)
            return least;
    }
}

/* A line is NUMBER:CONTROLLERS:GROUP. Version 1 names its controllers, and version 2 does not. */
static double limit_of_line(const char *root, const char *line) {
    const char *controllers = strchr(line, ':');
    const char *group = controllers ? strchr(controllers + 1, ':') : NULL;
    if (!group)
        return INFINITY;
    if (group == controllers + 1)
        return least_limit(root, "/sys/fs/cgroup", group + 1, "memory.max");
    const char *memory = strstr(controllers, "memory");
    return memory && memory < group
               ? least_limit(root, "/sys/fs/cgroup/memory", group + 1, "memory.limit_in_bytes")
               : INFINITY;
}

double hw_cgroup_memory_limit(const char *root) {
    char *path = hw_format("%s/proc/self/cgroup", root);
    char *lines = hw_file_read(path, &(hw_error){0}), *rest = NULL;
    double least = INFINITY;
    for (const char *line = lines ? strtok_r(lines, "\n", &rest) : NULL; line;
         line = strtok_r(NULL, "\n", &rest))
        least = fmin(least, limit_of_line(root, line));
    free(lines);
    free(path);
    return least;
}
