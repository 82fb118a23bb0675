/* Two things make a sphere of radius r differ from infinity. The mass blueshifts the waves and
 * stretches the sphere, by a factor that is divided out. And the sphere is only a few wavelengths
 * away. For the scalar-type quadrupole, which is nearly all of a collision's
 * energy, that is undone exactly. For the rest it is fitted. In flat space, a sphere sees a
 * quadrupole's spectrum times
 *     1 - (D/2) / (omega r)^2 + O(1/r^4),
 * which serves only to size the terms and to check the fit. */
#include "analysis/infinity.h"

#include "base/memory.h"
#include "base/point.h"
#include "physics/tangherlini.h"
#include "waves/harmonics.h"
#include "waves/news.h"

#include <math.h>

/* The share of the mass's effect that a gauge may add, by moving away from isotropic coordinates
 * and static observers, if the run has not measured that. */
static const double gauge_share = 0.1;

/* The cutoff's effect is measured by changing it by this factor either way. */
static const double cutoff_factor = 1.25;

/* Returns the values at each radius with the mass factor divided out, in place. */
static double *without_mass(const hw_waves *waves, const hw_radiation *spheres, double *values) {
    for (int r = 0; r < waves->radius_count; r++)
        values[r] /= spheres[r].observer.mass_factor;
    return values;
}

/* The size of the term in 1/r^(D-3) that the mass factor may miss. */
static double gauge_term(const hw_waves *waves) {
    return hw_observer_is_measured(waves) ? 0 : gauge_share * waves->mu;
}

/* The flat-space formula is E(r) / E(infinity) = 1 - this / r^2. */
static double near_zone_coefficient(const hw_waves *waves, const hw_spectrum *spectrum) {
    return waves->sphere->symmetry.dimensions / 2.0 * hw_spectrum_mean(spectrum, -2);
}

/* The terms that the two formulae leave out. */
static hw_corrections unknown_terms(const hw_waves *waves, const hw_spectrum *spectrum) {
    const int D = waves->sphere->symmetry.dimensions;
    const double near_zone = near_zone_coefficient(waves, spectrum);
    hw_corrections corrections = {0};
    hw_corrections_add(&corrections, 4, D / 2.0 * hw_spectrum_mean(spectrum, -4));
    hw_corrections_add(&corrections, D - 3, gauge_term(waves));
    hw_corrections_add(&corrections, D - 1, near_zone * waves->mu); /* the two effects together */
    return corrections;
}

/* A grid damps the waves on their way out, which a fit takes for a smaller near-zone term. This is
 * how far the formula, applied to the innermost sphere, must lie above the fit. */
static double find_damping(const hw_waves *waves, const hw_spectrum *spectrum, double innermost,
                           double fitted) {
    const double r = waves->radii[0], deficit = near_zone_coefficient(waves, spectrum) / (r * r);
    const hw_corrections unknown = unknown_terms(waves, spectrum);
    double excess = innermost * (1 + deficit) - fitted;
    for (int j = 0; j < unknown.count; j++)
        excess -= innermost * unknown.terms[j].size / pow(r, unknown.terms[j].power);
    return waves->radius_count > 1 ? fmax(0, excess) : 0;
}

/* Momentum comes from neighbouring multipoles together, and so feels their difference in phase,
 * which is (D/2 + 1) / (omega r) for l = 2 and 3. */
static hw_corrections momentum_terms(const hw_waves *waves, const hw_spectrum *spectrum) {
    const double phase = waves->sphere->symmetry.dimensions / 2.0 + 1;
    hw_corrections corrections = {0};
    double size = 1;
    for (int power = 1; power <= 3; power++) {
        size *= phase / power;
        hw_corrections_add(&corrections, power, size * hw_spectrum_mean(spectrum, -power));
    }
    return corrections;
}

/* The spheres' energies in the two parts, with the mass factor divided out. */
typedef struct {
    double *quadrupole; /* propagated to infinity */
    double *axial;      /* its part that is axisymmetric about x */
    double *rest;
    double correction; /* the size of what was done to the outermost sphere's quadrupole */
} parts;

