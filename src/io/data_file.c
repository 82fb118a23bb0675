#include "io/data_file.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/hdf5.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* Every rank keeps the whole table, which may take this many bytes. */
static const double MOST_BYTES = 4e9;

static const char *const TENSORS[] = {[HW_GAMMA] = "gamma", [HW_K] = "K"};

typedef struct {
    hw_h5 file;
    int D;
    hw_tabulated header;
    char names[HW_TABULATED_TENSORS][HW_TABULATED_COMPONENTS]
              [16]; /* empty for one that is missing */
} reader;

#define REFUSE(r, format, ...)                                                                     \
    ((r)->file.failed = true,                                                                      \
     hw_fail((r)->file.error, HW_BAD_INPUT, "%s: " format, (r)->file.path, __VA_ARGS__))

/* Of the file's axes, and then w. */
static const char *letters_of(const reader *r) {
    return r->header.axes == 3 ? "xyzw" : "xzw";
}

static bool has(const reader *r, const char *name) {
    return H5Lexists(r->file.id, name, H5P_DEFAULT) > 0;
}

/* Its rank, or -1 after a refusal. */
static int shape_of(reader *r, const char *name, hsize_t shape[H5S_MAX_RANK]) {
    const hid_t dataset = H5Dopen2(r->file.id, name, H5P_DEFAULT);
    const hid_t space = H5Dget_space(dataset), type = H5Dget_type(dataset);
    const H5T_class_t kind = H5Tget_class(type);
    const int rank = H5Sget_simple_extent_dims(space, shape, NULL);
    (void)H5Tclose(type);
    (void)H5Sclose(space);
    (void)H5Dclose(dataset);
    hw_h5_begin(); /* which forgets those calls' failures */
    if (rank < 0 || (kind != H5T_FLOAT && kind != H5T_INTEGER))
        REFUSE(r, "%s must be a dataset of real numbers", name);
    return r->file.failed ? -1 : rank;
}

static bool find_axes(reader *r) {
    r->header = (hw_tabulated){.axes = has(r, "y") ? 3 : 2, .count = {1, 1, 1}};
    for (int axis = 0; axis < r->header.axes; axis++) {
        const char name[] = {letters_of(r)[axis], '\0'};
        hsize_t shape[H5S_MAX_RANK] = {0};
        if (!has(r, name))
            return REFUSE(r, "there is no dataset %s at its root, with the coordinates", name);
        if (shape_of(r, name, shape) != 1 || *shape < 2)
            return REFUSE(r, "%s must be a list of at least two coordinates", name);
        if ((double)*shape > MOST_BYTES / 64)
            return REFUSE(r, "%s has %.3g coordinates, which is too many", name, (double)*shape);
        r->header.count[axis] = (int)*shape;
    }
    return true;
}

static bool check_shape(reader *r, const char *name) {
    hsize_t shape[H5S_MAX_RANK];
    const int d = r->header.axes, rank = shape_of(r, name, shape);
    bool fits = rank == d;
    hw_text found = {0}, wanted = {0};
    hw_text_add(&found, "(");
    for (int i = 0; i < rank; i++)
        hw_text_add(&found, "%s%llu", i > 0 ? ", " : "", (unsigned long long)shape[i]);
    for (int i = 0; i < d; i++) {
        hw_text_add(&wanted, "%s%d", i > 0 ? ", " : "", r->header.count[d - 1 - i]);
        fits = fits && shape[i] == (hsize_t)r->header.count[d - 1 - i];
    }
    if (!fits)
        REFUSE(r, "%s has the shape %s), and must have (%s): the lengths of %s, with x fastest",
               name, found.bytes, wanted.bytes, d == 3 ? "z, y and x" : "z and x");
    free(found.bytes);
    free(wanted.bytes);
    return !r->file.failed;
}

/* A name that looks like a component's, but is none, would otherwise be taken for flat space. */
static bool take_name(reader *r, const char *name) {
    for (int tensor = 0; tensor < HW_TABULATED_TENSORS; tensor++) {
        const size_t stem = strlen(TENSORS[tensor]);
        const char *indices = name + strlen(name) - 2, *letters = letters_of(r);
        if (strncasecmp(name, TENSORS[tensor], stem) != 0 || strlen(name) < stem + 2 ||
            strlen(name) > stem + 3 || strspn(indices, "xyzwXYZW") != 2)
            continue;
        const char *i = strchr(letters, indices[0]), *j = strchr(letters, indices[1]);
        const bool has_w = r->header.axes < r->D - 1;
        if (strncmp(name, TENSORS[tensor], stem) != 0 || name[stem] != '_' || !i || !j ||
            (!has_w && strchr(indices, 'w')))
            return REFUSE(
                r, "%s is no component. Those are gamma_ij and K_ij, with i and j among %.*s", name,
                r->header.axes + has_w, letters);
        if (*i != *j && strchr(indices, 'w') && r->header.axes != r->D - 2)
            return REFUSE(r, "%s twists the data, which needs a grid of D - 2 axes", name);
        const int component = hw_pair((int)(i - letters), (int)(j - letters));
        if (r->header.has[tensor][component])
            return REFUSE(r, "%s and %s are the same component", r->names[tensor][component], name);
        r->header.has[tensor][component] = true;
        snprintf(r->names[tensor][component], sizeof r->names[tensor][component], "%.8s", name);
        return check_shape(r, name);
    }
    return true;
}

