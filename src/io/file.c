#ifndef _GNU_SOURCE
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for fallocate()
#endif
#include "io/file.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* Whether errno is one of the ways in which a file system says that it lacks a call. */
static bool is_unsupported(void) {
    enum { LINUX_ENOTSUPP = 524 }; /* the kernel's own number, which some drivers let out */
    static const int reasons[] = {EINVAL, ENOSYS, ENOTSUP, EOPNOTSUPP, LINUX_ENOTSUPP};
    for (int i = 0; i < HW_LENGTH(reasons); i++)
        if (errno == reasons[i])
            return true;
    return false;
}

bool hw_file_sync(int descriptor) {
    while (fsync(descriptor) != 0)
        if (errno != EINTR)
            return is_unsupported();
    return true;
}

/* posix_fallocate() will not do: macOS lacks it, and where a file system cannot reserve room, glibc
 * writes to every block instead. */
bool hw_file_reserve(int descriptor, off_t bytes) {
#ifdef __linux__
    do {
        if (fallocate(descriptor, 0, 0, bytes) == 0)
            return true;
    } while (errno == EINTR);
    if (!is_unsupported())
        return false;
#endif
    struct statvfs disk;
    if (fstatvfs(descriptor, &disk) == 0 && disk.f_blocks > 0 &&
        (double)disk.f_bavail * (double)disk.f_frsize < (double)bytes) {
        errno = ENOSPC;
        return false;
    }
    return ftruncate(descriptor, bytes) == 0;
}

bool hw_file_is_absent(const char *path) {
    struct stat found;
    return lstat(path, &found) != 0 && (errno == ENOENT || errno == ENOTDIR);
}

/* Leaves the reason for a failure in errno. */
static bool write_to_disk(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    const bool written = (size == 0 || fwrite(bytes, 1, size, file) == size) && fflush(file) == 0 &&
                         hw_file_sync(fileno(file));
    const int reason = errno;
    const bool closed = fclose(file) == 0;
    if (!written)
        errno = reason;
    return written && closed;
}

bool hw_file_write(const char *path, const char *bytes, size_t size, hw_error *error) {
    char *partial = hw_format("%s.partial", path);
    const bool ok = write_to_disk(partial, bytes, size) && rename(partial, path) == 0;
    if (!ok) {
        hw_fail(error, HW_SYSTEM_FAILURE, "cannot write %s: %s", path, strerror(errno));
        (void)unlink(partial); /* it may never have been made */
    }
    free(partial);
    return ok;
}

static hw_text read_bytes(const char *path, hw_error *error) {
    FILE *file = fopen(path, "rb");
    hw_text text = {0};
    char block[4096];
    while (file && !ferror(file) && !feof(file))
        hw_text_add_bytes(&text, block, fread(block, 1, sizeof block, file));
    const bool ok = (file && !ferror(file)) ||
                    hw_fail(error, HW_SYSTEM_FAILURE, "cannot read %s: %s", path, strerror(errno));
    if (file)
        (void)fclose(file); /* nothing was written, so nothing can be lost */
    if (!ok)
        free(text.bytes);
    return ok ? text : (hw_text){0};
}

char *hw_file_read(const char *path, hw_error *error) {
    return read_bytes(path, error).bytes;
}

bool hw_file_copy(const char *from, const char *to, hw_error *error) {
    const hw_text contents = read_bytes(from, error);
    const bool ok = contents.bytes && hw_file_write(to, contents.bytes, contents.size, error);
    free(contents.bytes);
    return ok;
}

bool hw_file_remove(const char *path, hw_error *error) {
    return unlink(path) == 0 || errno == ENOENT ||
           hw_fail(error, HW_SYSTEM_FAILURE, "cannot remove %s: %s", path, strerror(errno));
}

/* Printing takes most of a table's time, and most of a horizon's coefficients are 0. */
static void add_number(hw_text *text, double number, char separator) {
    char digits[32] = " 0.0000000000000000e+00";
    if (number != 0 || signbit(number))
        snprintf(digits, sizeof digits, "% .16e", number);
    const size_t length = strlen(digits);
    digits[length] = separator;
    hw_text_add_bytes(text, digits, length + 1);
}

bool hw_table_write(const char *path, const char *header, const hw_series *table, hw_error *error) {
    hw_text text = {0};
    while (*header) {
        const int length = (int)strcspn(header, "\r\n");
        hw_text_add(&text, "# %.*s\n", length, header);
        header += length + (header[length] != '\0');
    }
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < table->columns; column++)
            add_number(&text, hw_series_row(table, row)[column],
                       column + 1 < table->columns ? ' ' : '\n');
    const bool ok = hw_file_write(path, text.bytes, text.size, error);
    free(text.bytes);
    return ok;
}

static bool read_table(const char *path, bool whole, hw_series *table, hw_error *error) {
    char *text = hw_file_read(path, error), *rest = NULL;
    bool ok = text != NULL;
    for (char *line = ok ? strtok_r(text, "\r\n", &rest) : NULL; line && ok;
         line = strtok_r(NULL, "\r\n", &rest)) {
        if (strchr(line, '#'))
            continue;
        double *row = hw_series_append(table, 0);
        for (int column = 0; column < table->columns && ok; column++) {
            const char *start = line;
            row[column] = strtod(start, &line);
            ok = line > start || hw_fail(error, HW_BAD_INPUT,
                                         "%s is damaged: row %d lacks a number", path, table->rows);
        }
        if (ok && whole && line[strspn(line, " \t")] != '\0')
            ok = hw_fail(error, HW_BAD_INPUT, "row %d of %s has more than %d columns", table->rows,
                         path, table->columns);
    }
    free(text);
    return ok;
}

bool hw_table_read(const char *path, hw_series *table, hw_error *error) {
    return read_table(path, false, table, error);
}

bool hw_table_read_whole(const char *path, hw_series *table, hw_error *error) {
    return read_table(path, true, table, error);
}
