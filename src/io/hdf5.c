#include "io/hdf5.h"

#include "base/memory.h"
#include "io/file.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MEMORY_INCREMENT = 1 << 20, CHUNK_ELEMENTS = 1 << 20 };

/* Why the system or MPI first failed a call of HDF5's since hw_h5_begin(), or "" if neither has. */
static char system_reason[256];

static void note(const char *reason) {
    if (!system_reason[0])
        snprintf(system_reason, sizeof system_reason, "%s", reason);
}

/* HDF5 hands on an error number only inside the text of its message. */
static herr_t note_reason(unsigned depth, const H5E_error2_t *entry, void *unused) {
    (void)unused;
    static const char MARK[] = ", errno = ";
    const char *text = entry->desc ? entry->desc : "", *reason = NULL;
    for (const char *at = strstr(text, MARK); at; at = strstr(at + 1, MARK))
        reason = strerror((int)strtol(at + strlen(MARK), NULL, 10));
    if (entry->min_num == H5E_MPIERRSTR)
        reason = text;
    if (!reason && entry->maj_num == H5E_RESOURCE && depth == 0)
        reason = strerror(ENOMEM);
    if (reason)
        note(reason);
    return 0;
}

static herr_t note_failure(hid_t stack, void *unused) {
    return H5Ewalk2(stack, H5E_WALK_UPWARD, note_reason, unused);
}

void hw_h5_begin(void) {
    /* No file is changed once it has its name, so HDF5's locks protect nothing, and many cluster
     * file systems refuse them. HDF5 reads this variable when it starts. */
    static bool started;
    if (!started)
        (void)setenv("HDF5_USE_FILE_LOCKING", "FALSE", true);
    started = true;
    (void)H5Eset_auto2(H5E_DEFAULT, note_failure, NULL);
    system_reason[0] = '\0';
}

bool hw_h5_require(hw_h5 *file, bool holds, const char *format, ...) {
    if (holds || file->failed)
        return !file->failed;
    char problem[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    file->failed = true;
    file->damaged = !system_reason[0];
    return file->damaged
               ? hw_fail(file->error, HW_BAD_INPUT, "%s is damaged: %s", file->path, problem)
               : hw_fail(file->error, HW_SYSTEM_FAILURE, "cannot read %s: %s", file->path,
                         system_reason);
}

bool hw_h5_check(hw_h5 *file, long long result, const char *name) {
    if (result >= 0 || file->reading)
        return hw_h5_require(file, result >= 0, "cannot read %s", name);
    file->failed = true;
    return hw_fail(file->error, HW_SYSTEM_FAILURE, "cannot write %s in %s%s%s", name, file->path,
                   system_reason[0] ? ": " : "", system_reason);
}

/* Closes an identifier of any kind. One that is negative counts as a failure. */
static bool release(hw_h5 *file, hid_t id, const char *name) {
    return hw_h5_check(file, id < 0 ? -1 : H5Idec_ref(id), name);
}

static bool set_attribute(hw_h5 *file, const char *object, const char *name, hid_t type,
                          const void *value) {
    if (file->failed)
        return false;
    const hid_t space = H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate_by_name(file->id, object, name, type, space, H5P_DEFAULT,
                                              H5P_DEFAULT, H5P_DEFAULT);
    hw_h5_check(file, H5Awrite(attribute, type, value), name);
    release(file, attribute, name);
    return release(file, space, name);
}

bool hw_h5_set_text(hw_h5 *file, const char *object, const char *name, const char *value) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    hw_h5_check(file, H5Tset_size(type, strlen(value) + 1), name);
    hw_h5_check(file, H5Tset_cset(type, H5T_CSET_UTF8), name);
    set_attribute(file, object, name, type, value);
    return release(file, type, name);
}

