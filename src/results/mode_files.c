/* The files that hold a dataset for each mode and radius, laid out as the Einstein Toolkit's. */
#include "results/forms.h"

#include "analysis/psi4.h"
#include "base/memory.h"
#include "io/file.h"
#include "io/hdf5.h"

#include <math.h>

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

bool hw_results_write_modes(const hw_analysis *analysis, const char *directory, hw_error *error) {
    const hw_symmetry symmetry = analysis->waves->sphere->symmetry;
    const bool waveforms = analysis->spheres && analysis->max_multipole >= 2;
    const struct {
        const char *name;
        bool exists;
        void (*fill)(hw_h5 *, const hw_analysis *);
    } files[] = {{"modes.h5", waveforms && symmetry.grid_dimensions == 3, fill_modes},
                 {"mp_psi4.h5", waveforms && symmetry.dimensions == 4, fill_psi4},
                 {"mp_strain.h5", waveforms && symmetry.dimensions == 4, fill_strain}};
    bool ok = true;
    for (int i = 0; i < HW_LENGTH(files) && ok; i++) {
        char *path = hw_format("%s/%s", directory, files[i].name);
        if (files[i].exists) {
            hw_h5 file = hw_h5_create(path, FORMAT_VERSION, error);
            files[i].fill(&file, analysis);
            ok = hw_h5_close(&file);
        } else {
            ok = hw_file_remove(path, error);
        }
        free(path);
    }
    return ok;
}
