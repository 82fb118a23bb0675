/* The files that hold a dataset for each mode. Those of the spheres are laid out as the Einstein
 * Toolkit's. */
#include "results/forms.h"

#include "analysis/psi4.h"
#include "base/memory.h"
#include "io/file.h"
#include "io/hdf5.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1 };

/* Two decimals, as readers expect, unless it takes more to tell the radii apart and from 0. */
static int decimals_for(const hw_waves *waves) {
    int decimals = 2;
    for (int r = 0; r < waves->radius_count; r++)
        while (waves->radii[r] - (r > 0 ? waves->radii[r - 1] : 0) < 1.5 * pow(10, -decimals))
            decimals++;
    return decimals;
}

/* Takes over the amplitude. */
static void write_mode(hw_h5 *file, const char *group, const hw_waves *waves, int radius, int l,
                       int m, double factor, double complex *amplitude) {
    const int rows = waves->omega.rows;
    double(*values)[3] = hw_allocate((size_t)rows, sizeof *values);
    for (int row = 0; row < rows; row++) {
        values[row][0] = hw_series_row(&waves->omega, row)[0];
        values[row][1] = factor * creal(amplitude[row]);
        values[row][2] = factor * cimag(amplitude[row]);
    }
    char *name =
        hw_format("%sl%d_m%d_r%.*f", group, l, m, decimals_for(waves), waves->radii[radius]);
    hw_h5_write(file, name, H5T_NATIVE_DOUBLE, 2, (hsize_t[]){(hsize_t)rows, 3}, values);
    free(name);
    free(values);
    free(amplitude);
}

static void fill_spin_weighted(hw_h5 *file, const hw_analysis *analysis, bool strain) {
    const hw_waves *waves = analysis->waves;
    for (int r = 0; r < waves->radius_count; r++)
        for (int l = 2; l <= analysis->max_multipole; l++)
            for (int m = -l; m <= l; m++)
                write_mode(
                    file, "", waves, r, l, m, 1,
                    (strain ? hw_strain_mode : hw_psi4_mode)(waves, analysis->spheres, r, l, m));
}

static void fill_psi4(hw_h5 *file, const hw_analysis *analysis) {
    hw_h5_set_text(file, "/", "convention",
                   "Psi4 = d^2/dt^2 (h_+ - i h_x), not scaled by r. Its sign is the opposite of "
                   "the Einstein Toolkit's and GRChombo's: multiply by -1 to compare with them.");
    hw_h5_set_integer(file, "/", "sign_relative_to_einstein_toolkit", -1);
    fill_spin_weighted(file, analysis, false);
}

static void fill_strain(hw_h5 *file, const hw_analysis *analysis) {
    hw_h5_set_text(
        file, "/", "convention",
        "h_+ - i h_x, not scaled by r. Its second derivative in time is the Psi4 of mp_psi4.h5.");
    fill_spin_weighted(file, analysis, true);
}

static void write_at_infinity(hw_h5 *file, const hw_asymptotic *found, hw_wave_quantity quantity,
                              int l, int m) {
    const hw_wave_value *mode = hw_asymptotic_mode(found, quantity, hw_mode_index(l, m));
    double(*values)[5] = hw_allocate((size_t)found->rows, sizeof *values);
    for (int row = 0; row < found->rows; row++) {
        values[row][0] = found->first + row * found->step;
        values[row][1] = creal(mode[row].value);
        values[row][2] = cimag(mode[row].value);
        values[row][3] = mode[row].error;
        values[row][4] = mode[row].extraction_error;
    }
    char *name = hw_format("%s/l%d_m%d", quantity == HW_STRAIN ? "strain" : "psi4", l, m);
    hw_h5_write(file, name, H5T_NATIVE_DOUBLE, 2, (hsize_t[]){(hsize_t)found->rows, 5}, values);
    free(name);
    free(values);
}

