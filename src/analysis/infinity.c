/* Two things make a sphere of radius r differ from infinity. The mass blueshifts the waves and
 * stretches the sphere, by a known factor that is divided out. And the sphere is only a few
 * wavelengths away: in flat space it sees a quadrupole's spectrum times
 *     1 - (D/2) / (omega r)^2 + O(1/r^4).
 * That effect is fitted. The formula serves only to size the terms and to check the fit. */
#include "analysis/infinity.h"

#include "analysis/least_squares.h"
#include "analysis/news.h"
#include "base/memory.h"

#include <math.h>

/* The share of the mass's effect that a gauge may add, by moving away from isotropic coordinates
 * and static observers. */
static const double gauge_share = 0.1;

/* The cutoff's effect is measured by changing it by this factor either way. */
static const double cutoff_factor = 1.25;

/* E(r) / E(infinity) for short waves on Tangherlini's metric, at isotropic radius r: (r/R)^(D-2)
 * for the areal radius R, times lapse^-4 for the static observer's two time derivatives, squared.
 */
static double mass_factor(const hw_waves *waves, double r) {
    const int D = waves->sphere->symmetry.dimensions;
    const double m = waves->mu / (4 * pow(r, D - 3));
    return pow(1 + m, -2.0 * (D - 2) / (D - 3)) * pow((1 + m) / (1 - m), 4);
}

/* Returns the values at each radius with that factor divided out, in place. */
static double *without_mass(const hw_waves *waves, double *values) {
    for (int r = 0; r < waves->radius_count; r++)
        values[r] /= mass_factor(waves, waves->radii[r]);
    return values;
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
    hw_expansion_add(&expansion, D - 3, gauge_share * waves->mu);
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

/* The energy at infinity with other cutoffs: `factor` times the passages', or automatic for 0. */
static double energy_with_cutoff(const hw_waves *waves, const hw_burst *burst,
                                 const hw_passage *passages, const double *weights, double factor) {
    double energy = 0;
    for (int r = 0; r < waves->radius_count; r++) {
        hw_signal news =
            hw_news(waves, r, hw_news_cutoff(waves, r, factor * passages[r].cutoff), burst);
        energy += weights[r] * hw_signal_energy(&news) / mass_factor(waves, waves->radii[r]);
        free(news.data);
    }
    return energy / hw_waves_energy_unit(waves);
}

/* The cutoff's effect, plus the energy after the burst's end. Ringing at least halves in half a
 * period, so that is less than the last power kept up for a third of one. */
static double integration_error(const hw_waves *waves, const hw_burst *burst,
                                const hw_passage *passages, const hw_extrapolation *fit) {
    const double factors[] = {cutoff_factor, 1 / cutoff_factor, 0};
    double change = 0;
    for (int i = 0; i < HW_LENGTH(factors); i++)
        change =
            fmax(change, fabs(energy_with_cutoff(waves, burst, passages, fit->weights, factors[i]) -
                              fit->value));
    double tail = 0;
    for (int r = 0; r < waves->radius_count; r++)
        tail += fabs(fit->weights[r]) * passages[r].tail.power;
    return change + tail * burst->period / 3;
}

/* The total's weights serve each multipole too, so that the parts add up. */
static void extrapolate_multipoles(hw_infinity *infinity, const hw_waves *waves,
                                   const hw_passage *passages, const double *weights) {
    double *values = HW_NEW(double, waves->radius_count);
    infinity->remainder = infinity->energy;
    for (int l = 2; l <= HW_MAX_MULTIPOLE; l++) {
        for (int r = 0; r < waves->radius_count; r++)
            values[r] = passages[r].multipoles[l];
        const double energy = hw_dot(weights, without_mass(waves, values), waves->radius_count);
        infinity->multipoles[l] = fmax(0, energy); /* noise can extrapolate to less */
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
            hw_extrapolate(waves->radii, without_mass(waves, values), count,
                           momentum_expansion(waves, &passages[count - 1].spectrum));
        infinity->momentum[axis] = fit.value;
        infinity->momentum_error[axis] = fit.error;
        free(fit.weights);
    }
    free(values);
}

hw_infinity hw_infinity_from(const hw_waves *waves, const hw_burst *burst,
                             const hw_passage *passages) {
    const int count = waves->radius_count;
    double *energies = HW_NEW(double, count);
    for (int r = 0; r < count; r++)
        energies[r] = passages[r].energy;
    hw_infinity infinity = {.paper_fit =
                                hw_extrapolate_with_power(waves->radii, energies, count, 1)};
    const hw_spectrum *spectrum = &passages[count - 1].spectrum;
    hw_expansion expansion = unknown_terms(waves, spectrum);
    hw_expansion_add(&expansion, 2, 1.5 * near_zone_coefficient(waves, spectrum));
    hw_extrapolation fit =
        hw_extrapolate(waves->radii, without_mass(waves, energies), count, expansion);
    infinity.damping = find_damping(waves, spectrum, energies[0], fit.value);
    hw_extrapolate_undo_damping(&fit, waves->radii, energies, count,
                                near_zone_coefficient(waves, spectrum));
    infinity.energy = fit.value;
    infinity.fitted = fit.fitted;
    infinity.extrapolation_error = fmax(fit.error, infinity.damping);
    infinity.integration_error = integration_error(waves, burst, passages, &fit);
    infinity.error = infinity.extrapolation_error + infinity.integration_error;
    extrapolate_multipoles(&infinity, waves, passages, fit.weights);
    extrapolate_momentum(&infinity, waves, passages);
    free(fit.weights);
    free(energies);
    return infinity;
}
