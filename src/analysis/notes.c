#include "analysis/notes.h"

#include "base/memory.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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

void hw_note_incomplete(hw_analysis *analysis, hw_completion completion) {
    static const char *const causes[] = {
        [HW_WAVES_STILL_PASSING] = "The waves have not yet passed the outermost sphere",
        [HW_WAVES_NOT_QUIET] = "The signal has not died away on every sphere",
        [HW_WAVES_WITHOUT_MERGER] = "No horizon around all the holes is known, and the waves do "
                                    "not prove that they have merged"};
    const hw_analysis_options *o = &analysis->options;
    if (o->status == HW_EVOLUTION_FAILED)
        hw_note(analysis, "The evolution failed before all the waves had passed.");
    else if (o->outcome == HW_SCATTERING)
        hw_note(analysis, "The holes scatter, and would cross the spheres, %s.", withheld);
    else if (o->status == HW_STOPPED)
        hw_note(analysis, "%s. The run stopped before time.end: continue it with --restart.",
                causes[completion]);
    else if (o->source.seed.amplitude > 0)
        hw_note(analysis, "The hole has not stopped radiating, %s.", withheld);
    else if (completion == HW_WAVES_NOT_QUIET)
        hw_note(analysis,
                "%s: either time.end is too early, or the signal is mostly noise, which needs a "
                "higher grid.resolution.",
                causes[completion]);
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

/* What would lessen the largest part of the energy's error. */
static const char *cure(const hw_infinity *infinity) {
    const struct {
        double error;
        const char *cure;
    } parts[] = {
        {infinity->grid_error, "the grid's. Use a higher grid.resolution"},
        {infinity->violation_error, "that of the superposed holes. Start them further apart"},
        {infinity->extrapolation_error,
         "that of going to infinite radius. Use several extraction.radii, and larger ones, or a "
         "higher grid.resolution if the waves are noisy"},
        {infinity->integration_error,
         "that of the integrals. Use more extraction.points, the automatic extraction.cutoff, or a "
         "later time.end"}};
    int largest = 0;
    for (int i = 1; i < HW_LENGTH(parts); i++)
        if (parts[i].error > parts[largest].error)
            largest = i;
    return parts[largest].cure;
}

void hw_note_withheld(hw_analysis *analysis) {
    hw_note(analysis, "The energy's error is as large as itself, %s. Its largest part is %s.",
            withheld, cure(&analysis->infinity));
}

static void note_source(hw_analysis *analysis) {
    const hw_source *source = &analysis->options.source;
    const hw_infinity *infinity = &analysis->infinity;
    if (source->refinement == 0 && analysis->waves->mu > 0)
        hw_note(analysis, "Without a valid parameters.cfg, the errors assume that the spheres lie "
                          "around the centre of mass, and that the holes were not boosted.");
    if (infinity->error > notable * infinity->energy)
        hw_note(analysis, "The energy's error is %.2g%%. Its largest part is %s.",
                100 * infinity->error / infinity->energy, cure(infinity));
    if (pow(hw_mixing(source), 2) > notable)
        hw_note(analysis,
                "The centre of mass moves at %.3g, and is %.3g from the spheres' centre, which "
                "mixes the multipoles%s.",
                source->drift, source->offset,
                analysis->has_multipoles ? "" : ", so neither they nor the ringdown are given");
    if (source->speed > 0 && !analysis->has_initial_waves)
        hw_note(analysis, "No lull is known between the initial data's own waves and the merger's, "
                          "so the energy holds both. That takes just two holes, which "
                          "start further apart.");
    if (analysis->waves->radius_count == 1)
        hw_note(analysis, "With one sphere nothing checks the energy at infinity.");
}

static void note_noise(hw_analysis *analysis) {
    const hw_infinity *infinity = &analysis->infinity;
    const hw_radiation *outermost = &analysis->spheres[analysis->waves->radius_count - 1];
    if (outermost->trace > large_trace)
        hw_note(analysis,
                "The trace of Omega', which should vanish, is %.2g%% of it: the grid's "
                "error may be large. Try a higher grid.resolution.",
                100 * outermost->trace);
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
                "%.2g%% of the energy: try a higher grid.resolution.",
                100 * infinity->disagreement / infinity->energy);
}

void hw_note_doubts(hw_analysis *analysis) {
    if (analysis->infinity.energy > 0) {
        note_source(analysis);
        note_noise(analysis);
    }
    if (analysis->has_multipoles && analysis->has_kick && !analysis->has_ringdown)
        hw_note(analysis, "The l = 2 waveform gives no steady ringdown frequency: it is too short, "
                          "too noisy or not one damped mode.");
    if (analysis->has_ringdown && analysis->ringing.spins)
        hw_note(analysis,
                "The remnant spins, so each m rings at its own frequency. The one given is that of "
                "the strongest, m = %d about the spin.",
                analysis->ringing.m);
    if (!analysis->has_angular_momentum)
        hw_note(analysis, "Without multipoles, the radiated angular momentum is not given.");
}

/* The first result that the run gives and its companion does not, or NULL. */
static const char *uncompared(const hw_analysis *analysis, const hw_analysis *other) {
    if (analysis->has_infinity && !other->has_infinity)
        return "results at infinity";
    if (analysis->has_instability && isnan(other->instability.result.error))
        return "steady mode";
    if (analysis->options.remnant.mass > 0 && !(other->options.remnant.mass > 0))
        return "last horizon";
    return NULL;
}

void hw_note_companion(hw_analysis *analysis) {
    static const char estimate[] = "only an estimate, from this one run";
    const hw_analysis_options *o = &analysis->options;
    const hw_analysis *other = o->companion;
    if (other && o->outcome != other->options.outcome)
        hw_note(analysis, "The holes have another outcome in the companion run, so this one is in "
                          "doubt. Use a higher grid.resolution.");
    if (other && uncompared(analysis, other))
        hw_note(analysis,
                "The companion run gives no %s, so the grid's error there is %s. A higher "
                "grid.resolution or errors.companion may help.",
                uncompared(analysis, other), estimate);
    if (other || !(analysis->has_infinity || analysis->has_instability || o->remnant.mass > 0 ||
                   o->outcome == HW_SCATTERING || o->companion_status == HW_EVOLUTION_FAILED))
        return;
    if (o->companion_share == 0)
        hw_note(analysis, "There is no companion run, so the grid's error is %s.", estimate);
    else if (o->companion_status == HW_EVOLUTION_FAILED)
        hw_note(analysis,
                "The companion run failed, so the grid's error is %s. A higher grid.resolution or "
                "errors.companion may help.",
                estimate);
    else
        hw_note(analysis,
                "The companion run is unfinished or missing, so the grid's error is %s.%s",
                estimate, o->status == HW_STOPPED ? " Continue with --restart." : "");
}

void hw_note_advice(hw_analysis *analysis) {
    for (const char *line = analysis->options.source.advice; *line;) {
        const size_t length = strcspn(line, "\n");
        hw_note(analysis, "%.*s.", (int)length, line);
        line += length + (line[length] == '\n');
    }
}