hw_h5 hw_h5_create(const char *path, int format_version, hw_error *error) {
    hw_h5_begin();
    hw_h5 file = {.id = H5I_INVALID_HID, .path = path, .error = error, .in_memory = true};
    /* No file can have this name, so HDF5 does not load the old one before it starts afresh. */
    char *name = hw_format("%s/in memory", path);
    const hid_t creation = H5Pcreate(H5P_FILE_CREATE), access = H5Pcreate(H5P_FILE_ACCESS);
    if (H5Pset_obj_track_times(creation, false) >= 0 &&
        H5Pset_fapl_core(access, MEMORY_INCREMENT, false) >= 0)
        file.id = H5Fcreate(name, H5F_ACC_TRUNC, creation, access);
    free(name);
    /* The 1.8 format gives objects checksums. The superblock must keep the oldest format, since
     * H5Fget_file_image() of HDF5 1.10 gives any newer one a wrong checksum. */
    hw_h5_check(&file, H5Fset_libver_bounds(file.id, H5F_LIBVER_V18, H5F_LIBVER_V18), "the header");
    release(&file, creation, "the header");
    release(&file, access, "the header");
    hw_h5_set_integer(&file, "/", "format_version", format_version);
    hw_h5_set_text(&file, "/", "code_version", HW_VERSION);
    return file;
}

