/* Black holes at rest, (5.3):
 *
 *   K_IJ = 0        gamma_IJ = psi^(4/(D-3)) delta_IJ        psi = 1 + Sum mu / (4 r^(D-3)) */
#include "initial_data/kind.h"

static hw_adm_values at(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]) {
    const int d = symmetry.grid_dimensions, falloff = symmetry.dimensions - 3;
    double psi = 1;
    for (int i = 0; i < data->hole_count; i++) {
        double r2 = 0;
        for (int axis = 0; axis < d; axis++) {
            const double dx = x[axis] - data->holes[i].position[hw_axis_in_space(d, axis)];
            r2 += dx * dx;
        }
        psi += data->holes[i].mu / (4 * pow(r2, 0.5 * falloff));
    }
    return (hw_adm_values){.scale = pow(psi, -2.0 / falloff), .metric = HW_DELTA};
}

static bool has_image(const hw_initial_data *data, hw_hole hole, int axis) {
    hole.position[axis] = -hole.position[axis];
    for (int i = 0; i < data->hole_count; i++)
        if (data->holes[i].mu == hole.mu &&
            hw_distance(data->holes[i].position, hole.position) == 0)
            return true;
    return false;
}

static hw_data_properties properties(const hw_initial_data *data, int D) {
    const hw_hole *const first = data->holes, *const end = first + data->hole_count;
    hw_data_properties p = {.grid_dimensions = 1, .lightest_mu = INFINITY};
    for (const hw_hole *hole = first; hole < end; hole++) {
        p.adm_mu += hole->mu;
        p.lightest_mu = fmin(p.lightest_mu, hole->mu);
        p.heaviest_mu = fmax(p.heaviest_mu, hole->mu);
        for (int axis = 0; axis < 3; axis++)
            if (!has_image(data, *hole, axis))
                p.no_mirror[axis] =
                    "the black holes' masses and positions are not mirror images of each other";
    }
    for (const hw_hole *hole = first; hole < end; hole++)
        for (int axis = 0; axis < 3; axis++)
            if (p.no_mirror[axis]) /* or else exactly 0, free of round-off */
                p.centre[axis] += hole->mu / p.adm_mu * hole->position[axis];
    for (const hw_hole *hole = first; hole < end; hole++)
        p.reach =
            fmax(p.reach, hw_distance(hole->position, p.centre) + hw_isotropic_radius(D, hole->mu));
    p.size = hw_horizon_radius(D, p.adm_mu);
    p.smallest = hw_isotropic_radius(D, p.lightest_mu);
    return p;
}

const hw_data_kind hw_brill_lindquist_data = {.properties = properties, .at = at};
