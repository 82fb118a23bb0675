#include "waves/waves.h"

#include "base/memory.h"
#include "physics/tangherlini.h"

/* How many of the components before `end` the symmetry has. */
static int components_before(hw_symmetry symmetry, int end) {
    int count = 0;
    for (int c = 0; c < end; c++)
        count += hw_omega_multiplicity(symmetry, c) > 0;
    return count;
}

hw_waves *hw_waves_create(hw_symmetry symmetry, int points, int radius_count, const double *radii,
                          double mu) {
    hw_sphere *sphere = hw_sphere_create(symmetry, points);
    if (!sphere)
        return NULL;
    hw_waves *waves = HW_NEW(hw_waves, 1);
    waves->sphere = sphere;
    waves->points = points;
    waves->radius_count = radius_count;
    waves->radii = HW_NEW(double, radius_count);
    for (int r = 0; r < radius_count; r++)
        waves->radii[r] = radii[r];
    waves->mu = mu;
    waves->omega.columns =
        1 + radius_count * components_before(symmetry, HW_OMEGA_COMPONENTS) * sphere->count;
    waves->projections.columns = 1 + radius_count * HW_PROJECTIONS * HW_FIELD_NUMBERS;
    waves->flux.columns = 1 + radius_count;
    return waves;
}

void hw_waves_destroy(hw_waves *waves) {
    if (!waves)
        return;
    hw_sphere_destroy(waves->sphere);
    hw_series_destroy(&waves->omega);
    hw_series_destroy(&waves->projections);
    hw_series_destroy(&waves->flux);
    free(waves->radii);
    free(waves);
}

double *hw_waves_at(const hw_waves *waves, int row, int radius, hw_omega_component component) {
    const hw_symmetry symmetry = waves->sphere->symmetry;
    if (hw_omega_multiplicity(symmetry, component) == 0)
        return NULL;
    const int channels = components_before(symmetry, HW_OMEGA_COMPONENTS) * waves->sphere->count;
    return hw_series_row(&waves->omega, row) + 1 + radius * channels +
           hw_channel_index(waves->sphere, component, 0);
}

hw_fields *hw_waves_projections(const hw_waves *waves, int row, int radius) {
    return (hw_fields *)(hw_series_row(&waves->projections, row) + 1) +
           (size_t)radius * HW_PROJECTIONS;
}

int hw_waves_highest_projection(const hw_waves *waves) {
    if (waves->sphere->symmetry.grid_dimensions == 1)
        return 0;
    return waves->points > HW_HIGHEST_PROJECTION ? HW_HIGHEST_PROJECTION : waves->points - 1;
}

int hw_channel_index(const hw_sphere *sphere, hw_omega_component component, int point) {
    return components_before(sphere->symmetry, component) * sphere->count + point;
}

double hw_waves_step(const hw_waves *waves) {
    const int last = waves->omega.rows - 1;
    return last < 1 ? 0 : hw_series_row(&waves->omega, last)[0] / last;
}

double hw_waves_energy_unit(const hw_waves *waves) {
    return waves->mu > 0 ? hw_mass_from_mu(waves->sphere->symmetry.dimensions, waves->mu) : 1;
}