static double axial_energy(const hw_waves *waves, const hw_signal *news) {
    if (hw_highest_multipole(waves) < 2)
        return 0;
    double *amplitude = hw_multipole(news, 2, HW_PLUS);
    const double energy = hw_energy_of(news, amplitude);
    free(amplitude);
    return energy;
}

static double quadrupole_energy(const hw_waves *waves, const hw_signal *news) {
    if (waves->sphere->symmetry.grid_dimensions < 3 || hw_highest_multipole(waves) < 2)
        return axial_energy(waves, news);
    hw_modes modes = hw_modes_of(news, 2, NULL);
    const double energy = hw_modes_energy(&modes, 2, HW_SCALAR_TYPE);
    hw_modes_destroy(&modes);
    return energy;
}

static void destroy_parts(parts p) {
    free(p.quadrupole);
    free(p.axial);
    free(p.rest);
}

/* The cutoffs are `factor` times those that `requested` gives. */
static parts find_parts(const hw_waves *waves, const hw_burst *burst, const hw_radiation *spheres,
                        double requested, double factor) {
    parts p = {HW_NEW(double, waves->radius_count), HW_NEW(double, waves->radius_count),
               HW_NEW(double, waves->radius_count), 0};
    for (int r = 0; r < waves->radius_count; r++) {
        const hw_observer *observer = &spheres[r].observer;
        const double unit = hw_waves_energy_unit(waves) * observer->mass_factor;
        hw_signal news = hw_news(waves, r, factor * hw_news_cutoff(waves, r, requested), burst);
        const double seen = quadrupole_energy(waves, &news);
        p.rest[r] = fmax(0, hw_signal_energy(&news) - seen) / unit;
        free(news.data);
        news = hw_news_propagated(waves, r, factor * hw_news_propagated_cutoff(waves, requested),
                                  burst, &observer->wave);
        p.quadrupole[r] = quadrupole_energy(waves, &news) / unit;
        p.correction =
            fabs(p.quadrupole[r] - seen / unit) + fabs(observer->mass_factor - 1) * p.quadrupole[r];
        p.axial[r] = axial_energy(waves, &news) / unit;
        free(news.data);
    }
    return p;
}

typedef struct {
    hw_extrapolation quadrupole, rest;
} fits;

/* The time integral makes a frequency's amplitude too small by this times (omega dt)^8. */
static double sampling_error(const hw_waves *waves, const hw_spectrum *spectrum) {
    const double mean = hw_spectrum_mean(spectrum, 8);
    return isnan(mean) ? 0 : 2 * 2497.0 / 3628800 * pow(hw_waves_step(waves), 8) * mean;
}

/* The quadrature is exact for the product of two multipoles whose l add up to less than 2 points.
 * Those that it misses hold up to twice the energy beyond l = points. That follows from the energy
 * beyond the last l that was measured, if the multipoles fall off geometrically. */
static double quadrature_error(const hw_waves *waves, const hw_radiation *sphere) {
    if (sphere->max_multipole < 2 || sphere->energy == 0)
        return 1;
    double beyond = sphere->energy;
    for (int l = 2; l <= sphere->max_multipole; l++)
        beyond -= sphere->multipoles[l];
    return 2 *
           pow(fabs(beyond) / sphere->energy, (waves->points - 2.0) / (sphere->max_multipole - 1));
}

