#include "results/waves_file.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/file.h"
#include "io/hdf5.h"
#include "waves/energy.h"
#include "waves/news.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { FORMAT_VERSION = 1 };

/* Far above any run's, so that a damaged file cannot overflow an index. */
enum { MOST_DIMENSIONS = 1000, MOST_POINTS = 4096 };

const char *hw_energy_unit_text(const hw_waves *waves) {
    return waves->mu > 0 ? "as a fraction of the ADM mass" : "in units where G = 1";
}

bool hw_energy_write(const hw_waves *waves, const hw_series *energy, const char *directory,
                     hw_error *error) {
    hw_text header = {0};
    hw_text_add(&header, "Energy radiated so far through each sphere, %s.\ntime",
                hw_energy_unit_text(waves));
    for (int r = 0; r < waves->radius_count; r++)
        hw_text_add(&header, " r=%g", waves->radii[r]);
    char *path = hw_format("%s/energy.dat", directory);
    const bool ok = hw_table_write(path, header.bytes, energy, error);
    free(path);
    free(header.bytes);
    return ok;
}

/* Writes part of each row of a matrix. With rank 1, that is one number. */
static void write_columns(hw_h5 *file, const char *name, int rank, const hw_series *matrix,
                          int first, int count) {
    double *values = HW_NEW(double, ((size_t)matrix->rows * (size_t)count)), *next = values;
    for (int row = 0; row < matrix->rows; row++)
        for (int column = first; column < first + count; column++)
            *next++ = hw_series_row(matrix, row)[column];
    const hsize_t shape[] = {(hsize_t)matrix->rows, (hsize_t)count};
    hw_h5_write(file, name, H5T_NATIVE_DOUBLE, rank, shape, values);
    free(values);
}

static void write_layout(hw_h5 *file, const hw_waves *waves) {
    const hw_sphere *sphere = waves->sphere;
    hw_h5_set_integer(file, "/", "dimensions", sphere->symmetry.dimensions);
    hw_h5_set_integer(file, "/", "grid_dimensions", sphere->symmetry.grid_dimensions);
    hw_h5_set_integer(file, "/", "rotation", sphere->symmetry.rotation);
    hw_h5_set_integer(file, "/", "points", waves->points);
    hw_h5_set_real(file, "/", "mu", waves->mu);
    if (waves->size > 0)
        hw_h5_set_real(file, "/", "source_size", waves->size);
    hw_h5_set_real(file, "/", "energy_unit", hw_waves_energy_unit(waves));

    const hsize_t radii = (hsize_t)waves->radius_count, points = (hsize_t)sphere->count;
    const hw_series angles = {.columns = 2, .rows = sphere->count, .data = sphere->angles[0]};
    write_columns(file, "time", 1, &waves->omega, 0, 1);
    hw_h5_write(file, "radius", H5T_NATIVE_DOUBLE, 1, &radii, waves->radii);
    write_columns(file, "angles", 2, &angles, 0, sphere->symmetry.grid_dimensions - 1);
    hw_h5_write(file, "weights", H5T_NATIVE_DOUBLE, 1, &points, sphere->weight);
}

static void transfer(const hw_h5 *file, double *held, double *stored, size_t count) {
    memcpy(file->reading ? held : stored, file->reading ? stored : held, count * sizeof *held);
}

/* Moves one component between the series and its dataset, in the file's direction. */
static void transfer_component(hw_h5 *file, const hw_waves *waves, hw_omega_component component) {
    const hsize_t shape[] = {(hsize_t)waves->omega.rows, (hsize_t)waves->radius_count,
                             (hsize_t)waves->sphere->count};
    char *name = hw_format("omega/%s", hw_omega_name(component));
    double *values = HW_NEW(double, shape[0] * shape[1] * shape[2]), *stored = values;
    if (file->reading)
        hw_h5_read(file, name, H5T_NATIVE_DOUBLE, 3, shape, values);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int r = 0; r < waves->radius_count; r++, stored += shape[2])
            transfer(file, hw_waves_at(waves, row, r, component), stored, shape[2]);
    if (!file->reading)
        hw_h5_write(file, name, H5T_NATIVE_DOUBLE, 3, shape, values);
    free(values);
    free(name);
}

static void transfer_omega(hw_h5 *file, const hw_waves *waves) {
    for (int c = 0; c < HW_OMEGA_COMPONENTS && !file->failed; c++)
        if (hw_omega_multiplicity(waves->sphere->symmetry, c) > 0)
            transfer_component(file, waves, c);
}

/* The same for one field's coefficients and their radial derivatives. */
static void transfer_field(hw_h5 *file, const hw_waves *waves, hw_field field) {
    const hsize_t shape[] = {(hsize_t)waves->projections.rows, (hsize_t)waves->radius_count,
                             HW_PROJECTIONS, 2};
    char *name = hw_format("projections/%s", hw_field_name(field));
    double *values = HW_NEW(double, shape[0] * shape[1] * shape[2] * shape[3]), *stored = values;
    if (file->reading)
        hw_h5_read(file, name, H5T_NATIVE_DOUBLE, 4, shape, values);
    for (int row = 0; row < waves->projections.rows; row++)
        for (int r = 0; r < waves->radius_count; r++)
            for (int l = 0; l < HW_PROJECTIONS; l++, stored += 2) {
                hw_fields *held = &hw_waves_projections(waves, row, r)[l];
                transfer(file, &held->value[field], &stored[0], 1);
                transfer(file, &held->d_r[field], &stored[1], 1);
            }
    if (!file->reading)
        hw_h5_write(file, name, H5T_NATIVE_DOUBLE, 4, shape, values);
    free(values);
    free(name);
}

