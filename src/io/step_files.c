#include "io/step_files.h"

#include "base/memory.h"
#include "io/file.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

const hw_step_files HW_CHECKPOINTS = {"checkpoints", ".h5"}, HW_SNAPSHOTS = {"fields", ".h5"},
                    HW_SNAPSHOT_TABLES = {"fields", ".dat"}, HW_SURFACES = {"horizons", ".vtp"};

static const char PREFIX[] = "step_";
enum { DIGITS = 10 };

char *hw_step_path(const char *directory, hw_step_files kind, long long step) {
    return hw_format("%s/%s/%s%0*lld%s", directory, kind.folder, PREFIX, DIGITS, step,
                     kind.extension);
}

/* The step in the name of a file of this kind, or -1. An unfinished file has ".partial" after the
 * extension, and perhaps more, as have those that MPI puts beside it. */
static long long step_in(const char *name, hw_step_files kind, bool *whole) {
    static const char PARTIAL[] = ".partial";
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0)
        return -1;
    const char *digits = name + strlen(PREFIX);
    if (strspn(digits, "0123456789") != DIGITS ||
        strncmp(digits + DIGITS, kind.extension, strlen(kind.extension)) != 0)
        return -1;
    const char *rest = digits + DIGITS + strlen(kind.extension);
    *whole = !*rest;
    return *whole || strncmp(rest, PARTIAL, strlen(PARTIAL)) == 0 ? strtoll(digits, NULL, 10) : -1;
}

/* Keeps and lists the whole files from step `first` to `last`. With `removes`, the others go. */
static bool scan(const char *directory, hw_step_files kind, long long first, long long last,
                 bool removes, hw_steps *steps, hw_error *error) {
    char *folder = hw_format("%s/%s", directory, kind.folder);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    const int reason = errno;
    /* A link to a disk that is not mounted gives ENOENT too, but is no empty folder. */
    bool ok = count >= 0 || reason == ENOTDIR || (reason == ENOENT && hw_file_is_absent(folder)) ||
              hw_fail(error, HW_SYSTEM_FAILURE, "cannot list %s: %s", folder, strerror(reason));
    *steps = (hw_steps){0, HW_NEW(long long, count > 0 ? count : 1)};
    for (int i = 0; i < count; i++) {
        bool whole = false;
        const long long step = step_in(entries[i]->d_name, kind, &whole);
        if (whole && step >= first && step <= last) {
            steps->step[steps->count++] = step;
        } else if (step >= 0 && removes && ok) {
            char *path = hw_format("%s/%s", folder, entries[i]->d_name);
            ok = hw_file_remove(path, error);
            free(path);
        }
        free(entries[i]);
    }
    free((void *)entries);
    free(folder);
    return ok;
}

bool hw_steps_list(const char *directory, hw_step_files kind, hw_steps *steps, hw_error *error) {
    return scan(directory, kind, 0, LLONG_MAX, false, steps, error);
}

bool hw_step_set_aside(const char *directory, hw_step_files kind, long long step, hw_error *error) {
    char *path = hw_step_path(directory, kind, step), *aside = hw_format("%s.damaged", path);
    const bool ok =
        rename(path, aside) == 0 ||
        hw_fail(error, HW_SYSTEM_FAILURE, "cannot rename %s: %s", path, strerror(errno));
    free(aside);
    free(path);
    return ok;
}

bool hw_steps_keep(const char *directory, hw_step_files kind, long long first, long long last,
                   hw_error *error) {
    hw_steps kept;
    const bool ok = scan(directory, kind, first, last, true, &kept, error);
    free(kept.step);
    return ok;
}
