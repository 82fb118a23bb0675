/* An HDF5 file that all ranks write together. It gets its name only once it is whole and on the
 * disk. Everything here but the first function is collective, and fails on all ranks alike. */
#pragma once

#include "io/block.h"

typedef struct {
    hw_h5 h5;
    char *path, *partial;
} hw_shared_file;

enum { HW_SHARED_PATIENCE = 30 }; /* minutes; far more than any one dataset should take */

/* Call once, before MPI_Init(). If writing makes no progress for that long, a signal handler calls
 * `on_stuck`, which must end the process. */
void hw_shared_files_prepare(void (*on_stuck)(void));

/* Takes over the string `path`, and creates its folder. Room on the disk for the datasets, of
 * `bytes` in all as rank 0 counts them, is taken first: HDF5 and MPI-IO can hang, crash or say
 * nothing when a collective write fails. */
hw_shared_file hw_shared_create(char *path, int format_version, int datasets, double bytes,
                                hw_error *error);

bool hw_shared_write(hw_shared_file *file, const char *name, hid_t type, const hw_block *block,
                     const void *data);

/* Call this on every file. It can then be read at `partial`. */
bool hw_shared_close(hw_shared_file *file);

/* And then one of these. The first gives the file its name, or removes it if file->h5.failed is
 * set. The second removes it in any case. Both are true if nothing has failed. */
bool hw_shared_publish(hw_shared_file *file);
bool hw_shared_discard(hw_shared_file *file);
