/* Two things make a sphere of radius r differ from infinity. The mass blueshifts the waves and
 * stretches the sphere, by a factor that is divided out. And the sphere is only a few wavelengths
 * away. For the axisymmetric scalar-type quadrupole, which is nearly all of a head-on collision's
 * energy, that is undone exactly. For the rest it is fitted. In flat space, a sphere sees a
 * quadrupole's spectrum times
 *     1 - (D/2) / (omega r)^2 + O(1/r^4),
 * which serves only to size the terms and to check the fit. */
#include "analysis/infinity.h"

#include "analysis/harmonics.h"
#include "analysis/least_squares.h"
#include "analysis/news.h"
#include "base/memory.h"

#include <math.h>

/* The share of the mass's effect that a gauge may add, by moving away from isotropic coordinates
 * and static observers, if the run has not measured that. */
static const double gauge_share = 0.1;

/* The cutoff's effect is measured by changing it by this factor either way. */
static const double cutoff_factor = 1.25;

/* Returns the values at each radius with the mass factor divided out, in place. */
static double *without_mass(const hw_waves *waves, const hw_passage *passages, double *values) {
    for (int r = 0; r < waves->radius_count; r++)
        values[r] /= passages[r].vantage.mass_factor;
    return values;
}

/* The size of the term in 1/r^(D-3) that the mass factor may miss. */
static double gauge_term(const hw_waves *waves) {
    return hw_vantage_is_measured(waves) ? 0 : gauge_share * waves->mu;
}

/* The flat-space formula is E(r) / E(infinity) = 1 - this / r^2. */
static double near_zone_coefficient(const hw_waves *waves, const hw_spectrum *spectrum) {
    return waves->sphere->symmetry.dimensions / 2.0 * hw_spectrum_mean(spectrum, -2);
}

/* The terms that the two formulae leave out. */
static hw_expansion unknown_terms(const hw_waves *waves, const hw_spectrum *spectrum) {
    const int D = waves->sphere->symmetry.dimensions;
    const double near_zone = near_zone_coefficient(waves, spectrum);
    hw_expansion expansion = {0};
    hw_expansion_add(&expansion, 4, D / 2.0 * hw_spectrum_mean(spectrum, -4));
    hw_expansion_add(&expansion, D - 3, gauge_term(waves));
    hw_expansion_add(&expansion, D - 1, near_zone * waves->mu); /* the two effects together */
    return expansion;
}

/* A grid damps the waves on their way out, which a fit takes for a smaller near-zone term. This is
 * how far the formula, applied to the innermost sphere, must lie above the fit. */
static double find_damping(const hw_waves *waves, const hw_spectrum *spectrum, double innermost,
                           double fitted) {
    const double r = waves->radii[0], deficit = near_zone_coefficient(waves, spectrum) / (r * r);
    const hw_expansion unknown = unknown_terms(waves, spectrum);
    double excess = innermost * (1 + deficit) - fitted;
    for (int j = 0; j < unknown.count; j++)
        excess -= innermost * unknown.terms[j].size / pow(r, unknown.terms[j].power);
    return waves->radius_count > 1 ? fmax(0, excess) : 0;
}

/* Momentum comes from neighbouring multipoles together, and so feels their difference in phase,
 * which is (D/2 + 1) / (omega r) for l = 2 and 3. */
static hw_expansion momentum_expansion(const hw_waves *waves, const hw_spectrum *spectrum) {
    const double phase = waves->sphere->symmetry.dimensions / 2.0 + 1;
    hw_expansion expansion = {0};
    double size = 1;
    for (int power = 1; power <= 3; power++) {
        size *= phase / power;
        hw_expansion_add(&expansion, power, size * hw_spectrum_mean(spectrum, -power));
    }
    return expansion;
}

/* The spheres' energies in the two parts, with the mass factor divided out. */
typedef struct {
    double *quadrupole; /* carried to infinity */
    double *rest;
} parts;

static double quadrupole_energy(const hw_waves *waves, const hw_signal *news) {
    if (hw_highest_multipole(waves) < 2)
        return 0;
    double *amplitude = hw_multipole(news, 2, HW_PLUS);
    const double energy = hw_energy_of(news, amplitude);
    free(amplitude);
    return energy;
}

/* The cutoffs are `factor` times those that `requested` gives. */
static parts find_parts(const hw_waves *waves, const hw_burst *burst, const hw_passage *passages,
                        double requested, double factor) {
    const parts p = {HW_NEW(double, waves->radius_count), HW_NEW(double, waves->radius_count)};
    for (int r = 0; r < waves->radius_count; r++) {
        const hw_vantage *vantage = &passages[r].vantage;
        const double unit = hw_waves_energy_unit(waves) * vantage->mass_factor;
        hw_signal news = hw_news(waves, r, factor * hw_news_cutoff(waves, r, requested), burst);
        p.rest[r] = fmax(0, hw_signal_energy(&news) - quadrupole_energy(waves, &news)) / unit;
        free(news.data);
        news = hw_news_carried(waves, r, factor * hw_news_carried_cutoff(waves, requested), burst,
                               &vantage->wave);
        p.quadrupole[r] = quadrupole_energy(waves, &news) / unit;
        free(news.data);
    }
    return p;
}

typedef struct {
    hw_extrapolation quadrupole, rest;
} fits;