/* The effects of the cutoff, the burst's end, the time between rows, and the quadrature. */
static double integration_error(const hw_waves *waves, const hw_burst *burst,
                                const hw_radiation *spheres, double cutoff, const fits *f) {
    const double factors[] = {cutoff_factor, 1 / cutoff_factor, 1}; /* the last is automatic */
    const int count = waves->radius_count;
    double change = 0, tail = 0;
    for (int i = 0; i < (cutoff > 0 ? 3 : 2); i++) {
        const parts p = find_parts(waves, burst, spheres, i < 2 ? cutoff : 0, factors[i]);
        const double energy = hw_dot(f->quadrupole.weights, p.quadrupole, count) +
                              hw_dot(f->rest.weights, p.rest, count);
        change = fmax(change, fabs(energy - f->quadrupole.value - f->rest.value));
        destroy_parts(p);
    }
    const double *weights =
        f->quadrupole.value > f->rest.value ? f->quadrupole.weights : f->rest.weights;
    for (int r = 0; r < count; r++)
        tail += fabs(weights[r]) * spheres[r].tail.power;
    return change + hw_burst_energy_after(burst, tail) +
           (f->quadrupole.value + f->rest.value) *
               (sampling_error(waves, &spheres[count - 1].spectrum) +
                quadrature_error(waves, &spheres[count - 1]));
}

/* The rest's weights serve each multipole in it too, so that the parts add up. */
static void extrapolate_multipoles(hw_infinity *infinity, const hw_waves *waves,
                                   const hw_radiation *spheres, const fits *f) {
    double *values = HW_NEW(double, waves->radius_count);
    infinity->remainder = infinity->energy;
    for (int l = 2; l <= HW_MAX_MULTIPOLE; l++) {
        for (int r = 0; r < waves->radius_count; r++)
            values[r] = l == 2 ? spheres[r].cross_quadrupole : spheres[r].multipoles[l];
        const double energy =
            hw_dot(f->rest.weights, without_mass(waves, spheres, values), waves->radius_count);
        /* Noise can extrapolate to less than 0. */
        infinity->multipoles[l] = fmax(0, energy) + (l == 2 ? f->quadrupole.value : 0);
        infinity->remainder -= infinity->multipoles[l];
    }
    free(values);
}

static void extrapolate_momentum(hw_infinity *infinity, const hw_waves *waves,
                                 const hw_radiation *spheres) {
    const int count = waves->radius_count;
    double *values = HW_NEW(double, count);
    for (int axis = 0; axis < 3; axis++) {
        for (int r = 0; r < count; r++)
            values[r] = spheres[r].momentum[axis];
        const hw_extrapolation fit =
            hw_extrapolate(waves->radii, without_mass(waves, spheres, values), count,
                           momentum_terms(waves, &spheres[count - 1].spectrum));
        infinity->momentum[axis] = fit.value;
        infinity->momentum_error[axis] = fit.error;
        free(fit.weights);
    }
    free(values);
}

static double fit_as_the_paper(const hw_waves *waves, const hw_radiation *spheres) {
    double *energies = HW_NEW(double, waves->radius_count);
    for (int r = 0; r < waves->radius_count; r++)
        energies[r] = spheres[r].energy;
    const double energy = hw_extrapolate_with_power(waves->radii, energies, waves->radius_count, 1);
    free(energies);
    return energy;
}

/* What linear theory leaves out falls at least as 1/r^2. Spheres that lie close together show only
 * a part of it, and one shows none. It is then taken to be up to the whole correction. */
static hw_extrapolation fit_quadrupole(const hw_waves *waves, const parts *p, double *damping) {
    const double *energies = p->quadrupole, *radii = waves->radii;
    hw_extrapolation fit = hw_extrapolate_level(radii, energies, waves->radius_count);
    const double ratio = radii[0] / radii[waves->radius_count - 1];
    fit.error = fmax(fit.error, fmin(fit.error * ratio / (1 - ratio * ratio), p->correction));
    *damping += fit.fitted.count > 0 ? fmax(0, fit.value - energies[waves->radius_count - 1]) : 0;
    fit.error += fit.value * gauge_term(waves) /
                 pow(waves->radii[0], waves->sphere->symmetry.dimensions - 3);
    return fit;
}

