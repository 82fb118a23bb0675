/* Whole files. Errors name the path and the system's reason. */
#pragma once

#include "base/error.h"
#include "base/series.h"

#include <stddef.h>
#include <sys/types.h>

/* Waits until an open file is on the disk, if its file system can tell. Sets errno on failure. */
bool hw_file_sync(int descriptor);

/* Lengthens an open file to this size, and takes the room for it. On a file system that cannot
 * reserve room, it checks that so much is free. Sets errno on failure. */
bool hw_file_reserve(int descriptor, off_t bytes);

/* True only if the system says that there is no such entry, and not if it fails to say. */
bool hw_file_is_absent(const char *path);

/* Replaces the file only once the new one is whole and on the disk. */
bool hw_file_write(const char *path, const char *bytes, size_t size, hw_error *error);

/* As hw_file_write(), with the bytes of another file. The two may be the same. */
bool hw_file_copy(const char *from, const char *to, hw_error *error);

/* The file's bytes and a zero after them, as a new string. */
char *hw_file_read(const char *path, hw_error *error);

/* Succeeds if there is no such file. */
bool hw_file_remove(const char *path, hw_error *error);

/* Each line of the header after "# ", and then the rows with every digit. */
bool hw_table_write(const char *path, const char *header, const hw_series *table, hw_error *error);

/* Appends the rows of such a file, as many of their first columns as the table has. */
bool hw_table_read(const char *path, hw_series *table, hw_error *error);

/* The same, but a file with further columns is refused. */
bool hw_table_read_whole(const char *path, hw_series *table, hw_error *error);
