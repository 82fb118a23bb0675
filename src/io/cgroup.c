#include "io/cgroup.h"

#include "base/memory.h"
#include "io/file.h"

#include <math.h>
#include <string.h>

/* A kind of limit. `unit` is the file that holds what a limit of version 1 is to be divided by. */
typedef struct {
    const char *controller, *version_2, *version_1, *unit;
} resource;

/* A number, or the ratio of two. Without a limit there is no such file, or it has "max" or -1. */
static double number_in(const char *folder, const char *file) {
    char *path = hw_format("%s/%s", folder, file), *rest = NULL;
    char *text = hw_file_read(path, &(hw_error){0});
    const double number = text ? strtod(text, &rest) : 0, divisor = text ? strtod(rest, NULL) : 0;
    free(text);
    free(path);
    return number > 0 ? number / (divisor > 0 ? divisor : 1) : INFINITY;
}

/* Tries each leading part of the group's path, from the empty one on. In a container only that one
 * may exist, since the container's own group is mounted as the top. */
static double least_limit(const char *root, const char *mount, const char *group, const char *file,
                          const char *unit) {
    double least = INFINITY;
    for (const char *end = group;; end += 1 + strcspn(end + 1, "/")) {
        char *folder = hw_format("%s/sys/fs/cgroup/%s%.*s", root, mount, (int)(end - group), group);
        least = fmin(least, number_in(folder, file) / (unit ? number_in(folder, unit) : 1));
        free(folder);
        if (!*end)
            return least;
    }
}

/* A line is NUMBER:CONTROLLERS:GROUP. Version 1 names its controllers, and version 2 does not. */
static double limit_of_line(const char *root, const char *line, const resource *r) {
    const char *controllers = strchr(line, ':');
    const char *group = controllers ? strchr(controllers + 1, ':') : NULL;
    if (!group)
        return INFINITY;
    if (group == controllers + 1)
        return least_limit(root, ".", group + 1, r->version_2, NULL);
    for (const char *name = controllers + 1; name < group; name += strcspn(name, ",:") + 1)
        if (strcspn(name, ",:") == strlen(r->controller) &&
            strncmp(name, r->controller, strlen(r->controller)) == 0)
            return least_limit(root, r->controller, group + 1, r->version_1, r->unit);
    return INFINITY;
}

static double limit_on(const char *root, resource r) {
    char *path = hw_format("%s/proc/self/cgroup", root);
    char *lines = hw_file_read(path, &(hw_error){0}), *rest = NULL;
    double least = INFINITY;
    for (const char *line = lines ? strtok_r(lines, "\n", &rest) : NULL; line;
         line = strtok_r(NULL, "\n", &rest))
        least = fmin(least, limit_of_line(root, line, &r));
    free(lines);
    free(path);
    return least;
}

double hw_cgroup_memory_limit(const char *root) {
    return limit_on(root, (resource){"memory", "memory.max", "memory.limit_in_bytes", NULL});
}

double hw_cgroup_core_limit(const char *root) {
    return limit_on(root, (resource){"cpu", "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"});
}
