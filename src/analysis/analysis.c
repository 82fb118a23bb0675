#include "analysis/analysis.h"

#include "analysis/errors.h"
#include "analysis/notes.h"
#include "analysis/remnant_notes.h"
#include "base/memory.h"
#include "base/point.h"
#include "waves/energy.h"
#include "waves/harmonics.h"
#include "waves/news.h"

#include <math.h>

static const double light_speed_km_s = 299792.458;

/* The data's own waves are not given if their error is above both half their energy and this share
 * of the total. They then overlap the merger's. */
static const double most_overlap = 0.02;

/* Waves with less than this share of their gross angular momentum may have it from the grid. */
static const double least_turning = 0.01;

/* The merger's waves begin about this many horizon radii before the last search that finds no
 * common horizon. */
static const double burst_lead = 2;

/* What the modes of other m, or of the opposite sense, may leave in a spinning remnant's fit. */
static const double other_modes = 1e-3;

/* Kodama-Ishibashi's check speaks for the whole quadrupole if it sees at least this share of it. */
static const double least_axial_share = 0.1;

/* A perturbed hole's mode is not given if its error is above this share of its frequency. */
static const double most_mode_error = 0.2;

static const char *why_no_signal(const hw_waves *waves) {
    if (waves->radius_count == 0)
        return "There are no extraction spheres.";
    if (waves->omega.rows < 2)
        return "Omega' was recorded at fewer than two times.";
    for (size_t i = 0; i < (size_t)waves->omega.rows * (size_t)waves->omega.columns; i++)
        if (!(fabs(waves->omega.data[i]) < 1e50))
            return "Omega' has blown up.";
    return NULL;
}

static double before_merger(const hw_analysis_options *options) {
    return options->before_merger > 0 ? options->before_merger : NAN;
}

static void measure_radiation(hw_analysis *analysis) {
    const hw_analysis_options options = analysis->options;
    const hw_waves *waves = analysis->waves;
    const int resolved = (int)fmin(hw_highest_multipole(waves), HW_MAX_MULTIPOLE);
    analysis->max_multipole = (int)fmin(options.max_multipole, resolved);
    if (waves->sphere->symmetry.grid_dimensions == 1)
        hw_note(analysis, "A spherical spacetime has no waves.");
    else if (resolved < options.max_multipole)
        hw_note(analysis, "With extraction.points = %d, multipoles end at l = %d.", waves->points,
                resolved);
    analysis->spheres = HW_NEW(hw_radiation, waves->radius_count);
    /* The near field of fast holes hides the lull before the burst. The short noise of their long
     * way in carries hardly any energy, and is kept out of the trace. */
    const bool fast = options.source.superposed;
    const double lead =
        burst_lead * hw_horizon_radius(waves->sphere->symmetry.dimensions, waves->mu);
    const hw_radiation_options how = {analysis->max_multipole, options.cutoff, fast,
                                      fast ? before_merger(&options) - lead : -INFINITY};
    for (int r = 0; r < waves->radius_count; r++)
        hw_radiation_measure(&analysis->spheres[r], waves, r, &analysis->burst, how);
    hw_errors_of_waveforms(analysis);
}

/* The remnant has the energy and the momentum that the waves have left. */
static double remnant_momentum(const hw_analysis *analysis) {
    return hw_distance(analysis->options.velocity, analysis->infinity.momentum);
}

static double remnant_mass(const hw_analysis *analysis) {
    return sqrt(pow(1 - analysis->infinity.energy, 2) - pow(remnant_momentum(analysis), 2));
}

/* Boosts the waves' energy and momentum to the frame of the centre of mass. */
static void find_kick(hw_analysis *analysis) {
    const hw_infinity *infinity = &analysis->infinity;
    const double *V = analysis->options.velocity, Gamma = hw_lorentz_factor(V);
    const double along = hw_dot(V, infinity->momentum, 3);
    const double speed_per_momentum =
        light_speed_km_s / (1 / Gamma - Gamma * (infinity->energy - along));
    const double shift = Gamma * (Gamma / (Gamma + 1) * along - infinity->energy);
    for (int axis = 0; axis < 3; axis++) {
        analysis->kick[axis] =
            0 - speed_per_momentum * (infinity->momentum[axis] + shift * V[axis]);
        analysis->kick_error[axis] =
            speed_per_momentum * Gamma *
            (infinity->momentum_error[axis] + fabs(V[axis]) * infinity->error);
    }
    analysis->has_kick = true;
}

