/* Checked HDF5 calls. Nothing is printed, and nothing written holds a clock time, so equal data
 * give equal bytes. After a failure every later call on the file fails too, so a sequence of calls
 * needs only one test, that of hw_h5_close(). Names may hold groups, as in "omega/22". */
#pragma once

#include "base/error.h"

#include <hdf5.h>

enum { HW_H5_MAX_RANK = 8 };

/* A file that was opened in another way, as with MPI, is {.id, .path, .error}. */
typedef struct {
    hid_t id;
    const char *path; /* not copied */
    hw_error *error;
    bool reading;
    bool in_memory; /* it goes to the disk when it is closed */
    bool failed;
    bool damaged; /* the system gave us the file's bytes, and they are wrong */
} hw_h5;

/* Call this before each file, and before any other use of HDF5. Creating and opening do. */
void hw_h5_begin(void);

/* A new file of one process, with the attributes format_version and code_version. It is built in
 * memory, because HDF5 1.10 can crash at exit after a close has failed on a full disk. Its datasets
 * carry checksums. */
hw_h5 hw_h5_create(const char *path, int format_version, hw_error *error);

/* Opens a file to read. Refuses one with a format_version above `newest_version`. */
hw_h5 hw_h5_open(const char *path, int newest_version, hw_error *error);

/* Call this on every file. True if everything done to the file has succeeded. */
bool hw_h5_close(hw_h5 *file);

/* Checks the result of any HDF5 call that is negative on failure. `name` is the object's. */
bool hw_h5_check(hw_h5 *file, long long result, const char *name);

/* Unless `holds`, fails with the bad input "PATH is damaged: PROBLEM". But if the system has failed
 * a call, nothing is known of the file, and the failure is "cannot read PATH: REASON". */
HW_PRINTF(3) bool hw_h5_require(hw_h5 *file, bool holds, const char *format, ...);

/* Scalar attributes of an object; "/" is the root. */
bool hw_h5_set_integer(hw_h5 *file, const char *object, const char *name, long long value);
bool hw_h5_set_real(hw_h5 *file, const char *object, const char *name, double value);
bool hw_h5_set_text(hw_h5 *file, const char *object, const char *name, const char *value);

/* These give 0 on failure. */
long long hw_h5_get_integer(hw_h5 *file, const char *object, const char *name);
double hw_h5_get_real(hw_h5 *file, const char *object, const char *name);

/* A new dataset, and the groups above it, for the caller to fill and H5Dclose(). Negative on
 * failure. `type` is a native one, such as H5T_NATIVE_DOUBLE. */
hid_t hw_h5_create_dataset(hw_h5 *file, const char *name, hid_t type, int rank,
                           const hsize_t *shape);

/* A whole dataset. Reading fails unless it has this shape. */
bool hw_h5_write(hw_h5 *file, const char *name, hid_t type, int rank, const hsize_t *shape,
                 const void *data);
bool hw_h5_read(hw_h5 *file, const char *name, hid_t type, int rank, const hsize_t *shape,
                void *data);

/* The shape of a dataset, which must have this rank. Zeros on failure. */
bool hw_h5_shape(hw_h5 *file, const char *name, int rank, hsize_t *shape);
