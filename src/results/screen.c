#include "results/forms.h"

#include "base/point.h"
#include "results/waves_file.h"

#include <math.h>

static const double least_spin = 5e-6; /* that shows in five decimals */

/* An error that still covers the truth when it and its value are rounded to this last digit. */
static double to_digit(double error, double digit) {
    return digit * ceil(error / digit + 0.5);
}

static void add_spheres(hw_text *text, const hw_analysis *analysis) {
    const hw_waves *waves = analysis->waves;
    const double *plain = hw_series_row(&analysis->energy_plain, waves->omega.rows - 1) + 1;
    hw_text_add(text, "Energy radiated%s, %s\n", analysis->has_infinity ? "" : " so far",
                hw_energy_unit_text(waves));
    hw_text_add(text, "  %8s   %-11s   %-14s   %s\n", "radius", "energy", "plain integral",
                "trace of Omega'");
    for (int r = 0; r < waves->radius_count; r++)
        hw_text_add(text, "  %8g   %.5e   %-14.5e   %.1e\n", waves->radii[r],
                    analysis->spheres[r].energy, plain[r], analysis->spheres[r].trace);
}

static void add_infinity(hw_text *text, const hw_analysis *analysis) {
    const hw_infinity *infinity = &analysis->infinity;
    hw_text_add(text, "  %8s   %.5e +- %.1e\n", "infinity", infinity->energy, infinity->error);
    if (isfinite(infinity->paper_fit))
        hw_text_add(text, "  %8s   %.5e\n", "a/r fit", infinity->paper_fit);
    const hw_energy_part *early = &analysis->initial_waves;
    if (analysis->has_initial_waves && analysis->options.source.speed > 0)
        hw_text_add(
            text, "Origin      %.5e +- %.1e from the merger, %.2e +- %.1e from the initial data\n",
            analysis->merger_waves.energy, analysis->merger_waves.error, early->energy,
            early->error);
    if (!analysis->has_multipoles || infinity->energy == 0)
        return;
    hw_text_add(text,
                "Multipoles "); /* those that are lost in their errors are left to the files */
    for (int l = 2; l <= analysis->max_multipole; l++)
        if (l == 2 || infinity->multipoles[l] > infinity->multipole_errors[l])
            hw_text_add(text, " l=%d: %.3f%% +- %.3f ", l,
                        100 * infinity->multipoles[l] / infinity->energy,
                        to_digit(100 * infinity->multipole_errors[l] / infinity->energy, 1e-3));
    hw_text_add(text, " remainder: %.3f%%\n",
                round(1e5 * infinity->remainder / infinity->energy) / 1e3 + 0.0);
}

static void add_kodama_ishibashi(hw_text *text, const hw_analysis *analysis) {
    const hw_kodama_ishibashi *result = &analysis->kodama_ishibashi;
    hw_text_add(text, "Check       l=2%s: %.5e +- %.1e by Kodama-Ishibashi, %.5e by Omega'\n",
                analysis->waves->sphere->symmetry.grid_dimensions == 3 ? " about x" : "",
                result->energy[2], result->error[2], analysis->infinity.axial_quadrupole);
}

static void add_mode(hw_text *text, const char *source, const hw_steady_mode *mode) {
    if (!isnan(mode->error))
        hw_text_add(text, "            %.4f and %.4f from %s\n", mode->growth_rate, mode->frequency,
                    source);
}

static void add_instability(hw_text *text, const hw_analysis *analysis) {
    const hw_instability *found = &analysis->instability;
    const hw_steady_mode *result = &found->result;
    hw_text_add(text, "Mode        m=%d %s: growth rate ", analysis->options.source.seed.m,
                result->growth_rate > result->error    ? "is unstable"
                : result->growth_rate < -result->error ? "is stable"
                                                       : "may be stable or not");
    if (analysis->options.string.sought) {
        hw_text_add(text, "%.5f +- %.5f\n", result->growth_rate, to_digit(result->error, 1e-5));
        return;
    }
    hw_text_add(text, "%.4f and frequency %.4f, each +- %.4f\n", result->growth_rate,
                result->frequency, result->error);
    add_mode(text, "Omega'", &found->waves);
    add_mode(text, "the horizon's shape", &found->horizon);
}

static void add_kick(hw_text *text, const hw_analysis *analysis) {
    hw_text_add(text, "Kick        ");
    for (int axis = 0; axis < 3; axis++) {
        const bool shows = fabs(analysis->kick[axis]) >= 5e-4;
        if (shows || axis == 0)
            hw_text_add(text, "%s%.3f +- %.3f km/s along %c", axis > 0 ? ", " : "",
                        shows ? analysis->kick[axis] : 0,
                        to_digit(analysis->kick_error[axis], 1e-3), "xyz"[axis]);
    }
    hw_text_add(text, "\n");
}

static void add_angular_momentum(hw_text *text, const hw_analysis *analysis,
                                 const hw_run_record *record) {
    const hw_angular_momentum *J = &analysis->angular_momentum;
    const double *horizon = analysis->options.remnant.angular_momentum;
    const bool spins = fabs(record->remnant.spin) >= least_spin;
    const double least = 1e-4 * fmax(J->gross, spins ? hw_length(horizon) : 0);
    for (int axis = 0; axis < 3; axis++) {
        if (!(fmax(fabs(J->value[axis]), spins ? fabs(horizon[axis]) : 0) > least))
            continue;
        hw_text_add(text, "J_%c         %.5g +- %.2g radiated", "xyz"[axis], J -> value[axis],
                    J -> error);
        if (isfinite(analysis->spin_balance[axis]))
            hw_text_add(text, "; with the horizon's %.5g, that misses the ADM %.5g by %.1e",
                        horizon[axis], record->adm_angular_momentum[axis],
                        analysis->spin_balance[axis]);
        hw_text_add(text, "\n");
    }
}

