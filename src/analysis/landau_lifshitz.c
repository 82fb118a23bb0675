/* The pseudotensor is conserved, so it has no near zone. But the energy that it puts inside a
 * sphere depends on the gauge, by about mu / r^(D-3) of the whole mass. That can exceed what is
 * radiated. Nearly all of it is spherical, so the flux of the fields' spherical mean is taken away.
 */
#include "analysis/landau_lifshitz.h"

#include "base/memory.h"
#include "fit/extrapolate.h"
#include "waves/master.h"
#include "waves/pseudotensor.h"

#include <math.h>

/* The flux oscillates about its mean, so the record fades out over a period. */
static double flux_less_mean(const hw_waves *waves, int radius, const hw_burst *burst) {
    const int D = waves->sphere->symmetry.dimensions, rows = waves->flux.rows;
    const double r = waves->radii[radius], step = hw_waves_step(waves);
    const double area = hw_sphere_area(D - 2) * pow(r, D - 2);
    const double end = fmin(burst->end + r, (rows - 1) * step);
    double energy = 0;
    for (int row = 0; row * step < end; row++) {
        const double flux =
            hw_series_row(&waves->flux, row)[1 + radius] -
            area * hw_spherical_flux(D, r, hw_waves_projections(waves, row, radius));
        const double fade = pow(sin(M_PI / 2 * fmin((end - row * step) / burst->period, 1)), 2);
        energy += (row == 0 ? 0.5 : 1) * fade * flux * step;
    }
    return energy / hw_waves_energy_unit(waves);
}

/* What is left is the waves' local flux times alpha gamma, over the flat sphere. Their energy at
 * infinity is that flux over the true sphere, with two redshifts. */
static double mass_factor(const hw_waves *waves, int radius, const hw_burst *burst) {
    const double r = waves->radii[radius];
    const int row =
        (int)fmin(fmax(burst->peak + r, 0) / hw_waves_step(waves), waves->flux.rows - 1);
    const hw_background b = hw_background_at(waves, row, radius);
    return b.stretch * pow(b.R / r, waves->sphere->symmetry.dimensions - 2) / (b.R_s + b.R_n);
}

hw_landau_lifshitz hw_landau_lifshitz_from(const hw_waves *waves, const hw_burst *burst,
                                           const hw_source *source) {
    const int D = waves->sphere->symmetry.dimensions, count = waves->radius_count;
    if (D > HW_MOST_FLUX_DIMENSIONS || waves->flux.rows < waves->omega.rows ||
        waves->projections.rows < waves->omega.rows)
        return (hw_landau_lifshitz){0};
    double *spheres = HW_NEW(double, count);
    for (int r = 0; r < count; r++)
        spheres[r] = flux_less_mean(waves, r, burst) / mass_factor(waves, r, burst);

    /* The holes' first field departs from a sphere by v^2 + (reach / r)^2. Its square counts. */
    const double size = waves->mu / fabs(spheres[count - 1]);
    const double v2 = pow(source->speed, 2), reach2 = pow(source->reach, 2);
    hw_corrections terms = {0};
    hw_corrections_add(&terms, D - 3, size * v2 * v2);
    hw_corrections_add(&terms, D - 1, size * 2 * v2 * reach2);
    hw_corrections_add(&terms, D + 1, size * reach2 * reach2);
    const hw_extrapolation fit = hw_extrapolate(waves->radii, spheres, count, terms);
    free(fit.weights);
    return (hw_landau_lifshitz){fit.value, fit.error, spheres};
}