static void fill_infinity(hw_h5 *file, const hw_analysis *analysis) {
    hw_h5_set_text(file, "/", "convention",
                   "r (h_+ - i h_x) at infinity, and r Psi4, which is its second derivative.");
    hw_h5_set_text(file, "/", "columns",
                   "retarded time, real part, imaginary part, error, its part from the extraction. "
                   "The first error is NaN without a companion run, and both are with one sphere.");
    hw_h5_set_real(file, "/", "cutoff", analysis->asymptotic.cutoff);
    for (hw_wave_quantity quantity = HW_PSI4; quantity <= HW_STRAIN; quantity++)
        for (int l = 2; l <= analysis->max_multipole; l++)
            for (int m = -l; m <= l; m++)
                write_at_infinity(file, &analysis->asymptotic, quantity, l, m);
}

/* The tensors are real, so the modes of m < 0 add nothing. */
static void fill_modes(hw_h5 *file, const hw_analysis *analysis) {
    for (int r = 0; r < analysis->waves->radius_count; r++)
        for (int news = 0; news < 2; news++) {
            const hw_radiation *sphere = &analysis->spheres[r];
            const hw_modes *modes = news ? &sphere->news_modes : &sphere->omega_modes;
            for (int k = 0; k < modes->signal.channels; k++) {
                const hw_label label = modes->labels[k];
                char *group =
                    hw_format("%s/%s/", news ? "news" : "omega", hw_type_name(label.type));
                if (label.m >= 0)
                    write_mode(file, group, analysis->waves, r, label.l, label.m, sqrt(8 * M_PI),
                               hw_modes_complex(modes, label));
                free(group);
            }
        }
}

static bool write_file(const hw_analysis *analysis, const char *path, bool exists,
                       void (*fill)(hw_h5 *, const hw_analysis *), hw_error *error) {
    if (!exists)
        return hw_file_remove(path, error);
    hw_h5 file = hw_h5_create(path, FORMAT_VERSION, error);
    fill(&file, analysis);
    return hw_h5_close(&file);
}

/* kuibit takes every mp_*.h5 below a directory for a part of one run, and would give the
 * companion's waves for the run's. But it skips links, so the companion's are such, if the file
 * system has them. */
static bool hide_behind_link(const char *directory, const char *name, bool exists,
                             hw_error *error) {
    char *plain = hw_format("linked_%s", name);
    char *path = hw_format("%s/%s", directory, name),
         *target = hw_format("%s/%s", directory, plain);
    const bool ok =
        exists ? (rename(path, target) == 0 &&
                  (symlink(plain, path) == 0 || rename(target, path) == 0)) ||
                     hw_fail(error, HW_SYSTEM_FAILURE, "cannot write %s: %s", path, strerror(errno))
               : hw_file_remove(target, error);
    free(path);
    free(target);
    free(plain);
    return ok;
}

bool hw_results_write_modes(const hw_analysis *analysis, const char *directory, bool is_companion,
                            hw_error *error) {
    const hw_symmetry symmetry = analysis->waves->sphere->symmetry;
    const bool waveforms = analysis->spheres && analysis->max_multipole >= 2;
    const struct {
        const char *name;
        bool exists;
        void (*fill)(hw_h5 *, const hw_analysis *);
    } files[] = {{"modes.h5", waveforms && symmetry.grid_dimensions == 3, fill_modes},
                 {"mp_psi4.h5", waveforms && symmetry.dimensions == 4, fill_psi4},
                 {"mp_strain.h5", waveforms && symmetry.dimensions == 4, fill_strain},
                 {"infinity.h5", analysis->asymptotic.rows > 0, fill_infinity}};
    bool ok = true;
    for (int i = 0; i < HW_LENGTH(files) && ok; i++) {
        char *path = hw_format("%s/%s", directory, files[i].name);
        ok = write_file(analysis, path, files[i].exists, files[i].fill, error);
        if (ok && is_companion && strncmp(files[i].name, "mp_", 3) == 0)
            ok = hide_behind_link(directory, files[i].name, files[i].exists, error);
        free(path);
    }
    return ok;
}
