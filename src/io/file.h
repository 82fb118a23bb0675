/* Whole files. Errors name the path and the system's reason. */
#pragma once

#include "base/error.h"
#include "base/series.h"

#include <stddef.h>

/* Replaces the file only once the new one is whole and on the disk. */
bool hw_file_write(const char *path, const char *bytes, size_t size, hw_error *error);

/* The file's bytes and a zero after them, as a new string. */
char *hw_file_read(const char *path, hw_error *error);

/* Succeeds if there is no such file. */
bool hw_file_remove(const char *path, hw_error *error);

/* Each line of the header after "# ", and then the rows with every digit. */
bool hw_table_write(const char *path, const char *header, const hw_series *table, hw_error *error);
