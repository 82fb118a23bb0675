#include "support/scratch.h"

#include "base/memory.h"

#include <check.h>
#include <ftw.h>
#include <stdio.h>

char *scratch_create(void) {
    const char *base = getenv("TMPDIR");
    char *directory = hw_format("%s/hyperweyl test XXXXXX", base ? base : "/tmp");
    ck_assert_ptr_nonnull(mkdtemp(directory));
    return directory;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void scratch_destroy(char *directory) {
    ck_assert_int_eq(nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    free(directory);
}

const char *scratch_path(const char *directory, const char *name) {
    static char path[4096];
    ck_assert_int_lt(snprintf(path, sizeof path, "%s/%s", directory, name), sizeof path);
    return path;
}