static bool find_components(reader *r) {
    H5G_info_t root = {0};
    hw_h5_check(&r->file, H5Gget_info(r->file.id, &root), "its root");
    for (hsize_t i = 0; i < root.nlinks && !r->file.failed; i++) {
        char name[16] = "";
        if (hw_h5_check(&r->file,
                        H5Lget_name_by_idx(r->file.id, ".", H5_INDEX_NAME, H5_ITER_INC, i, name,
                                           sizeof name, H5P_DEFAULT),
                        "its root"))
            take_name(r, name);
    }
    const int *count = r->header.count,
              given = hw_tabulated_place(&r->header, HW_K, HW_TABULATED_COMPONENTS);
    const double nodes = (double)count[0] * count[1] * count[2];
    if (given == 1)
        return REFUSE(r, "there is no component at its root, such as %s", "gamma_xx or K_xz");
    if (nodes * sizeof(double) * (given + r->header.axes) > MOST_BYTES)
        return REFUSE(r, "its %.3g points are too many: each rank would need over %g GB for them",
                      nodes, MOST_BYTES / 1e9);
    return !r->file.failed;
}

static bool read_coordinates(reader *r, hw_tabulated *t, int axis) {
    const char name[] = {letters_of(r)[axis], '\0'};
    double *c = hw_tabulated_coordinates(t, axis);
    if (!hw_h5_read(&r->file, name, H5T_NATIVE_DOUBLE, 1, &(hsize_t){t->count[axis]}, c))
        return false;
    for (int i = 0; i < t->count[axis]; i++) {
        if (!(fabs(c[i]) <= 1e12))
            return REFUSE(r, "%s[%d] is %g, and must be a number of at most 1e12", name, i, c[i]);
        if (i > 0 && !(c[i] - c[i - 1] > 1e-12))
            return REFUSE(
                r, "the coordinates must be increasing, by over 1e-12, but %s[%d] = %g follows %g",
                name, i, c[i], c[i - 1]);
    }
    if (axis == t->axes - 1 && t->axes < r->D - 1 && (*c > c[1] - *c || c[t->count[axis] - 1] <= 0))
        return REFUSE(r,
                      "z is the distance from the axis, so it must rise from 0, or from within a "
                      "spacing of that. It goes from %g to %g",
                      *c, c[t->count[axis] - 1]);
    return true;
}

static bool refuse_node(reader *r, const hw_tabulated *t, size_t node, const char *name,
                        const char *fault) {
    hw_text place = {0};
    for (int axis = 0; axis < t->axes; node /= (size_t)t->count[axis++])
        hw_text_add(&place, "%s%c = %g", axis > 0 ? ", " : "", letters_of(r)[axis],
                    hw_tabulated_coordinates(t, axis)[node % (size_t)t->count[axis]]);
    REFUSE(r, "%s %s at %s", name, fault, place.bytes);
    free(place.bytes);
    return false;
}

static void read_component(reader *r, hw_tabulated *t, hw_tabulated_tensor tensor, int component) {
    const char *name = r->names[tensor][component];
    const int place = hw_tabulated_place(t, tensor, component);
    hsize_t shape[3];
    for (int i = 0; i < t->axes; i++)
        shape[i] = (hsize_t)t->count[t->axes - 1 - i];
    double *values = HW_NEW(double, hw_tabulated_node_count(t));
    hw_h5_read(&r->file, name, H5T_NATIVE_DOUBLE, t->axes, shape, values);
    for (size_t node = 0; node < hw_tabulated_node_count(t) && !r->file.failed; node++)
        if (!(fabs(hw_tabulated_node(t, node)[place] = values[node]) < 1e100))
            refuse_node(r, t, node, name,
                        isnan(values[node]) ? "is NaN" : "is infinite, or nearly");
    free(values);
}

static hw_tabulated *read_table(reader *r) {
    hw_tabulated *t = hw_tabulated_create(r->header);
    for (int axis = 0; axis < t->axes && read_coordinates(r, t, axis);)
        axis++;
    for (int tensor = 0; tensor < HW_TABULATED_TENSORS; tensor++)
        for (int c = 0; c < HW_TABULATED_COMPONENTS && !r->file.failed; c++)
            if (r->header.has[tensor][c])
                read_component(r, t, tensor, c);
    const ptrdiff_t node = r->file.failed ? -1 : hw_tabulated_prepare(t, r->D);
    if (node >= 0)
        refuse_node(r, t, (size_t)node, "the metric", "is not positive definite");
    return t;
}

hw_tabulated *hw_data_file_read(const char *path, int D, hw_error *error) {
    reader r = {.file = {.id = H5I_INVALID_HID, .path = path, .error = error, .reading = true},
                .D = D};
    struct stat found;
    hw_h5_begin();
    if (stat(path, &found) != 0 || access(path, R_OK) != 0)
        REFUSE(&r, "%s", strerror(errno));
    else if (!S_ISREG(found.st_mode) ||
             (r.file.id = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT)) < 0)
        REFUSE(&r, "%s", "this is not a whole HDF5 file");
    hw_tabulated *table =
        !r.file.failed && find_axes(&r) && find_components(&r) ? read_table(&r) : NULL;
    if (hw_h5_close(&r.file))
        return table;
    free(table);
    return NULL;
}
