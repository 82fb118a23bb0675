/* A part that is forecast or measured counts only where it exceeds the others of its kind, since
 * each is meant as a bound on the same error. docs/errors.md states the rules. */
#include "analysis/budget.h"

#include "base/point.h"
#include "physics/tangherlini.h"

#include <math.h>

/* Where the settings are worse than planned, these times the excess of the energy's error are added
 * to the relative errors of the kick and of the ringdown. */
static const double kick_sensitivity = 2, ringdown_sensitivity = 0.2;

/* Nearly equal holes have a small kick, but an error like that of any pair. So the momentum is
 * taken to be at least this share of the energy, unless a symmetry makes it vanish. */
static const double typical_momentum = 0.05, rounding = 1e-10;

/* The frequency's relative error, over that of the remnant's horizon radius, and over what noise
 * adds to the energy's. */
static const double horizon_margin = 3, noise_sensitivity = 0.1;

/* What the modes of other m, or of the opposite sense, may leave in a spinning remnant's fit. */
static const double other_modes = 1e-3;

/* Kodama-Ishibashi's check speaks for the whole quadrupole if it sees at least this share of it. */
static const double least_axial_share = 0.1;

/* What arrives of frequencies that lost more than exp(-this) is noise. */
static const double most_loss = 3;

/* Noise up to this share of the energy does not show in a ringdown's fit, but biases it as much. */
static const double faint_noise = 1e-3;

/* What the settings add to the energy's relative error in a planned run. */
static double beyond_plan(const hw_analysis *analysis, double share) {
    return fmax(share - hw_forecast_planned_error(&analysis->options.forecast), 0);
}

static double forecast_error(const hw_analysis *analysis) {
    return hw_forecast_error(&analysis->options.forecast, analysis->waves->points);
}

static double forecast_excess(const hw_analysis *analysis) {
    return beyond_plan(analysis, forecast_error(analysis));
}

/* The trace of Omega' vanishes but for the grid's error. It is taken where the echoes of the
 * levels' edges add least to it. */
static double least_trace(const hw_analysis *analysis) {
    double trace = INFINITY;
    for (int r = 0; r < analysis->waves->radius_count; r++)
        trace = fmin(trace, analysis->spheres[r].trace);
    return trace;
}

static double imbalance(const hw_analysis *analysis) {
    return isnan(analysis->balance) ? 0 : fabs(analysis->balance);
}

/* The share of the energy that the dissipation took before the innermost sphere, from the spectrum
 * that arrives there. That matters for short waves, such as those of Bowen-York data. */
static double dissipated(const hw_analysis *analysis) {
    const hw_spectrum *spectrum = &analysis->spheres[0].spectrum;
    double arrived = 0, lost = 0;
    for (int k = 0; k < spectrum->count; k++) {
        const double loss = hw_path_loss(&analysis->options.forecast.path, k * spectrum->spacing);
        arrived += spectrum->density[k];
        lost += spectrum->density[k] * expm1(fmin(loss, most_loss));
    }
    return arrived > 0 ? lost / arrived : 0;
}

/* As a fraction of the energy. What is measured can be small by chance in a collision. */
static double grid_error(const hw_analysis *analysis) {
    return fmax(fmax(least_trace(analysis) + imbalance(analysis), analysis->dissipated),
                analysis->waves->mu > 0 ? forecast_error(analysis) : forecast_excess(analysis));
}

/* The most that an error in the amplitude changes an energy. */
static double effect_on(double energy, double amplitude_error) {
    return amplitude_error * (2 * sqrt(fmax(energy, 0)) + amplitude_error);
}

/* A weak multipole suffers from the errors of the whole wave, so all l above 2 get the same error
 * in their amplitude. The quadrupole is the total less those. */
static void budget_multipoles(hw_analysis *analysis, double share) {
    hw_infinity *infinity = &analysis->infinity;
    const double rest = fmax(infinity->energy - infinity->quadrupole, 0);
    const double common =
        sqrt(infinity->energy) * (share + sqrt(hw_forecast_mixing(&analysis->options.forecast)));
    const double fitted = sqrt(rest + infinity->rest_error) - sqrt(rest);
    for (int l = 2; l <= analysis->max_multipole; l++)
        infinity->multipole_errors[l] = l == 2
                                            ? infinity->error + effect_on(rest, common)
                                            : effect_on(infinity->multipoles[l], common + fitted);

    hw_kodama_ishibashi *master = &analysis->kodama_ishibashi;
    for (int l = 2; l <= master->max_multipole && analysis->has_kodama_ishibashi; l++)
        master->error[l] += l == 2 ? infinity->disagreement + infinity->grid_error +
                                         infinity->violation_error + effect_on(rest, common)
                                   : effect_on(master->energy[l], common);
}

static void budget_momentum(hw_analysis *analysis, double share) {
    hw_infinity *infinity = &analysis->infinity;
    const double relative = share + analysis->options.forecast.dispersion +
                            kick_sensitivity * forecast_excess(analysis);
    for (int axis = 0; axis < 3; axis++) {
        const double size = fabs(infinity->momentum[axis]);
        infinity->momentum_error[axis] +=
            size > rounding * infinity->energy
                ? relative * fmax(size, typical_momentum * infinity->energy)
                : size;
    }
}

