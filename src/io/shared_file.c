#include "io/shared_file.h"

#include "base/memory.h"
#include "io/directory.h"
#include "mesh/comm.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Several times what HDF5 takes for its own records. */
enum { BYTES_A_FILE = 16384, BYTES_A_DATASET = 2048 };

void hw_shared_files_prepare(void) {
    /* A file that has failed is left open, and HDF5 must not try to close it at exit, nor in
     * MPI_Finalize(), which it hooks only if it starts after MPI. Failures here show later. */
    (void)H5dont_atexit();
    (void)H5open();
    /* HDF5 needs no shared file pointers, and this provider of Open MPI 4 crashes on a long path.
     */
    (void)setenv("OMPI_MCA_sharedfp", "^lockedfile", false);
}

static bool agree(hw_shared_file *file) {
    file->h5.failed = !hw_agree(file->h5.error);
    return !file->h5.failed;
}

/* `reason` is an error number, or 0. */
static void check(hw_shared_file *file, int reason) {
    if (reason != 0)
        hw_fail(file->h5.error, HW_SYSTEM_FAILURE, "cannot write %s: %s", file->path,
                strerror(reason));
}

/* Reserves this many bytes, or with 0 waits for the disk. EINVAL and EOPNOTSUPP come from a file
 * system that cannot. */
static void settle(hw_shared_file *file, off_t reserve) {
    const int descriptor = open(file->partial, O_RDWR);
    if (descriptor < 0) {
        check(file, errno);
        return;
    }
    int reason = EINTR;
    while (reason == EINTR)
        reason = reserve > 0 ? posix_fallocate(descriptor, 0, reserve)
                             : (fsync(descriptor) == 0 ? 0 : errno);
    check(file, reason == EINVAL || reason == EOPNOTSUPP ? 0 : reason);
    check(file, close(descriptor) == 0 ? 0 : errno);
}

/* Creating the file with MPI would give the reserved room back, so it is opened afterwards. */
static void create_empty(hw_shared_file *file, int format_version, off_t bytes) {
    char *folder = hw_format("%.*s", (int)(strrchr(file->path, '/') - file->path), file->path);
    if (hw_directory_create(folder, file->h5.error)) {
        hw_h5 empty = hw_h5_create(file->partial, format_version, file->h5.error);
        if (hw_h5_close(&empty))
            settle(file, bytes);
    }
    free(folder);
}

hw_shared_file hw_shared_create(char *path, int format_version, int datasets, double bytes,
                                hw_error *error) {
    hw_h5_silence();
    /* Open MPI names a semaphore after the file, which no other run may share, alive or killed. */
    long process = getpid();
    hw_broadcast(&process, sizeof process);
    hw_shared_file file = {{.id = H5I_INVALID_HID, .path = path, .error = error},
                           path,
                           hw_format("%s.partial.%ld", path, process)};
    if (hw_rank() == 0)
        create_empty(&file, format_version,
                     (off_t)bytes + BYTES_A_FILE + (off_t)datasets * BYTES_A_DATASET);
    if (!agree(&file))
        return file;
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    hw_h5_check(&file.h5, H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL), "the header");
    hw_h5_check(&file.h5, H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18),
                "the header");
    if (agree(&file))
        file.h5.id = H5Fopen(file.partial, H5F_ACC_RDWR, access);
    hw_h5_check(&file.h5, file.h5.id, "the header");
    hw_h5_check(&file.h5, H5Pclose(access), "the header");
    agree(&file);
    return file;
}

bool hw_shared_write(hw_shared_file *file, const char *name, hid_t type, const hw_block *block,
                     const void *data) {
    if (!agree(file))
        return false;
    const hid_t dataset = hw_h5_create_dataset(&file->h5, name, type, block->rank, block->shape);
    const hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
    hw_h5_check(&file->h5, H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE), name);
    if (agree(file) && block->shape[0] > 0)
        hw_block_transfer(&file->h5, dataset, name, type, block, transfer, (void *)data);
    hw_h5_check(&file->h5, H5Pclose(transfer), name);
    if (agree(file))
        hw_h5_check(&file->h5, H5Dclose(dataset), name);
    return agree(file);
}

bool hw_shared_close(hw_shared_file *file) {
    if (agree(file) && hw_h5_close(&file->h5))
        settle(file, 0);
    return agree(file);
}

bool hw_shared_publish(hw_shared_file *file) {
    if (hw_rank() == 0) {
        if (!file->h5.failed)
            check(file, rename(file->partial, file->path) == 0 ? 0 : errno);
        if (file->h5.error->status != HW_OK)
            (void)unlink(file->partial); /* it may never have been made */
    }
    const bool ok = agree(file);
    free(file->path);
    free(file->partial);
    return ok;
}
