#include "analysis/analysis.h"

#include "analysis/completion.h"
#include "analysis/energy.h"
#include "analysis/harmonics.h"
#include "analysis/news.h"
#include "base/memory.h"

#include <math.h>

static const double light_speed_km_s = 299792.458;

/* A share of the energy above which the user hears of what the results leave out. */
static const double notable = 0.01;

/* A trace above this share of Omega' is a sign of too coarse a grid. */
static const double coarse_trace = 0.05;

/* Both signs of the grid's error can be small by chance, so a collision never claims less. */
static const double least_grid_error = 0.002;

/* Takes over the string. */
static void add_note(hw_analysis *analysis, char *note) {
    analysis->notes[analysis->note_count++] = note;
}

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

static void measure_radiation(hw_analysis *analysis, hw_analysis_options options) {
    const hw_waves *waves = analysis->waves;
    const int resolved = (int)fmin(hw_highest_multipole(waves), HW_MAX_MULTIPOLE);
    analysis->max_multipole = (int)fmin(options.max_multipole, resolved);
    if (waves->sphere->symmetry.grid_dimensions == 1)
        add_note(analysis, hw_format("A spherical spacetime has no waves."));
    else if (resolved < options.max_multipole)
        add_note(analysis, hw_format("With extraction.points = %d, multipoles end at l = %d.",
                                     waves->points, resolved));
    analysis->burst = hw_news_burst(waves);
    analysis->spheres = HW_NEW(hw_radiation, waves->radius_count);
    for (int r = 0; r < waves->radius_count; r++)
        hw_radiation_measure(&analysis->spheres[r], waves, r, &analysis->burst,
                             analysis->max_multipole, options.cutoff);
}

static void note_doubts(hw_analysis *analysis) {
    const hw_infinity *infinity = &analysis->infinity;
    const hw_radiation *outermost = &analysis->spheres[analysis->waves->radius_count - 1];
    if (outermost->trace > coarse_trace && infinity->energy > 0)
        add_note(analysis, hw_format("The trace of Omega', which should vanish, is %.2g%% of it: "
                                     "the grid's error may be large. Try a higher grid.resolution.",
                                     100 * outermost->trace));
    if (infinity->damping > notable / 2 * infinity->energy)
        add_note(analysis, hw_format("The waves lose at least %.2g%% of their energy among the "
                                     "spheres: the grid is too coarse there.",
                                     100 * infinity->damping / infinity->energy));
    if (analysis->waves->radius_count == 1 && infinity->energy > 0)
        add_note(analysis, hw_format("With one sphere nothing checks the energy at infinity, and "
                                     "its error may be too small."));
    if (infinity->remainder > notable * infinity->energy)
        add_note(analysis,
                 hw_format("%.3g%% of the energy is in none of the multipoles, which are those "
                           "axisymmetric about x up to l = %d.",
                           100 * infinity->remainder / infinity->energy, analysis->max_multipole));
    if (outermost->energy_discarded > notable * outermost->energy)
        add_note(analysis, hw_format("Signal outside the main burst, with %.3g%% as much energy as "
                                     "was counted, is taken for noise or echoes and left out.",
                                     100 * outermost->energy_discarded / outermost->energy));
}

/* The remnant has the mass that is left, and the opposite of the waves' momentum. */
static void find_kick(hw_analysis *analysis) {
    const double speed_per_momentum = light_speed_km_s / (1 - analysis->infinity.energy);
    for (int axis = 0; axis < 3; axis++) {
        analysis->kick[axis] = 0 - speed_per_momentum * analysis->infinity.momentum[axis];
        analysis->kick_error[axis] = speed_per_momentum * analysis->infinity.momentum_error[axis];
    }
    analysis->has_kick = true;
}

static hw_ringdown fit_sphere(const hw_analysis *analysis, int radius) {
    const hw_waves *waves = analysis->waves;
    const double *waveform = analysis->spheres[radius].waveforms[2][HW_PLUS].omega;
    hw_ringdown fit = hw_ringdown_fit(waveform, waves->omega.rows, hw_waves_step(waves));
    /* A gauge that still settles changes the sphere's clock. It also makes the amplitude drift,
     * which is not corrected. */
    const double clock = hw_observer_clock(waves, radius, waveform, fit.start);
    const double drift = 0.5 * fabs(clock - 1) * fit.real;
    fit = hw_ringdown_scaled(fit, 1 / clock);
    fit.real_error += drift;
    fit.imaginary_error += drift;
    fit.start -= waves->radii[radius];
    return fit;
}