static hw_ringdown fit_waveform(const hw_analysis *analysis, int radius, const double *waveform,
                                int rows) {
    const hw_waves *waves = analysis->waves;
    const double step = hw_waves_step(waves); /* the data's own waves ring too, and are skipped */
    const int first =
        (int)fmax(fmin((analysis->burst.lull + waves->radii[radius]) / step, rows - 1), 0);
    hw_ringdown fit = hw_ringdown_fit(waveform + first, rows - first, step);
    fit.start += first * step;
    /* A gauge that still settles changes the sphere's clock. It also makes the amplitude drift,
     * which is not corrected. */
    const double clock = hw_observer_clock(waves, radius, waveform, fit.start);
    double drift = 0.5 * fabs(clock - 1) * fit.real;
    /* A remnant that spins rings for longer, and so its fit also feels the clock of later times. */
    if (analysis->ringing.spins)
        drift += fit.real *
                 (other_modes + fabs(clock - hw_observer_clock(waves, radius, waveform,
                                                               fit.start + 2 * M_PI / fit.real)));
    fit = hw_ringdown_scaled(fit, 1 / clock);
    fit.real_error += drift;
    fit.imaginary_error += drift;
    fit.start -= waves->radii[radius];
    return fit;
}

static hw_ringdown fit_sphere(const hw_analysis *analysis, int radius) {
    const hw_waves *waves = analysis->waves;
    if (waves->sphere->symmetry.grid_dimensions < 3)
        return fit_waveform(analysis, radius, analysis->spheres[radius].waveforms[2][HW_PLUS].omega,
                            waves->omega.rows);
    const hw_ringing_waveforms w =
        hw_ringing_on(waves, radius, &analysis->burst, &analysis->ringing);
    hw_ringdown fit = fit_waveform(analysis, radius, w.parts[0], w.rows);
    if (w.count == 2)
        fit = hw_ringdown_between(fit, fit_waveform(analysis, radius, w.parts[1], w.rows));
    free(w.parts[0]);
    free(w.parts[1]);
    return fit;
}

/* Without a horizon, the remnant has what the waves have left. If not even the ADM angular momentum
 * is known, waves that carry some show the axis, and that there is a spin. */
static void choose_ringing(hw_analysis *analysis) {
    const hw_analysis_options *o = &analysis->options;
    const bool turns = hw_length(analysis->angular_momentum.value) >
                       least_turning * analysis->angular_momentum.gross;
    double spin[3];
    for (int axis = 0; axis < 3; axis++) {
        const double radiated = analysis->angular_momentum.value[axis];
        spin[axis] = o->remnant.angular_momentum[axis];
        if (isnan(spin[axis]))
            spin[axis] = o->adm_angular_momentum[axis] - radiated;
        if (isnan(spin[axis]))
            spin[axis] = turns ? radiated / analysis->infinity.energy : 0;
        spin[axis] *= hw_spin_per_angular_momentum(analysis->waves->sphere->symmetry.dimensions,
                                                   analysis->waves->mu);
    }
    analysis->ringing = hw_ringing_choose(analysis->waves, &analysis->burst, spin);
}

static void find_ringdown(hw_analysis *analysis) {
    const hw_waves *waves = analysis->waves;
    const double radius =
        hw_horizon_radius(waves->sphere->symmetry.dimensions, waves->mu * remnant_mass(analysis));
    if (waves->sphere->symmetry.grid_dimensions == 3)
        choose_ringing(analysis);
    hw_ringdown *fits = HW_NEW(hw_ringdown, waves->radius_count);
    for (int r = 0; r < waves->radius_count; r++)
        fits[r] = fit_sphere(analysis, r);
    const hw_ringdown best = hw_ringdown_combine(fits, waves->radius_count);
    free(fits);
    analysis->has_ringdown = !isnan(best.real);
    analysis->ringdown = hw_ringdown_scaled(best, radius);
}