/* It errs as the energy does. A shift of the centre adds the moment of the waves' momentum. */
static void budget_angular_momentum(hw_analysis *analysis) {
    const hw_infinity *infinity = &analysis->infinity;
    hw_angular_momentum *J = &analysis->angular_momentum;
    if (J->gross > 0)
        J->error += J->gross * infinity->error / infinity->energy +
                    analysis->options.forecast.offset * hw_length(infinity->momentum) *
                        hw_waves_energy_unit(analysis->waves);
}

/* What the remnant's a / r_h may be off by. */
static double spin_error(const hw_analysis *analysis) {
    const hw_waves *waves = analysis->waves;
    return fmax(hw_length(analysis->spin_balance), analysis->angular_momentum.error) *
           hw_spin_per_angular_momentum(waves->sphere->symmetry.dimensions, waves->mu);
}

/* The frequency's relative error over that of a / r_h. This bounds Kerr's l = m = 2, which grows
 * steeply towards the extremal spin. From D = 6 on there is no such limit. */
static double spin_sensitivity(const hw_analysis *analysis) {
    const int D = analysis->waves->sphere->symmetry.dimensions;
    const double of_limit = D > 5 ? 0 : fmin((D == 4 ? 2 : 1) * analysis->ringing.spin, 0.999);
    return fmax(3, 2 / sqrt(1 - of_limit * of_limit));
}

/* The data's own waves are the shorter ones, and take what the dissipation lost. */
static void budget_origins(hw_analysis *analysis, double share) {
    const hw_infinity *infinity = &analysis->infinity;
    hw_energy_part *early = &analysis->initial_waves, *merger = &analysis->merger_waves;
    merger->energy = infinity->energy - early->energy;
    merger->error = infinity->error - share * early->energy + early->error;
    early->error +=
        fmax(share * early->energy, fmin(analysis->dissipated * infinity->energy, early->energy));
}

/* Where two modes beat, the overtones go unfitted. Their bias then outlasts a stretch of starts, so
 * the fit sees only part of it. */
enum { BEATS_FROM_D = 9 };
static const double unseen_bias = 1.5;

/* A remnant of the wrong mass rings at the wrong frequency, and a fit can follow noise. */
static void budget_ringdown(hw_analysis *analysis, double share) {
    hw_ringdown *fit = &analysis->ringdown;
    const int D = analysis->waves->sphere->symmetry.dimensions;
    const double size = hypot(fit->real, fit->imaginary);
    const double noise =
        fmin(share, faint_noise) + noise_sensitivity * beyond_plan(analysis, share);
    const double least = size * fmax(horizon_margin * imbalance(analysis) / (D - 3), noise);
    double excess = size * ringdown_sensitivity *
                    (forecast_excess(analysis) + analysis->options.forecast.dispersion);
    excess += size * hw_forecast_drift_mixing(&analysis->options.forecast); /* Doppler's spread */
    if (analysis->ringing.spins)
        excess += size * (other_modes + spin_sensitivity(analysis) * spin_error(analysis));
    const double margin = D >= BEATS_FROM_D ? unseen_bias : 1;
    fit->real_error = fmax(margin * fit->real_error, least) + excess;
    fit->imaginary_error = fmax(margin * fit->imaginary_error, least) + excess;
}

/* The check sees only the harmonic that is axisymmetric about x. */
static double disagreement(const hw_analysis *analysis) {
    const double whole = analysis->infinity.quadrupole, axial = analysis->infinity.axial_quadrupole;
    const double difference = fabs(analysis->kodama_ishibashi.energy[2] - axial);
    return axial < whole ? difference / fmax(axial / whole, least_axial_share) : difference;
}

void hw_budget_complete(hw_analysis *analysis) {
    hw_infinity *infinity = &analysis->infinity;
    analysis->dissipated = dissipated(analysis);
    const double share = grid_error(analysis);
    /* That is mostly the error of the check, which is the noisier of the two. */
    if (analysis->has_kodama_ishibashi)
        infinity->disagreement = disagreement(analysis);
    infinity->grid_error = share * infinity->energy;
    infinity->coarse_error =
        beyond_plan(analysis, hw_forecast_grid_error(&analysis->options.forecast)) *
        infinity->energy;
    const double violation = analysis->options.forecast.violation;
    infinity->violation_error = violation * infinity->energy;
    infinity->error += infinity->grid_error + infinity->violation_error;
    /* The flux is quadratic in the gauge's noise, which its fit cannot see. */
    hw_landau_lifshitz *flux = &analysis->landau_lifshitz;
    flux->error = fmax(flux->error, fabs(flux->energy - infinity->energy)) + infinity->error;
    budget_origins(analysis, share);
    budget_multipoles(analysis, share + violation);
    budget_momentum(analysis, share + violation);
    budget_angular_momentum(analysis);
    if (analysis->has_ringdown)
        budget_ringdown(analysis, share);
}