static void transfer_projections(hw_h5 *file, const hw_waves *waves) {
    for (int field = 0; field < HW_FIELDS && waves->projections.rows > 0 && !file->failed; field++)
        transfer_field(file, waves, field);
}

bool hw_waves_write(const hw_waves *waves, double before_merger, const char *directory,
                    hw_error *error) {
    const hw_burst burst = hw_news_burst(waves, before_merger);
    hw_series energy = hw_energy_drift_free(waves, 0, &burst), plain = hw_energy_plain(waves);
    char *path = hw_format("%s/waves.h5", directory);
    hw_h5 file = hw_h5_create(path, FORMAT_VERSION, error);
    write_layout(&file, waves);
    transfer_omega(&file, waves);
    transfer_projections(&file, waves);
    if (waves->flux.rows == waves->omega.rows)
        write_columns(&file, "landau_lifshitz", 2, &waves->flux, 1, waves->radius_count);
    write_columns(&file, "energy", 2, &energy, 1, waves->radius_count);
    write_columns(&file, "energy_plain", 2, &plain, 1, waves->radius_count);
    const bool ok = hw_h5_close(&file) && hw_energy_write(waves, &energy, directory, error);
    free(path);
    hw_series_destroy(&energy);
    hw_series_destroy(&plain);
    return ok;
}

static int read_count(hw_h5 *file, const char *name, int most) {
    const long long value = hw_h5_get_integer(file, "/", name);
    hw_h5_require(file, value >= 0 && value <= most, "its attribute %s is %lld", name, value);
    return file->failed ? 0 : (int)value;
}

/* A dataset of rank 1, as a new array. */
static double *read_list(hw_h5 *file, const char *name, int *count) {
    hsize_t length;
    hw_h5_shape(file, name, 1, &length);
    *count = hw_h5_require(file, length < INT_MAX / 16, "a list is too long") ? (int)length : 0;
    double *values = HW_NEW(double, *count);
    hw_h5_read(file, name, H5T_NATIVE_DOUBLE, 1, &length, values);
    return values;
}

/* Waves without rows, or NULL. */
static hw_waves *read_layout(hw_h5 *file) {
    hw_symmetry symmetry;
    symmetry.dimensions = read_count(file, "dimensions", MOST_DIMENSIONS);
    symmetry.grid_dimensions = read_count(file, "grid_dimensions", 3);
    symmetry.rotation = read_count(file, "rotation", 1);
    const int points = read_count(file, "points", MOST_POINTS);
    const double mu = hw_h5_get_real(file, "/", "mu");
    hw_h5_require(file, isfinite(mu) && mu >= 0, "its attribute mu is not a mass parameter");

    int count;
    double *radii = read_list(file, "radius", &count);
    for (int r = 0; r < count; r++)
        hw_h5_require(file, isfinite(radii[r]) && radii[r] > (r > 0 ? radii[r - 1] : 0),
                      "its radii are not positive and ascending");
    const double numbers = 2.0 * HW_OMEGA_COMPONENTS * pow(points, symmetry.grid_dimensions - 1) +
                           HW_PROJECTIONS * HW_FIELD_NUMBERS;
    hw_h5_require(file, count * numbers < INT_MAX, "it claims too many points");
    hw_waves *waves = file->failed ? NULL : hw_waves_create(symmetry, points, count, radii, mu);
    if (waves && H5Aexists(file->id, "source_size") > 0)
        waves->size = hw_h5_get_real(file, "/", "source_size");
    hw_h5_require(file, waves != NULL, "there is no sphere with its dimensions and points");
    free(radii);
    return waves;
}

static void read_times(hw_h5 *file, hw_waves *waves) {
    int count;
    double *times = read_list(file, "time", &count);
    const double step = count > 1 ? times[count - 1] / (count - 1) : 1;
    for (int row = 0; row < count; row++)
        if (hw_h5_require(file, step > 0 && fabs(times[row] / step - row) < 1e-4,
                          "its times are not evenly spaced from 0"))
            hw_series_append(&waves->omega, times[row]);
    free(times);
}

/* Earlier releases wrote less. */
static bool has(hw_h5 *file, const char *name) {
    const htri_t exists = file->failed ? 0 : H5Lexists(file->id, name, H5P_DEFAULT);
    return hw_h5_check(file, exists, name) && exists;
}

static void read_flux(hw_h5 *file, hw_waves *waves) {
    if (!has(file, "landau_lifshitz"))
        return;
    const hsize_t shape[] = {(hsize_t)waves->omega.rows, (hsize_t)waves->radius_count};
    double *values = HW_NEW(double, shape[0] * shape[1]);
    hw_h5_read(file, "landau_lifshitz", H5T_NATIVE_DOUBLE, 2, shape, values);
    for (int row = 0; row < waves->omega.rows; row++)
        transfer(file, hw_series_append(&waves->flux, hw_series_row(&waves->omega, row)[0]) + 1,
                 values + (size_t)row * shape[1], shape[1]);
    free(values);
}

static void read_projections(hw_h5 *file, hw_waves *waves) {
    if (!has(file, "projections"))
        return;
    for (int row = 0; row < waves->omega.rows; row++)
        hw_series_append(&waves->projections, hw_series_row(&waves->omega, row)[0]);
    transfer_projections(file, waves);
}

hw_waves *hw_waves_read(const char *directory, hw_error *error) {
    char *path = hw_format("%s/waves.h5", directory);
    hw_h5 file = hw_h5_open(path, FORMAT_VERSION, error);
    hw_waves *waves = read_layout(&file);
    if (waves) {
        read_times(&file, waves);
        transfer_omega(&file, waves);
        read_projections(&file, waves);
        read_flux(&file, waves);
    }
    if (!hw_h5_close(&file)) {
        hw_waves_destroy(waves);
        waves = NULL;
    }
    free(path);
    return waves;
}