/* The cutoff's effect, plus the energy after the burst's end. */
static double integration_error(const hw_waves *waves, const hw_burst *burst,
                                const hw_passage *passages, double cutoff, const fits *f) {
    const double factors[] = {cutoff_factor, 1 / cutoff_factor, 1}; /* the last is automatic */
    const int count = waves->radius_count;
    double change = 0, tail = 0;
    for (int i = 0; i < (cutoff > 0 ? 3 : 2); i++) {
        const parts p = find_parts(waves, burst, passages, i < 2 ? cutoff : 0, factors[i]);
        const double energy = hw_dot(f->quadrupole.weights, p.quadrupole, count) +
                              hw_dot(f->rest.weights, p.rest, count);
        change = fmax(change, fabs(energy - f->quadrupole.value - f->rest.value));
        free(p.quadrupole);
        free(p.rest);
    }
    const double *weights =
        f->quadrupole.value > f->rest.value ? f->quadrupole.weights : f->rest.weights;
    for (int r = 0; r < count; r++)
        tail += fabs(weights[r]) * passages[r].tail.power;
    return change + hw_burst_energy_after(burst, tail);
}

/* The rest's weights serve each multipole in it too, so that the parts add up. */
static void extrapolate_multipoles(hw_infinity *infinity, const hw_waves *waves,
                                   const hw_passage *passages, const fits *f) {
    double *values = HW_NEW(double, waves->radius_count);
    infinity->remainder = infinity->energy;
    for (int l = 2; l <= HW_MAX_MULTIPOLE; l++) {
        for (int r = 0; r < waves->radius_count; r++)
            values[r] = l == 2 ? passages[r].cross_quadrupole : passages[r].multipoles[l];
        const double energy =
            hw_dot(f->rest.weights, without_mass(waves, passages, values), waves->radius_count);
        /* Noise can extrapolate to less than 0. */
        infinity->multipoles[l] = fmax(0, energy) + (l == 2 ? f->quadrupole.value : 0);
        infinity->remainder -= infinity->multipoles[l];
    }
    free(values);
}

static void extrapolate_momentum(hw_infinity *infinity, const hw_waves *waves,
                                 const hw_passage *passages) {
    const int count = waves->radius_count;
    double *values = HW_NEW(double, count);
    for (int axis = 0; axis < 3; axis++) {
        for (int r = 0; r < count; r++)
            values[r] = passages[r].momentum[axis];
        const hw_extrapolation fit =
            hw_extrapolate(waves->radii, without_mass(waves, passages, values), count,
                           momentum_expansion(waves, &passages[count - 1].spectrum));
        infinity->momentum[axis] = fit.value;
        infinity->momentum_error[axis] = fit.error;
        free(fit.weights);
    }
    free(values);
}

static double fit_as_the_paper(const hw_waves *waves, const hw_passage *passages) {
    double *energies = HW_NEW(double, waves->radius_count);
    for (int r = 0; r < waves->radius_count; r++)
        energies[r] = passages[r].energy;
    const double energy = hw_extrapolate_with_power(waves->radii, energies, waves->radius_count, 1);
    free(energies);
    return energy;
}

static hw_extrapolation fit_quadrupole(const hw_waves *waves, const double *energies,
                                       double *damping) {
    hw_extrapolation fit = hw_extrapolate_level(waves->radii, energies, waves->radius_count);
    *damping += fit.fitted.count > 0 ? fmax(0, fit.value - energies[waves->radius_count - 1]) : 0;
    fit.error += fit.value * gauge_term(waves) /
                 pow(waves->radii[0], waves->sphere->symmetry.dimensions - 3);
    return fit;
}

static hw_extrapolation fit_rest(const hw_waves *waves, const hw_spectrum *spectrum,
                                 const double *energies, double *damping) {
    const double near_zone = near_zone_coefficient(waves, spectrum);
    hw_expansion expansion = unknown_terms(waves, spectrum);
    hw_expansion_add(&expansion, 2, 1.5 * near_zone);
    hw_extrapolation fit = hw_extrapolate(waves->radii, energies, waves->radius_count, expansion);
    const double loss = find_damping(waves, spectrum, energies[0], fit.value);
    hw_extrapolate_undo_damping(&fit, waves->radii, energies, waves->radius_count, near_zone);
    fit.error = fmax(fit.error, loss);
    *damping += loss;
    return fit;
}

hw_infinity hw_infinity_from(const hw_waves *waves, const hw_burst *burst,
                             const hw_passage *passages, double cutoff) {
    hw_infinity infinity = {.paper_fit = fit_as_the_paper(waves, passages)};
    const parts p = find_parts(waves, burst, passages, cutoff, 1);
    fits f = {.quadrupole = fit_quadrupole(waves, p.quadrupole, &infinity.damping)};
    f.rest =
        fit_rest(waves, &passages[waves->radius_count - 1].spectrum, p.rest, &infinity.damping);
    infinity.energy = f.quadrupole.value + f.rest.value;
    infinity.quadrupole = f.quadrupole.value;
    infinity.fitted = f.rest.fitted;
    extrapolate_multipoles(&infinity, waves, passages, &f);
    extrapolate_momentum(&infinity, waves, passages);
    /* Noise fades outwards and pulls the fit down, which shows as a negative remainder. */
    infinity.extrapolation_error = f.quadrupole.error + fmax(f.rest.error, -infinity.remainder);
    infinity.integration_error = integration_error(waves, burst, passages, cutoff, &f);
    infinity.error = infinity.extrapolation_error + infinity.integration_error;
    free(f.quadrupole.weights);
    free(f.rest.weights);
    free(p.quadrupole);
    free(p.rest);
    return infinity;
}