static void find_ringdown(hw_analysis *analysis) {
    const hw_waves *waves = analysis->waves;
    const double radius = hw_horizon_radius(waves->sphere->symmetry.dimensions,
                                            waves->mu * (1 - analysis->infinity.energy));
    hw_ringdown *fits = HW_NEW(hw_ringdown, waves->radius_count);
    for (int r = 0; r < waves->radius_count; r++)
        fits[r] = fit_sphere(analysis, r);
    const hw_ringdown best = hw_ringdown_combine(fits, waves->radius_count);
    free(fits);
    analysis->has_ringdown = !isnan(best.real);
    analysis->ringdown = hw_ringdown_scaled(best, radius);
    if (!analysis->has_ringdown)
        add_note(analysis, hw_format("The l = 2 waveform gives no steady ringdown frequency: it is "
                                     "too short, too noisy or not one damped mode."));
}

/* The two methods feel the constraints' violation differently, so their difference measures it. */
static void find_second_opinion(hw_analysis *analysis) {
    analysis->has_kodama_ishibashi = hw_kodama_ishibashi_measure(
        &analysis->kodama_ishibashi, analysis->waves, &analysis->burst, analysis->max_multipole);
    if (!analysis->has_kodama_ishibashi)
        return;
    hw_infinity *weyl = &analysis->infinity;
    weyl->disagreement = fabs(analysis->kodama_ishibashi.energy[2] - weyl->quadrupole);
    weyl->error += weyl->disagreement;
    if (weyl->disagreement > notable / 2 * weyl->energy && weyl->energy > 0)
        add_note(analysis,
                 hw_format("Omega' and the Kodama-Ishibashi master function differ on l = 2 "
                           "by %.2g%% of the energy: try a higher grid.resolution.",
                           100 * weyl->disagreement / weyl->energy));
}

/* Two things vanish but for the grid's error: the trace of Omega', and the energy balance. The
 * first is taken where the echoes of the levels' edges add least to it. */
static void estimate_grid_error(hw_analysis *analysis, double remnant_mass) {
    hw_infinity *infinity = &analysis->infinity;
    double trace = INFINITY;
    for (int r = 0; r < analysis->waves->radius_count; r++)
        trace = fmin(trace, analysis->spheres[r].trace);
    analysis->balance = remnant_mass > 0 ? remnant_mass + infinity->energy - 1 : NAN;
    const double share = fmax(trace + (remnant_mass > 0 ? fabs(analysis->balance) : 0),
                              analysis->waves->mu > 0 ? least_grid_error : 0);
    infinity->grid_error = share * infinity->energy;
    infinity->error += infinity->grid_error;
    for (int axis = 0; axis < 3; axis++)
        infinity->momentum_error[axis] += share * fabs(infinity->momentum[axis]);
}

static void find_totals(hw_analysis *analysis, hw_analysis_options options) {
    const hw_waves *waves = analysis->waves;
    analysis->infinity =
        hw_infinity_from(waves, &analysis->burst, analysis->spheres, options.cutoff);
    const double energy = analysis->infinity.energy;
    if (!(energy >= 0 && (energy < 1 || waves->mu == 0))) {
        add_note(analysis, hw_format("The energies on the spheres have no physical limit."));
        return;
    }
    analysis->has_infinity = true;
    note_doubts(analysis);
    find_second_opinion(analysis);
    estimate_grid_error(analysis, options.remnant_mass);
    if (waves->mu > 0)
        find_kick(analysis);
    if (waves->mu > 0 && analysis->max_multipole >= 2)
        find_ringdown(analysis);
}

hw_analysis *hw_analysis_create(const hw_waves *waves, hw_analysis_options options) {
    hw_analysis *analysis = HW_NEW(hw_analysis, 1);
    analysis->waves = waves;
    analysis->energy = hw_energy_drift_free(waves, options.cutoff);
    analysis->energy_plain = hw_energy_plain(waves);
    if (waves->mu == 0)
        add_note(analysis, hw_format("Without holes, energies are absolute (G = 1), and there is "
                                     "no remnant to recoil or ring."));
    const char *obstacle = why_no_signal(waves);
    if (!obstacle) {
        measure_radiation(analysis, options);
        obstacle =
            hw_why_incomplete(waves, &analysis->burst, analysis->spheres, options.merger_time);
    }
    if (obstacle)
        add_note(analysis, hw_format("%s", obstacle));
    else
        find_totals(analysis, options);
    return analysis;
}

void hw_analysis_destroy(hw_analysis *analysis) {
    for (int r = 0; r < analysis->waves->radius_count && analysis->spheres; r++)
        hw_radiation_destroy(&analysis->spheres[r]);
    for (int i = 0; i < analysis->note_count; i++)
        free(analysis->notes[i]);
    hw_series_destroy(&analysis->energy);
    hw_series_destroy(&analysis->energy_plain);
    hw_kodama_ishibashi_destroy(&analysis->kodama_ishibashi);
    free(analysis->spheres);
    free(analysis);
}
