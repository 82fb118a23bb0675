/* Preloaded, this makes system calls fail as a cluster's file system can. The environment says how:
 *   FAULT_CALLS   the calls that fail: any of flock fcntl open lstat read write fallocate fsync;
 *                 "count" reports each read, and lets it succeed
 *   FAULT_ERRNO   with this error; 0 makes a read find the end of the file
 *   FAULT_PATH    only on files whose path holds this text
 *   FAULT_RANK    only on this rank, if it is set
 *   FAULT_NUMBER  only the call of this number, counted from 0, if it is set
 *   FAULT_KILL    if it is set, the call kills its process instead
 *   FAULT_MEMORY  the machine seems to have this many bytes of memory, if it is set
 *   FAULT_HURRY   if it is set, every alarm() rings after a tenth of a second */
// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#undef _FORTIFY_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

static const char *setting(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value ? value : otherwise;
}

static bool fails(const char *call, const char *path) {
    static long count;
    const char *rank = setting("OMPI_COMM_WORLD_RANK", setting("PMI_RANK", "0"));
    if (!strstr(setting("FAULT_CALLS", ""), call) || !strstr(path, setting("FAULT_PATH", "")) ||
        strcmp(rank, setting("FAULT_RANK", rank)) != 0)
        return false;
    const long chosen = strtol(setting("FAULT_NUMBER", "-1"), NULL, 10);
    if (chosen >= 0 && count++ != chosen)
        return false;
    fprintf(stderr, "fault in %s\n", call);
    if (getenv("FAULT_KILL"))
        (void)raise(SIGKILL);
    errno = (int)strtol(setting("FAULT_ERRNO", "0"), NULL, 10);
    return true;
}

static bool fails_on(const char *call, int descriptor) {
    char link[64], path[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return readlink(link, path, sizeof path - 1) > 0 && fails(call, path);
}

int flock(int descriptor, int operation) {
    return fails_on("flock", descriptor) ? -1 : (int)syscall(SYS_flock, descriptor, operation);
}

int fcntl(int descriptor, int command, ...) {
    va_list rest;
    va_start(rest, command);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    return (command == F_SETLK || command == F_SETLKW) && fails_on("fcntl", descriptor)
               ? -1
               : (int)syscall(SYS_fcntl, descriptor, command, argument);
}

int open(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    const int mode = va_arg(rest, int);
    va_end(rest);
    return fails("open", path) ? -1 : (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

int lstat(const char *path, struct stat *found) {
    return fails("lstat", path) ? -1 : fstatat(AT_FDCWD, path, found, AT_SYMLINK_NOFOLLOW);
}

ssize_t pread(int descriptor, void *bytes, size_t size, off_t offset) {
    (void)fails_on("count", descriptor);
    if (fails_on("read", descriptor))
        return errno ? -1 : 0;
    return syscall(SYS_pread64, descriptor, bytes, size, offset);
}

ssize_t pwrite(int descriptor, const void *bytes, size_t size, off_t offset) {
    return fails_on("write", descriptor) ? -1
                                         : syscall(SYS_pwrite64, descriptor, bytes, size, offset);
}

int fallocate(int descriptor, int mode, off_t offset, off_t size) {
    return fails_on("fallocate", descriptor)
               ? -1
               : (int)syscall(SYS_fallocate, descriptor, mode, offset, size);
}

/* Here glibc would go on to write to every block. */
int posix_fallocate(int descriptor, off_t offset, off_t size) {
    return fallocate(descriptor, 0, offset, size) == 0 ? 0 : EIO;
}

int fsync(int descriptor) {
    return fails_on("fsync", descriptor) ? -1 : (int)syscall(SYS_fsync, descriptor);
}

unsigned alarm(unsigned seconds) {
    struct itimerval timer = {.it_value = {.tv_sec = seconds}};
    if (seconds > 0 && getenv("FAULT_HURRY"))
        timer.it_value = (struct timeval){.tv_usec = 100000};
    return (unsigned)setitimer(ITIMER_REAL, &timer, NULL);
}

long sysconf(int name) {
    extern long __sysconf(int name);
    if (name == _SC_PHYS_PAGES && getenv("FAULT_MEMORY"))
        return strtol(setting("FAULT_MEMORY", ""), NULL, 10) / __sysconf(_SC_PAGESIZE);
    return __sysconf(name);
}

int fcntl64(int descriptor, int command, ...) __attribute__((alias("fcntl")));
int open64(const char *path, int flags, ...) __attribute__((alias("open")));
ssize_t pread64(int descriptor, void *bytes, size_t size, off_t offset)
    __attribute__((alias("pread")));
ssize_t pwrite64(int descriptor, const void *bytes, size_t size, off_t offset)
    __attribute__((alias("pwrite")));
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