hw_h5 hw_h5_open(const char *path, int newest_version, hw_error *error) {
    hw_h5_begin();
    hw_h5 file = {.id = H5I_INVALID_HID, .path = path, .error = error, .reading = true};
    if (access(path, F_OK) != 0 && (errno == ENOENT || errno == ENOTDIR)) {
        hw_fail(error, HW_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
        file.failed = true;
        return file;
    }
    /* Not every call that can fail here is named in HDF5's messages. ENOENT comes from its search
     * for a plug-in that knows the format. */
    errno = 0;
    file.id = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    if (file.id < 0 && errno != 0 && errno != ENOENT)
        note(strerror(errno));
    hw_h5_require(&file, file.id >= 0, "it is not a whole HDF5 file");
    const long long version = hw_h5_get_integer(&file, "/", "format_version");
    if (version > newest_version) {
        hw_fail(error, HW_BAD_INPUT,
                "%s has format version %lld, and hyperweyl %s reads up to version %d: use a "
                "newer release",
                path, version, HW_VERSION, newest_version);
        file.failed = true;
    }
    hw_h5_require(&file, version >= 1, "its format_version is below 1");
    return file;
}

static void save_image(hw_h5 *file) {
    const ssize_t size =
        H5Fflush(file->id, H5F_SCOPE_GLOBAL) < 0 ? -1 : H5Fget_file_image(file->id, NULL, 0);
    if (!hw_h5_check(file, size, "the contents"))
        return;
    char *image = HW_NEW(char, size);
    if (hw_h5_check(file, H5Fget_file_image(file->id, image, (size_t)size), "the contents"))
        file->failed = !hw_file_write(file->path, image, (size_t)size, file->error);
    free(image);
}

bool hw_h5_close(hw_h5 *file) {
    if (file->in_memory && !file->failed)
        save_image(file);
    if (file->id >= 0)
        hw_h5_check(file, H5Fclose(file->id), "the contents");
    file->id = H5I_INVALID_HID;
    return !file->failed;
}

bool hw_h5_set_integer(hw_h5 *file, const char *object, const char *name, long long value) {
    return set_attribute(file, object, name, H5T_NATIVE_LLONG, &value);
}

bool hw_h5_set_real(hw_h5 *file, const char *object, const char *name, double value) {
    return set_attribute(file, object, name, H5T_NATIVE_DOUBLE, &value);
}

static bool get_attribute(hw_h5 *file, const char *object, const char *name, hid_t type,
                          void *value) {
    if (file->failed)
        return false;
    const hid_t attribute = H5Aopen_by_name(file->id, object, name, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    const bool scalar = H5Sget_simple_extent_npoints(space) == 1;
    hw_h5_check(file, scalar ? H5Aread(attribute, type, value) : -1, name);
    release(file, space, name);
    return release(file, attribute, name);
}

long long hw_h5_get_integer(hw_h5 *file, const char *object, const char *name) {
    long long value = 0;
    return get_attribute(file, object, name, H5T_NATIVE_LLONG, &value) ? value : 0;
}

double hw_h5_get_real(hw_h5 *file, const char *object, const char *name) {
    double value = 0;
    return get_attribute(file, object, name, H5T_NATIVE_DOUBLE, &value) ? value : 0;
}

static hsize_t count_elements(int rank, const hsize_t *shape) {
    hsize_t count = 1;
    for (int i = 0; i < rank; i++)
        count *= shape[i];
    return count;
}

/* Left to itself, HDF5 would make them with timestamps. */
static void create_groups_above(hw_h5 *file, const char *name) {
    const hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
    hw_h5_check(file, H5Pset_obj_track_times(creation, false), name);
    for (const char *end = strchr(name + 1, '/'); end && !file->failed;
         end = strchr(end + 1, '/')) {
        char *group = hw_format("%.*s", (int)(end - name), name);
        const htri_t exists = H5Lexists(file->id, group, H5P_DEFAULT);
        if (hw_h5_check(file, exists, group) && !exists)
            release(file, H5Gcreate2(file->id, group, H5P_DEFAULT, creation, H5P_DEFAULT), group);
        free(group);
    }
    release(file, creation, name);
}

/* Only chunks can carry checksums. These are equal slabs of the slowest index. */
static herr_t add_checksums(hid_t creation, int rank, const hsize_t *shape) {
    const hsize_t slabs = 1 + count_elements(rank, shape) / CHUNK_ELEMENTS;
    hsize_t chunk[HW_H5_MAX_RANK];
    for (int i = 0; i < rank; i++)
        chunk[i] = i == 0 ? (shape[0] + slabs - 1) / slabs : shape[i];
    return H5Pset_chunk(creation, rank, chunk) < 0 ? -1 : H5Pset_fletcher32(creation);
}

hid_t hw_h5_create_dataset(hw_h5 *file, const char *name, hid_t type, int rank,
                           const hsize_t *shape) {
    create_groups_above(file, name);
    const hid_t space = H5Screate_simple(rank, shape, NULL);
    const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    hw_h5_check(file, H5Pset_obj_track_times(creation, false), name);
    if (file->in_memory && rank > 0 && count_elements(rank, shape) > 0)
        hw_h5_check(file, add_checksums(creation, rank, shape), name);
    const hid_t dataset =
        file->failed ? H5I_INVALID_HID
                     : H5Dcreate2(file->id, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    hw_h5_check(file, dataset, name);
    release(file, creation, name);
    release(file, space, name);
    return dataset;
}

bool hw_h5_write(hw_h5 *file, const char *name, hid_t type, int rank, const hsize_t *shape,
                 const void *data) {
    const hid_t dataset = hw_h5_create_dataset(file, name, type, rank, shape);
    if (!file->failed && count_elements(rank, shape) > 0)
        hw_h5_check(file, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), name);
    return release(file, dataset, name);
}

static bool require_shape(hw_h5 *file, bool holds, const char *name) {
    return hw_h5_require(file, holds, "%s has the wrong shape", name);
}

bool hw_h5_shape(hw_h5 *file, const char *name, int rank, hsize_t *shape) {
    if (!file->failed) {
        const hid_t dataset = H5Dopen2(file->id, name, H5P_DEFAULT), space = H5Dget_space(dataset);
        const int found = H5Sget_simple_extent_ndims(space);
        if (hw_h5_check(file, found, name) && require_shape(file, found == rank, name))
            hw_h5_check(file, H5Sget_simple_extent_dims(space, shape, NULL), name);
        release(file, space, name);
        release(file, dataset, name);
    }
    for (int i = 0; i < rank && file->failed; i++)
        shape[i] = 0;
    return !file->failed;
}

bool hw_h5_read(hw_h5 *file, const char *name, hid_t type, int rank, const hsize_t *shape,
                void *data) {
    hsize_t found[HW_H5_MAX_RANK] = {0};
    if (!hw_h5_shape(file, name, rank, found) ||
        !require_shape(file, memcmp(found, shape, (size_t)rank * sizeof *shape) == 0, name))
        return false;
    const hid_t dataset = H5Dopen2(file->id, name, H5P_DEFAULT);
    if (count_elements(rank, shape) > 0)
        hw_h5_check(file, H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), name);
    return release(file, dataset, name);
}