static void find_angular_momentum(hw_analysis *analysis) {
    const hw_analysis_options *o = &analysis->options;
    analysis->angular_momentum = hw_angular_momentum_from(
        analysis->waves, &analysis->burst, analysis->spheres, analysis->max_multipole, o->cutoff);
    for (int axis = 0; axis < 3; axis++)
        analysis->spin_balance[axis] = o->remnant.angular_momentum[axis] +
                                       analysis->angular_momentum.value[axis] -
                                       o->adm_angular_momentum[axis];
}

/* The check sees only the harmonic that is axisymmetric about x. */
static double disagreement(const hw_analysis *analysis) {
    const double whole = analysis->infinity.quadrupole, axial = analysis->infinity.axial_quadrupole;
    const double difference = fabs(analysis->kodama_ishibashi.energy[2] - axial);
    return axial < whole ? difference / fmax(axial / whole, least_axial_share) : difference;
}

static void find_totals(hw_analysis *analysis) {
    const hw_waves *waves = analysis->waves;
    const hw_analysis_options *options = &analysis->options;
    analysis->infinity =
        hw_infinity_from(waves, &analysis->burst, analysis->spheres, options->cutoff);
    const double energy = analysis->infinity.energy;
    const bool disperses = waves->mu == 0 || (waves->size > 0 && isnan(options->merger_time));
    if (!(energy >= 0 && (energy < 1 || disperses))) {
        hw_note(analysis, "The energies on the spheres have no physical limit.");
        return;
    }
    const bool multipoles = analysis->max_multipole >= 2 && hw_allows_multipoles(&options->source);
    analysis->balance = options->remnant.mass > 0
                            ? hypot(options->remnant.mass, remnant_momentum(analysis)) + energy - 1
                        : disperses && waves->mu > 0 ? energy - 1
                                                     : NAN;
    if (isfinite(analysis->burst.lull))
        analysis->initial_waves =
            hw_infinity_before_lull(waves, &analysis->burst, analysis->spheres, options->cutoff);
    analysis->merger_waves.energy = energy - analysis->initial_waves.energy;
    analysis->has_kodama_ishibashi = hw_kodama_ishibashi_measure(
        &analysis->kodama_ishibashi, waves, &analysis->burst, analysis->max_multipole);
    if (analysis->has_kodama_ishibashi)
        analysis->infinity.disagreement = disagreement(analysis);
    analysis->landau_lifshitz = hw_landau_lifshitz_from(waves, &analysis->burst, &options->source);
    analysis->has_angular_momentum = multipoles || waves->sphere->symmetry.grid_dimensions < 3;
    if (analysis->has_angular_momentum)
        find_angular_momentum(analysis);
    if (!disperses && multipoles)
        find_ringdown(analysis);
    hw_errors_of_totals(analysis);

    /* A number whose error is as large as itself would only mislead. */
    analysis->has_infinity = analysis->infinity.error < energy || energy == 0;
    analysis->has_multipoles = analysis->has_infinity && multipoles;
    analysis->has_kodama_ishibashi &= analysis->has_multipoles;
    analysis->has_angular_momentum &= analysis->has_infinity;
    analysis->has_ringdown &= analysis->has_infinity;
    analysis->has_landau_lifshitz = analysis->has_infinity && analysis->landau_lifshitz.error <
                                                                  analysis->landau_lifshitz.energy;
    analysis->has_initial_waves =
        analysis->has_infinity && isfinite(analysis->burst.lull) &&
        analysis->initial_waves.error <
            fmax(most_overlap * energy, analysis->initial_waves.energy / 2);
    if (!analysis->has_infinity) {
        hw_note_withheld(analysis);
        return;
    }
    if (!disperses)
        find_kick(analysis);
    if (analysis->has_multipoles && waves->sphere->symmetry.dimensions == 4)
        analysis->asymptotic = hw_asymptotic_of(analysis);
    hw_note_doubts(analysis);
}

static void find_instability(hw_analysis *analysis) {
    const hw_seed *seed = &analysis->options.source.seed;
    const hw_steady_mode *result = &analysis->instability.result;
    analysis->instability =
        hw_instability_of(analysis->waves, seed, analysis->options.horizon_mode);
    hw_errors_of_instability(analysis);
    analysis->has_instability = result->error < most_mode_error * fabs(result->frequency);
    hw_note_instability(analysis);
}