/* With this many decimals. An error that is not known is left out. */
static void add_value(hw_text *text, double value, double error, int decimals) {
    hw_text_add(text, "%.*f", decimals, value);
    if (!isnan(error))
        hw_text_add(text, " +- %.*f", decimals, to_digit(error, pow(10, -decimals)));
}

static void add_horizon(hw_text *text, const hw_analysis *analysis, const hw_run_record *record) {
    const bool timed = !isnan(record->horizon_last_found);
    hw_text_add(text, "Horizon     found at t = %g; ", record->horizon_time);
    if (isnan(record->remnant.mass)) {
        hw_text_add(text, "lost after t = %g\n", record->horizon_last_found);
        return;
    }
    hw_text_add(text, "%smass ", timed ? "last " : "");
    add_value(text, record->remnant.mass, analysis->mass_error, 6);
    if (timed)
        hw_text_add(text, " of the ADM mass, at t = %g\n", record->horizon_last_found);
    else
        hw_text_add(text, " of the ADM mass, at an unknown time\n");
    if (!(fabs(record->remnant.spin) >= least_spin))
        return;
    hw_text_add(text, "Spin        %s = ",
                analysis->waves->sphere->symmetry.dimensions == 4 ? "J/M^2" : "a / mu^(1/(D-3))");
    add_value(text, record->remnant.spin, analysis->spin_error, 5);
    hw_text_add(text, "\n");
}

static void add_string(hw_text *text, const hw_string_state *state, const hw_string_state *errors) {
    hw_text_add(text, "String      at t = %g: thinnest radius ", state->last_found);
    add_value(text, state->min_radius, errors->min_radius, 4);
    hw_text_add(text, ", area ");
    add_value(text, state->area_ratio, errors->area_ratio, 5);
    hw_text_add(text, " of the first\n");
    for (int i = 0; i < state->bulge_count; i++) {
        if (i > 0 && state->bulges[i] == state->bulges[i - 1])
            continue;
        const bool twin = i + 1 < state->bulge_count && state->bulges[i] == state->bulges[i + 1];
        hw_text_add(text, "%-12s", i == 0 ? "Bulges" : "");
        add_value(text, state->bulges[i], errors->bulges[i], 4);
        hw_text_add(text, "%s\n", twin ? ", twice" : "");
    }
}

char *hw_results_screen(const hw_analysis *analysis, const hw_run_record *record) {
    hw_text text = {0};
    static const char *const turns[] = {", m=-2", ", m=-1", ", m=0", ", m=1", ", m=2"};
    const hw_ringdown *ringdown = &analysis->ringdown;
    if (analysis->spheres)
        add_spheres(&text, analysis);
    if (analysis->has_infinity)
        add_infinity(&text, analysis);
    if (analysis->has_kodama_ishibashi)
        add_kodama_ishibashi(&text, analysis);
    if (analysis->has_landau_lifshitz)
        hw_text_add(&text, "Check       all l: %.5e +- %.1e by Landau-Lifshitz\n",
                    analysis->landau_lifshitz.energy, analysis->landau_lifshitz.error);
    if (analysis->has_instability)
        add_instability(&text, analysis);
    if (record->string.sought && !isnan(record->string.last_found))
        add_string(&text, &record->string, &analysis->string_errors);
    if (record->eccentricity.verdict == HW_ORBIT_MEASURED) {
        hw_text_add(&text, "Orbit       eccentricity ");
        add_value(&text, cabs(record->eccentricity.vector), analysis->eccentricity_error, 4);
        hw_text_add(&text, " at the start\n");
    }
    if (analysis->has_kick)
        add_kick(&text, analysis);
    if (analysis->has_ringdown)
        hw_text_add(&text, "Ringdown    omega r_h = (%.4f +- %.4f) - (%.4f +- %.4f) i for l=2%s\n",
                    ringdown->real, to_digit(ringdown->real_error, 1e-4), -ringdown->imaginary,
                    to_digit(ringdown->imaginary_error, 1e-4),
                    analysis->ringing.spins ? turns[analysis->ringing.m + 2] : "");
    if (record->outcome == HW_SCATTERING)
        hw_text_add(&text, "Outcome     the holes scatter\n");
    if (record->outcome == HW_SCATTERING && isfinite(record->scattering_angle)) {
        hw_text_add(&text, "Deflection  ");
        add_value(&text, record->scattering_angle, analysis->scattering_angle_error, 3);
        hw_text_add(&text, " radians, between the start and the end of the run\n");
    }
    if (record->horizon_found)
        add_horizon(&text, analysis, record);
    if (isfinite(record->speed_at_infinity))
        hw_text_add(&text, "Speed       at infinity, the lighter hole had %.4f\n",
                    record->speed_at_infinity);
    if (analysis->has_infinity && isfinite(analysis->balance) && !record->horizon_found)
        hw_text_add(&text, "Balance     the energy misses the whole mass by %.1e\n",
                    analysis->balance);
    else if (analysis->has_infinity && isfinite(analysis->balance))
        hw_text_add(&text, "Balance     with the energy, that mass misses 1 by %.1e: %s\n",
                    analysis->balance,
                    analysis->options.source.violation > 0 ? "the grid's and the data's error"
                                                           : "the grid's error in it");
    if (analysis->has_angular_momentum)
        add_angular_momentum(&text, analysis, record);
    for (int i = 0; i < analysis->note_count; i++)
        hw_text_add(&text, "Note: %s\n", analysis->notes[i]);
    return hw_text_finish(&text);
}
