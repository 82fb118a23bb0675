#include "io/directory.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/step_files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* In the order of their removal: a directory that has lost any of them has no summary. */
static const struct {
    const char *name;
    bool at_the_end; /* written only when a run ends */
} FILES[] = {
    {"summary.json", true},         {"waveforms.dat", true},       {"news.dat", true},
    {"multipoles.dat", true},       {"spectrum.dat", true},        {"angular.dat", true},
    {"kodama_ishibashi.dat", true}, {"modes.dat", true},           {"modes.h5", true},
    {"mp_psi4.h5", true},           {"mp_strain.h5", true},        {"infinity.h5", true},
    {"linked_mp_psi4.h5", true},    {"linked_mp_strain.h5", true}, {"fields.xmf", false},
    {"horizons.pvd", false},        {"waves.h5", false},           {"energy.dat", false},
    {"punctures.dat", false},       {"boxes.dat", false},          {"horizons.dat", false},
    {"string.dat", false},          {"string_shapes.dat", false},  {"constraints.dat", false},
    {"horizon_shapes.dat", false},  {"horizon_spins.dat", false},  {"damping.dat", false},
    {"charges.dat", false},         {"parameters.json", false},    {"parameters.cfg", false}};

static const hw_step_files *const STEP_FILES[] = {&HW_CHECKPOINTS, &HW_SNAPSHOTS,
                                                  &HW_SNAPSHOT_TABLES, &HW_SURFACES};

static bool create_one(const char *path, hw_error *error) {
    struct stat found;
    if (mkdir(path, 0777) == 0)
        return true;
    const int reason = errno == EEXIST ? ENOTDIR : errno;
    return (stat(path, &found) == 0 && S_ISDIR(found.st_mode)) ||
           hw_fail(error, HW_SYSTEM_FAILURE, "cannot create %s: %s", path, strerror(reason));
}

bool hw_directory_create(const char *directory, hw_error *error) {
    bool ok = true;
    for (const char *end = directory + strspn(directory, "/"); ok && *end;
         end += strspn(end, "/")) {
        end += strcspn(end, "/");
        char *path = hw_format("%.*s", (int)(end - directory), directory);
        ok = create_one(path, error);
        free(path);
    }
    return ok;
}

bool hw_directory_lock(const char *directory, bool *locked, hw_error *error) {
    /* The file stays open, and is never removed: a second run could then lock a new one. */
    char *path = hw_format("%s/.lock", directory);
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    bool ok = file >= 0 ||
              hw_fail(error, HW_SYSTEM_FAILURE, "cannot write %s: %s", path, strerror(errno));
    *locked = ok && fcntl(file, F_SETLK, &whole) == 0;
    if (ok && !*locked) {
        if (errno == EACCES || errno == EAGAIN)
            ok = hw_fail(error, HW_SYSTEM_FAILURE,
                         "another run is using %s; wait for it, or choose another directory",
                         directory);
        (void)close(file); /* nothing was written */
    }
    free(path);
    return ok;
}

bool hw_directory_has(const char *directory, const char *name) {
    char *path = hw_format("%s/%s", directory, name);
    const bool exists = !hw_file_is_absent(path);
    free(path);
    return exists;
}

char *hw_directory_of_companion(const char *directory) {
    return hw_format("%s/companion", directory);
}

static char *find_result(const char *directory, hw_error *error) {
    for (int f = 0; f < HW_LENGTH(FILES); f++)
        if (hw_directory_has(directory, FILES[f].name))
            return hw_format("%s/%s", directory, FILES[f].name);
    char *path = NULL;
    for (int kind = 0; kind < HW_LENGTH(STEP_FILES) && !path; kind++) {
        hw_steps steps;
        if (hw_steps_list(directory, *STEP_FILES[kind], &steps, error) && steps.count > 0)
            path = hw_step_path(directory, *STEP_FILES[kind], steps.step[0]);
        free(steps.step);
    }
    return path;
}

/* Anything else of that name is left alone, until a companion needs its place. */
static bool is_directory(const char *path) {
    struct stat found;
    return stat(path, &found) == 0 && S_ISDIR(found.st_mode);
}

char *hw_directory_find_result(const char *directory, hw_error *error) {
    char *companion = hw_directory_of_companion(directory), *path = find_result(directory, error);
    if (!path && is_directory(companion))
        path = find_result(companion, error);
    free(companion);
    return path;
}

static bool remove_file(const char *directory, const char *name, const char *suffix,
                        hw_error *error) {
    char *path = hw_format("%s/%s%s", directory, name, suffix);
    const bool ok = hw_file_remove(path, error);
    free(path);
    return ok;
}

static bool reopen(const char *directory, hw_error *error) {
    bool ok = true;
    for (int f = 0; f < HW_LENGTH(FILES) && ok; f++)
        ok = (!FILES[f].at_the_end || remove_file(directory, FILES[f].name, "", error)) &&
             remove_file(directory, FILES[f].name, ".partial", error);
    for (int kind = 0; kind < HW_LENGTH(STEP_FILES) && ok; kind++)
        ok = hw_steps_keep(directory, *STEP_FILES[kind], 0, LLONG_MAX, error);
    return ok;
}

static bool clear(const char *directory, hw_error *error) {
    /* An index goes before the files that it names. */
    bool ok = reopen(directory, error) && remove_file(directory, "fields.xmf", "", error) &&
              remove_file(directory, "horizons.pvd", "", error);
    for (int kind = 0; kind < HW_LENGTH(STEP_FILES) && ok; kind++)
        ok = hw_steps_keep(directory, *STEP_FILES[kind], 0, -1, error);
    for (int f = 0; f < HW_LENGTH(FILES) && ok; f++)
        ok = remove_file(directory, FILES[f].name, "", error);
    return ok;
}

/* The run goes first, since its summary speaks for both. */
static bool for_both(bool (*act)(const char *, hw_error *), const char *directory,
                     hw_error *error) {
    char *companion = hw_directory_of_companion(directory);
    const bool ok = act(directory, error) && (!is_directory(companion) || act(companion, error));
    free(companion);
    return ok;
}

bool hw_directory_reopen(const char *directory, hw_error *error) {
    return for_both(reopen, directory, error);
}

bool hw_directory_clear(const char *directory, hw_error *error) {
    return for_both(clear, directory, error);
}