static void judge_eccentricity(hw_analysis *analysis) {
    const hw_eccentricity *own = &analysis->options.eccentricity;
    const hw_analysis *other = analysis->options.companion;
    char *obstacle = hw_eccentricity_obstacle(own);
    if (obstacle)
        hw_note(analysis, "%s", obstacle);
    free(obstacle);
    if (own->verdict != HW_ORBIT_MEASURED)
        return;
    analysis->eccentricity_error = own->error;
    if (other && other->options.eccentricity.verdict == HW_ORBIT_MEASURED)
        analysis->eccentricity_error +=
            hw_grid_error(analysis, cabs(own->vector - other->options.eccentricity.vector));
    else
        hw_note(analysis, "No companion run gives an eccentricity, so its error is only the fit's. "
                          "It is that of the orbit on this grid, and a finer one may change it.");
}

static void analyse_waves(hw_analysis *analysis) {
    const hw_analysis_options *options = &analysis->options;
    const char *obstacle = why_no_signal(analysis->waves);
    if (obstacle) {
        hw_note(analysis, "%s%s", obstacle,
                options->source.periodic && analysis->waves->radius_count == 0
                    ? " With a period, none could surround the sources alone."
                    : "");
        return;
    }
    measure_radiation(analysis);
    const hw_completion completion = hw_completion_of(analysis->waves, &analysis->burst,
                                                      analysis->spheres, options->merger_time);
    if (options->escape_time > 0 && options->escape_time < analysis->burst.end)
        return;
    if (options->source.periodic)
        hw_note(analysis, "With a period, the waves of the sources' copies cross the spheres too, "
                          "so no results at infinity are given.");
    else if (completion == HW_WAVES_COMPLETE)
        find_totals(analysis);
    else
        hw_note_incomplete(analysis, completion);
}

hw_analysis *hw_analysis_create(const hw_waves *waves, hw_analysis_options options) {
    hw_analysis *analysis = HW_NEW(hw_analysis, 1);
    analysis->waves = waves;
    analysis->options = options;
    analysis->balance = NAN;
    for (int axis = 0; axis < 3; axis++)
        analysis->spin_balance[axis] = NAN;
    analysis->ringdown.real = analysis->ringdown.imaginary = NAN;
    analysis->instability.result = HW_NO_MODE;
    analysis->burst = hw_news_burst(waves, before_merger(&options));
    analysis->energy = hw_energy_drift_free(waves, options.cutoff, &analysis->burst);
    analysis->energy_plain = hw_energy_plain(waves);
    if (waves->mu == 0)
        hw_note(analysis, "Without holes, energies are absolute (G = 1), and there is no remnant "
                          "to recoil or ring.");
    if (options.held_back && !options.string.sought)
        hw_note(analysis,
                "From t = %g on, the solution asked for a finer level than grid.max_levels%s "
                "allowed, so it is not resolved everywhere. Raise that key, and run again.",
                options.held_back_time,
                options.source.replays ? " or the boxes of grid.replay" : "");
    if (options.escape_time > 0)
        hw_note_escape(analysis);
    if (!options.string.sought)
        hw_note_horizon(analysis);
    if (options.exposed)
        hw_note(analysis,
                "At t = %g the viscosity or the flattening acted outside every apparent horizon, "
                "where it breaks Einstein's equations. damping.dat says how strongly. To test the "
                "results, run again with less of both.",
                options.exposure_time);
    if (options.string.sought)
        hw_analyse_string(analysis);
    else if (options.source.seed.amplitude > 0 && !options.source.periodic)
        find_instability(analysis);
    analyse_waves(analysis);
    judge_eccentricity(analysis);
    hw_errors_of_horizon(analysis);
    hw_note_balance(analysis);
    hw_note_companion(analysis);
    hw_note_advice(analysis);
    return analysis;
}

void hw_analysis_destroy(hw_analysis *analysis) {
    for (int r = 0; r < analysis->waves->radius_count && analysis->spheres; r++)
        hw_radiation_destroy(&analysis->spheres[r]);
    for (int i = 0; i < analysis->note_count; i++)
        free(analysis->notes[i]);
    hw_series_destroy(&analysis->energy);
    hw_series_destroy(&analysis->energy_plain);
    hw_infinity_destroy(&analysis->infinity);
    free(analysis->asymptotic.values);
    hw_kodama_ishibashi_destroy(&analysis->kodama_ishibashi);
    free(analysis->landau_lifshitz.spheres);
    free(analysis->spheres);
    free(analysis);
}
