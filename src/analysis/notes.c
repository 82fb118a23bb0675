#include "analysis/notes.h"

#include "base/memory.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* A share of the energy above which the user hears of an error, or of what the results omit. */
static const double notable = 0.01;

/* A trace above this share of Omega' is a sign of noise or of too coarse a grid. */
static const double large_trace = 0.05;

static const char *const withheld = "so no results at infinity are given";

void hw_note(hw_analysis *analysis, const char *format, ...) {
    if (analysis->note_count == HW_MAX_NOTES)
        return;
    char note[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    analysis->notes[analysis->note_count++] = hw_format("%s", note);
}

static bool is_coarse(const hw_forecast *forecast) {
    return hw_forecast_grid_error(forecast) > notable;
}

static void note_coarse(hw_analysis *analysis, const char *effect) {
    const hw_forecast *forecast = &analysis->options.forecast;
    hw_note(analysis, "The grid is %.2g times too coarse, %s. Use grid.resolution = %g or more.",
            forecast->coarseness, effect, forecast->planned_resolution);
}

static const char *cure_for_noise(const hw_analysis *analysis) {
    return analysis->options.forecast.noisy_gauge
               ? "the default gauge, or a much higher grid.resolution"
               : "a higher grid.resolution";
}

static void note_failure(hw_analysis *analysis) {
    const hw_forecast *forecast = &analysis->options.forecast;
    hw_note(analysis, "The evolution failed before all the waves had passed.%s",
            forecast->fragile_gauge ? " Its gauge is known to fail: try the default one." : "");
    if (forecast->too_fast)
        hw_note(analysis, "The holes are faster than any that are known to run in this D.");
}

void hw_note_incomplete(hw_analysis *analysis, hw_completion completion) {
    static const char *const causes[] = {
        [HW_WAVES_STILL_PASSING] = "The waves have not yet passed the outermost sphere",
        [HW_WAVES_NOT_QUIET] = "The signal has not died away on every sphere",
        [HW_WAVES_WITHOUT_MERGER] = "No horizon around all the holes is known, and the waves do "
                                    "not prove that they have merged"};
    if (analysis->options.status == HW_EVOLUTION_FAILED) {
        note_failure(analysis);
        return;
    }
    if (analysis->options.outcome == HW_SCATTERING) {
        hw_note(analysis, "The holes scatter, and would cross the spheres, %s.", withheld);
        return;
    }
    if (analysis->options.forecast.seed.amplitude > 0 && analysis->options.status == HW_OK) {
        hw_note(analysis, "The hole has not stopped radiating, %s.", withheld);
        return;
    }
    if (!hw_forecast_is_calibrated(&analysis->options.forecast)) {
        hw_note(analysis, "%s.", causes[completion]);
        note_coarse(analysis, withheld); /* however long the run goes on */
        return;
    }
    if (analysis->options.status == HW_STOPPED) {
        hw_note(analysis, "%s. The run stopped before time.end: continue it with --restart.",
                causes[completion]);
        return;
    }
    if (is_coarse(&analysis->options.forecast))
        note_coarse(analysis, "which adds noise and can delay the merger beyond the planned end");
    if (completion == HW_WAVES_NOT_QUIET)
        hw_note(analysis,
                "%s: either time.end is too early, or the signal is mostly noise, which "
                "needs %s.",
                causes[completion], cure_for_noise(analysis));
    else if (completion == HW_WAVES_WITHOUT_MERGER && analysis->options.forecast.coarseness > 0 &&
             analysis->options.forecast.search_interval == 0)
        hw_note(analysis, "%s. Run again, without horizons.every = 0.", causes[completion]);
    else
        hw_note(analysis, "%s. Continue the run with --restart and a later time.end.",
                causes[completion]);
}

void hw_note_instability(hw_analysis *analysis) {
    const hw_instability *found = &analysis->instability;
    if (isnan(found->result.error))
        hw_note(analysis, "The perturbed m shows no steady mode. That takes about four periods of "
                          "the waves or of the horizon, with a seed that stands out of the noise.");
    else if (!analysis->has_instability)
        hw_note(analysis, "The error of the perturbed mode is too large for it to be given. Use a "
                          "smaller perturbation.amplitude, or a higher grid.resolution.");
    else if (isnan(found->waves.error) || isnan(found->horizon.error))
        hw_note(analysis, "The %s no steady mode, so nothing checks the one that is given.",
                isnan(found->waves.error) ? "waves give" : "horizon's shape gives");
}

void hw_note_escape(hw_analysis *analysis) {
    const bool early = analysis->options.escape_time < analysis->burst.end;
    hw_note(analysis, "At t = %g a hole left the level that resolves it, %s.%s",
            analysis->options.escape_time,
            early && analysis->waves->radius_count > 0 ? withheld
                                                       : "so its later horizons are inaccurate",
            analysis->options.held_back
                ? ""
                : " Use grid.boxes that hold its path, which is in punctures.dat.");
}

static void note_points(hw_analysis *analysis, const char *effect) {
    hw_note(analysis,
            "With extraction.points = %d the integrals over the spheres are rough, %s. "
            "Use at least %d.",
            analysis->waves->points, effect,
            hw_forecast_enough_points(&analysis->options.forecast));
}

static void note_close(hw_analysis *analysis, const char *effect) {
    hw_note(analysis,
            "The superposed holes start so close that they break the constraints, %s. "
            "`hyperweyl check` names a distance that would do.",
            effect);
}

void hw_note_withheld(hw_analysis *analysis) {
    const hw_forecast *forecast = &analysis->options.forecast;
    const hw_infinity *infinity = &analysis->infinity;
    if (hw_forecast_aliasing(forecast, analysis->waves->points) > 0.25)
        note_points(analysis, withheld);
    else if (hw_forecast_grid_error(forecast) > 0.25)
        note_coarse(analysis, withheld);
    else if (forecast->violation > 0.25)
        note_close(analysis, withheld);
    else if (analysis->dissipated > 0.25)
        hw_note(analysis,
                "The grid damps much of the waves before they reach the spheres, %s. Use "
                "a higher grid.resolution, or smaller extraction.radii.",
                withheld);
    else if (infinity->grid_error > 0.25 * infinity->error && forecast->closeness < 2)
        hw_note(analysis, "The waves are mostly noise, %s. Try %s.", withheld,
                cure_for_noise(analysis));
    else
        hw_note(analysis,
                "The spheres' energies do not fix a limit at infinite radius, %s. Use "
                "larger extraction.radii, and several of them.",
                withheld);
}

static void note_settings(hw_analysis *analysis) {
    const hw_forecast *forecast = &analysis->options.forecast;
    if (forecast->coarseness == 0 && analysis->waves->mu > 0)
        hw_note(analysis,
                "Without a valid parameters.cfg, the errors assume that the grid and "
                "the spheres' centre were as planned, and that the holes were not boosted.");
    if (is_coarse(forecast))
        note_coarse(analysis, "which widens every error");
    if (hw_forecast_aliasing(forecast, analysis->waves->points) > notable)
        note_points(analysis, "which widens every error");
    if (hw_forecast_near_zone(forecast) > notable)
        hw_note(analysis,
                "All the spheres are in the near zone, which widens every error. Use "
                "extraction.radii that are at least %.2g times as large.",
                forecast->closeness);
    if (forecast->too_fast)
        hw_note(analysis, "The errors have not been tested at this speed. Measure them with "
                          "scripts/convergence.");
    if (forecast->too_close)
        note_close(analysis, "which widens every error");
    if (hw_forecast_drift_mixing(forecast) > notable)
        hw_note(analysis,
                "The centre of mass moves at %.3g, which mixes the multipoles%s. To avoid that, "
                "choose velocities with no total momentum.",
                forecast->drift,
                analysis->has_multipoles ? "" : ", so neither they nor the ringdown are given");
    if (forecast->speed > 0 && !analysis->has_initial_waves)
        hw_note(analysis, "No lull is known between the initial data's own waves and the merger's, "
                          "so the energy holds both. That takes just two holes, which "
                          "start further apart.");
    if (hw_forecast_offset_mixing(forecast) > notable)
        hw_note(analysis,
                "The spheres' centre is %.3g from the centre of mass, which mixes the "
                "multipoles%s. Use extraction.centre = [%g, %g, %g].",
                forecast->offset,
                analysis->has_multipoles ? "" : ", so neither they nor the ringdown are given",
                forecast->centre_of_mass[0], forecast->centre_of_mass[1],
                forecast->centre_of_mass[2]);
    if (analysis->waves->radius_count == 1)
        hw_note(analysis, "With one sphere nothing checks the energy at infinity.");
}

static void note_noise(hw_analysis *analysis) {
    const hw_infinity *infinity = &analysis->infinity;
    const hw_radiation *outermost = &analysis->spheres[analysis->waves->radius_count - 1];
    if (outermost->trace > large_trace)
        hw_note(analysis,
                "The trace of Omega', which should vanish, is %.2g%% of it: the grid's "
                "error may be large. Try %s.",
                100 * outermost->trace, cure_for_noise(analysis));
    if (analysis->dissipated > notable)
        hw_note(analysis,
                "Some of the waves are too short for the grid, which may have damped %.2g%% of the "
                "energy before the innermost sphere. Use a higher grid.resolution.",
                100 * analysis->dissipated);
    if (infinity->damping > notable / 2 * infinity->energy)
        hw_note(analysis,
                "The waves lose at least %.2g%% of their energy among the spheres: the "
                "grid is too coarse there.",
                100 * infinity->damping / infinity->energy);
    if (analysis->has_multipoles && infinity->remainder > notable * infinity->energy)
        hw_note(analysis, "%.3g%% of the energy is in none of the multipoles, which %s l = %d.",
                100 * infinity->remainder / infinity->energy,
                analysis->waves->sphere->symmetry.grid_dimensions == 3
                    ? "end at"
                    : "are those axisymmetric about x up to",
                analysis->max_multipole);
    if (outermost->energy_discarded > notable * outermost->energy)
        hw_note(analysis,
                "Signal outside the main burst, with %.3g%% as much energy as was "
                "counted, is taken for noise or echoes and left out.",
                100 * outermost->energy_discarded / outermost->energy);
    if (analysis->has_multipoles && infinity->disagreement > notable / 2 * infinity->energy)
        hw_note(analysis,
                "Omega' and the Kodama-Ishibashi master function differ on l = 2 by "
                "%.2g%% of the energy: try %s.",
                100 * infinity->disagreement / infinity->energy, cure_for_noise(analysis));
}

void hw_note_doubts(hw_analysis *analysis) {
    if (analysis->infinity.energy > 0) {
        note_settings(analysis);
        note_noise(analysis);
    }
    if (analysis->has_multipoles && analysis->waves->mu > 0 && !analysis->has_ringdown)
        hw_note(analysis, "The l = 2 waveform gives no steady ringdown frequency: it is too short, "
                          "too noisy or not one damped mode.");
    if (analysis->has_ringdown && analysis->ringing.spins)
        hw_note(analysis,
                "The remnant spins, so each m rings at its own frequency. The one given is that of "
                "the strongest, m = %d about the spin. Its error was calibrated without spin, and "
                "is widened by an estimate of the spin's.",
                analysis->ringing.m);
    if (!analysis->has_angular_momentum)
        hw_note(analysis, "Without multipoles, the radiated angular momentum is not given.");
}
