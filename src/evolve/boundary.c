#include "evolve/boundary.h"

#include <math.h>

/* The mean over a period of the sum of 1 / distance^n from a row of points is this over r^(n-1). */
static double smeared(int n, double period) {
    return sqrt(M_PI) * tgamma((n - 1) / 2.0) / tgamma(n / 2.0) / period;
}

/* A string's metric is not conformally flat even far away. It is read where it is flat to 1e-6. */
static void sample_static_fields(const hw_scheme *scheme, const hw_variables *variables,
                                 const hw_initial_data *data, hw_boundary *b) {
    const double far = 1e6, x[3] = {0, b->unit * pow(far, 1.0 / (b->dimensions - 3))};
    double values[HW_MAX_VARIABLES] = {0};
    hw_initial_values(data, scheme->symmetry, &scheme->gauge, x, values);
    for (int v = 0; v < variables->count; v++)
        if (variables->table[v].at_infinity != 0)
            b->static_field[v] = far * (values[v] - variables->table[v].at_infinity);
}

hw_boundary hw_boundary_for(const hw_scheme *scheme, const hw_variables *variables,
                            const hw_initial_data *data, double adm_mu) {
    const int D = scheme->symmetry.dimensions;
    hw_boundary b = {.dimensions = D - (data->period > 0)};
    const hw_data_properties whole = hw_properties_of(data, D);
    const double mu =
        data->period > 0 && adm_mu > 0 ? adm_mu * smeared(D - 3, data->period) : adm_mu;
    hw_point_on_grid(scheme->symmetry.grid_dimensions, whole.centre, b.centre);
    for (int v = 0; v < variables->count; v++) {
        b.at_infinity[v] = scheme->precision == HW_FLOAT ? 0 : variables->table[v].at_infinity;
        b.speed[v] = 1;
    }
    b.speed[variables->alpha] = b.speed[variables->K] = sqrt(scheme->gauge.slicing);
    const int falloff = b.dimensions - 3;
    b.unit = mu > 0 && falloff > 0 ? ldexp(1, ilogb(mu) / falloff) : 1;
    const double scaled_mu = mu / pow(b.unit, falloff);
    b.static_field[variables->W] = -scaled_mu / (2 * (D - 3));
    if (scheme->gauge.initial_lapse == HW_LAPSE_COLLAPSED)
        b.static_field[variables->alpha] = -scaled_mu / 2;
    if (whole.tube_radius > 0)
        sample_static_fields(scheme, variables, data, &b);
    return b;
}
