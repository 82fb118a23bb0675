#include "physics/initial_data.h"

#include "physics/kerr.h"
#include "physics/wave_packet.h"

#include <math.h>

double hw_total_mu(const hw_initial_data *data) {
    double mu = 0;
    for (int i = 0; i < data->hole_count; i++)
        mu += data->holes[i].mu;
    return mu;
}

double hw_mass_from_mu(int dimensions, double mu) {
    return (dimensions - 2) * hw_sphere_area(dimensions - 2) * mu / (16 * M_PI);
}

double hw_horizon_radius(int dimensions, double mu) {
    return pow(mu, 1.0 / (dimensions - 3));
}

double hw_isotropic_radius(int dimensions, double mu) {
    return hw_horizon_radius(dimensions, mu / 4);
}

void hw_hole_on_grid(const hw_hole *hole, int grid_dimensions, double x[3]) {
    for (int axis = 0; axis < 3; axis++)
        x[axis] =
            axis < grid_dimensions ? hole->position[hw_axis_in_space(grid_dimensions, axis)] : 0;
}

/* Brill-Lindquist: gamma_IJ = psi^(4/(D-3)) delta_IJ, with psi = 1 + Sum mu / (4 r^(D-3)). */
static double brill_lindquist_W(const hw_initial_data *data, hw_symmetry symmetry,
                                const double x[3]) {
    const int falloff = symmetry.dimensions - 3;
    double psi = 1;
    for (int i = 0; i < data->hole_count; i++) {
        const double *centre = data->holes[i].position;
        double r2 = 0;
        for (int axis = 0; axis < symmetry.grid_dimensions; axis++) {
            const double dx = x[axis] - centre[hw_axis_in_space(symmetry.grid_dimensions, axis)];
            r2 += dx * dx;
        }
        psi += data->holes[i].mu / (4 * pow(r2, 0.5 * falloff));
    }
    return pow(psi, -2.0 / falloff);
}

void hw_initial_values(const hw_initial_data *data, hw_symmetry symmetry, const hw_variables *v,
                       const hw_gauge *gauge, const double x[3], double *values) {
    for (int i = 0; i < v->count; i++)
        values[i] = v->table[i].at_infinity;
    if (data->wave.amplitude != 0)
        hw_wave_packet_values(&data->wave, symmetry, v, x, values);
    else if (data->hole_count == 1 && data->holes[0].spin != 0)
        hw_kerr_values(&data->holes[0], symmetry, v, x, values);
    else
        values[v->W] = brill_lindquist_W(data, symmetry, x);
    if (gauge->initial_lapse == HW_LAPSE_COLLAPSED)
        values[v->alpha] = pow(values[v->W], symmetry.dimensions - 3);
}