static hw_extrapolation fit_rest(const hw_waves *waves, const hw_spectrum *spectrum,
                                 const double *energies, double *damping) {
    const double near_zone = near_zone_coefficient(waves, spectrum);
    hw_corrections corrections = unknown_terms(waves, spectrum);
    hw_corrections_add(&corrections, 2, 1.5 * near_zone);
    hw_extrapolation fit = hw_extrapolate(waves->radii, energies, waves->radius_count, corrections);
    const double loss = find_damping(waves, spectrum, energies[0], fit.value);
    hw_extrapolate_undo_damping(&fit, waves->radii, energies, waves->radius_count, near_zone);
    fit.error = fmax(fit.error, loss);
    *damping += loss;
    return fit;
}

hw_infinity hw_infinity_from(const hw_waves *waves, const hw_burst *burst,
                             const hw_radiation *spheres, double cutoff) {
    hw_infinity infinity = {.paper_fit = fit_as_the_paper(waves, spheres)};
    const parts p = find_parts(waves, burst, spheres, cutoff, 1);
    fits f = {.quadrupole = fit_quadrupole(waves, &p, &infinity.damping)};
    f.rest = fit_rest(waves, &spheres[waves->radius_count - 1].spectrum, p.rest, &infinity.damping);
    infinity.energy = f.quadrupole.value + f.rest.value;
    infinity.quadrupole = f.quadrupole.value;
    infinity.axial_quadrupole = waves->sphere->symmetry.grid_dimensions == 3
                                    ? hw_dot(f.quadrupole.weights, p.axial, waves->radius_count)
                                    : infinity.quadrupole;
    infinity.fitted = f.rest.fitted;
    extrapolate_multipoles(&infinity, waves, spheres, &f);
    extrapolate_momentum(&infinity, waves, spheres);
    /* Noise fades outwards and pulls the fit down, which shows as a negative remainder. */
    infinity.rest_error = fmax(f.rest.error, -infinity.remainder);
    infinity.extrapolation_error = f.quadrupole.error + infinity.rest_error;
    infinity.integration_error = integration_error(waves, burst, spheres, cutoff, &f);
    infinity.error = infinity.extrapolation_error + infinity.integration_error;
    infinity.quadrupole_part = (hw_weighted_part){p.quadrupole, f.quadrupole.weights};
    infinity.rest_part = (hw_weighted_part){p.rest, f.rest.weights};
    free(p.axial);
    return infinity;
}

void hw_infinity_destroy(hw_infinity *infinity) {
    free(infinity->quadrupole_part.spheres);
    free(infinity->quadrupole_part.weights);
    free(infinity->rest_part.spheres);
    free(infinity->rest_part.weights);
}

/* Beside the quadrupole, much of what passes early is near field, which falls at least as 1/r^2. */
static hw_energy_part energy_until(double time, const hw_waves *waves, hw_burst burst,
                                   const hw_radiation *spheres, double cutoff) {
    const int count = waves->radius_count;
    burst.end = time;
    const parts p = find_parts(waves, &burst, spheres, cutoff, 1);
    const hw_extrapolation quadrupole = hw_extrapolate_level(waves->radii, p.quadrupole, count);
    const double rest = fmax(hw_extrapolate_with_power(waves->radii, p.rest, count, 2), 0);
    const hw_energy_part result = {quadrupole.value + rest,
                                   quadrupole.error + fabs(rest - p.rest[count - 1])};
    free(quadrupole.weights);
    destroy_parts(p);
    return result;
}

/* A hole's ringing loses at least half its power in a horizon radius. So the merger hides less of
 * it than came in the last two. */
hw_energy_part hw_infinity_before_lull(const hw_waves *waves, const hw_burst *burst,
                                       const hw_radiation *spheres, double cutoff) {
    const double span = 2 * hw_horizon_radius(waves->sphere->symmetry.dimensions, waves->mu);
    hw_energy_part early = energy_until(burst->lull, waves, *burst, spheres, cutoff);
    early.error += fabs(early.energy -
                        energy_until(burst->lull - span, waves, *burst, spheres, cutoff).energy);
    return early;
}
