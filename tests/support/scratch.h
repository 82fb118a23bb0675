/* Temporary directories for tests. */
#pragma once

/* A new, empty directory. */
char *scratch_create(void);

/* Removes the directory and the files in it, and frees its name. */
void scratch_destroy(char *directory);

/* DIRECTORY/NAME, valid until the next call. */
const char *scratch_path(const char *directory, const char *name);
