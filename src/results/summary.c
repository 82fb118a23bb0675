/* Each section is one function. One that has nothing to say writes null. */
#include "results/forms.h"

#include "base/memory.h"

#include <math.h>
#include <stddef.h>

static void add_numbers_if(bool exist, hw_json *json, const char *key, const double *values,
                           int count) {
    if (exist)
        hw_json_numbers(json, key, values, count);
    else
        hw_json_null(json, key);
}

static void add_last_row(hw_json *json, const char *key, const hw_series *table) {
    const double *last = table->rows > 0 ? hw_series_row(table, table->rows - 1) + 1 : NULL;
    add_numbers_if(last || table->columns == 1, json, key, last, table->columns - 1);
}

static void add_energies(hw_json *json, const hw_analysis *analysis) {
    const hw_waves *waves = analysis->waves;
    hw_json_string(json, "energy_unit", waves->mu > 0 ? "adm_mass" : "absolute");
    hw_json_numbers(json, "radii", waves->radii, waves->radius_count);
    add_last_row(json, "energy", &analysis->energy);
    add_last_row(json, "energy_plain", &analysis->energy_plain);
}

static void add_part(hw_json *json, const char *key, hw_weighted_part part, int radius_count) {
    hw_json_open_object(json, key);
    hw_json_numbers(json, "spheres", part.spheres, radius_count);
    hw_json_numbers(json, "weights", part.weights, radius_count);
    hw_json_close(json);
}

static void add_energy_infinity(hw_json *json, const hw_analysis *analysis) {
    const hw_infinity *infinity = &analysis->infinity;
    if (!hw_json_open_if(json, "energy_infinity", analysis->has_infinity))
        return;
    hw_json_number(json, "value", infinity->energy);
    hw_json_number(json, "error", infinity->error);
    hw_json_number(json, "extrapolation_error", infinity->extrapolation_error);
    hw_json_number(json, "integration_error", infinity->integration_error);
    hw_json_number(json, "disagreement",
                   analysis->has_kodama_ishibashi || infinity->disagreement > 0
                       ? infinity->disagreement
                       : NAN);
    hw_json_number(json, "grid_error", infinity->grid_error);
    hw_json_number(json, "violation_error", infinity->violation_error);
    hw_json_number(json, "coarse_error", infinity->coarse_error);
    hw_json_number(json, "balance", analysis->balance);
    hw_json_number(json, "damping", infinity->damping);
    double powers[HW_MAX_TERMS];
    for (int j = 0; j < infinity->fitted.count; j++)
        powers[j] = infinity->fitted.terms[j].power;
    hw_json_numbers(json, "powers", powers, infinity->fitted.count);
    hw_json_number(json, "paper_fit", infinity->paper_fit);
    hw_json_open_object(json, "parts");
    add_part(json, "quadrupole", infinity->quadrupole_part, analysis->waves->radius_count);
    add_part(json, "rest", infinity->rest_part, analysis->waves->radius_count);
    hw_json_close(json);
    hw_json_close(json);
}

/* The two add up to the energy at infinity. */
static void add_origins(hw_json *json, const hw_analysis *analysis) {
    const hw_energy_part *early = &analysis->initial_waves;
    if (hw_json_open_if(json, "initial_waves", analysis->has_initial_waves)) {
        hw_json_number(json, "value", early->energy);
        hw_json_number(json, "error", early->error);
        hw_json_number(json, "until", analysis->burst.lull);
        hw_json_close(json);
    }
    if (hw_json_open_if(json, "merger_waves", analysis->has_initial_waves)) {
        hw_json_number(json, "value", analysis->merger_waves.energy);
        hw_json_number(json, "error", analysis->merger_waves.error);
        hw_json_close(json);
    }
}

/* An object with a member for each l from 2 on. */
static void add_each_l(hw_json *json, const char *key, const double *values, int max_multipole) {
    if (!hw_json_open_if(json, key, max_multipole >= 2))
        return;
    for (int l = 2; l <= max_multipole; l++) {
        char *name = hw_format("%d", l);
        hw_json_number(json, name, values[l]);
        free(name);
    }
    hw_json_close(json);
}

static void add_multipoles(hw_json *json, const hw_analysis *analysis) {
    const int highest = analysis->has_multipoles ? analysis->max_multipole : 0;
    add_each_l(json, "multipoles", analysis->infinity.multipoles, highest);
    add_each_l(json, "multipole_errors", analysis->infinity.multipole_errors, highest);
    hw_json_number(json, "multipole_remainder", highest >= 2 ? analysis->infinity.remainder : NAN);
}

static void add_kodama_ishibashi(hw_json *json, const hw_analysis *analysis) {
    const hw_kodama_ishibashi *result = &analysis->kodama_ishibashi;
    if (!hw_json_open_if(json, "kodama_ishibashi", analysis->has_kodama_ishibashi))
        return;
    add_each_l(json, "multipoles", result->energy, result->max_multipole);
    add_each_l(json, "errors", result->error, result->max_multipole);
    if (analysis->waves->sphere->symmetry.grid_dimensions == 3)
        hw_json_number(json, "weyl_quadrupole", analysis->infinity.axial_quadrupole);
    hw_json_open_object(json, "spheres");
    for (int l = 2; l <= result->max_multipole; l++) {
        char *name = hw_format("%d", l);
        hw_json_numbers(json, name, result->spheres[l], analysis->waves->radius_count);
        free(name);
    }
    hw_json_close(json);
    hw_json_close(json);
}

static void add_landau_lifshitz(hw_json *json, const hw_analysis *analysis) {
    const hw_landau_lifshitz *result = &analysis->landau_lifshitz;
    if (!hw_json_open_if(json, "landau_lifshitz", analysis->has_landau_lifshitz))
        return;
    hw_json_number(json, "energy", result->energy);
    hw_json_number(json, "error", result->error);
    hw_json_numbers(json, "spheres", result->spheres, analysis->waves->radius_count);
    hw_json_close(json);
}

static void add_instability(hw_json *json, const hw_analysis *analysis) {
    const hw_instability *found = &analysis->instability;
    if (!hw_json_open_if(json, "instability", analysis->has_instability))
        return;
    hw_json_number(json, "growth_rate", found->result.growth_rate);
    hw_json_number(json, "frequency", found->result.frequency);
    hw_json_number(json, "error", found->result.error);
    hw_summary_add_mode(json, "waves", &found->waves);
    hw_summary_add_mode(json, "horizon", &found->horizon);
    hw_json_close(json);
}

static void add_eccentricity(hw_json *json, const hw_analysis *analysis) {
    const hw_eccentricity *found = &analysis->options.eccentricity;
    if (!hw_json_open_if(json, "eccentricity", found->verdict == HW_ORBIT_MEASURED))
        return;
    hw_json_number(json, "value", cabs(found->vector));
    hw_json_number(json, "error", analysis->eccentricity_error);
    hw_json_string(json, "from", found->of_waves ? "waves" : "punctures");
    hw_json_number(json, "fit_error", found->error);
    hw_json_number(json, "anomaly", carg(found->vector));
    hw_json_numbers(json, "times", (double[]){found->first, found->last}, 2);
    hw_json_close(json);
}

static void add_kick(hw_json *json, const hw_analysis *analysis) {
    add_numbers_if(analysis->has_infinity, json, "momentum", analysis->infinity.momentum, 3);
    add_numbers_if(analysis->has_kick, json, "kick_km_s", analysis->kick, 3);
    add_numbers_if(analysis->has_kick, json, "kick_error_km_s", analysis->kick_error, 3);
}

static void add_angular_momentum(hw_json *json, const hw_analysis *analysis) {
    if (!hw_json_open_if(json, "angular_momentum_radiated", analysis->has_angular_momentum))
        return;
    hw_json_numbers(json, "value", analysis->angular_momentum.value, 3);
    hw_json_number(json, "error", analysis->angular_momentum.error);
    hw_json_vector(json, "balance", analysis->spin_balance);
    hw_json_close(json);
}

static void add_ringdown(hw_json *json, const hw_analysis *analysis) {
    const hw_ringdown *fit = &analysis->ringdown;
    if (!hw_json_open_if(json, "ringdown", analysis->has_ringdown))
        return;
    hw_json_numbers(json, "omega_r_h", (double[]){fit->real, fit->imaginary}, 2);
    hw_json_numbers(json, "error", (double[]){fit->real_error, fit->imaginary_error}, 2);
    hw_json_number(json, "start", fit->start);
    if (analysis->ringing.spins)
        hw_json_integer(json, "m", analysis->ringing.m);
    hw_json_close(json);
}

/* One member of every sphere's hw_radiation. */
static void add_each_sphere(hw_json *json, const char *key, const hw_analysis *analysis,
                            size_t offset) {
    const int count = analysis->waves->radius_count;
    double *values = HW_NEW(double, count);
    for (int r = 0; r < count; r++)
        values[r] = *(const double *)((const char *)&analysis->spheres[r] + offset);
    hw_json_numbers(json, key, values, count);
    free(values);
}

static void add_waveform_errors(hw_json *json, const hw_analysis *analysis) {
    if (!hw_json_open_if(json, "waveform_errors",
                         analysis->spheres && !isnan(analysis->spheres->omega_error)))
        return;
    add_each_sphere(json, "omega", analysis, offsetof(hw_radiation, omega_error));
    add_each_sphere(json, "news", analysis, offsetof(hw_radiation, news_error));
    hw_json_close(json);
}

static void add_integration(hw_json *json, const hw_analysis *analysis) {
    if (!hw_json_open_if(json, "integration", analysis->spheres != NULL))
        return;
    add_each_sphere(json, "cutoff", analysis, offsetof(hw_radiation, cutoff));
    add_each_sphere(json, "trace", analysis, offsetof(hw_radiation, trace));
    hw_json_numbers(json, "burst", (double[]){analysis->burst.start, analysis->burst.end}, 2);
    add_each_sphere(json, "energy_before_burst", analysis,
                    offsetof(hw_radiation, energy_before_burst));
    add_each_sphere(json, "energy_discarded", analysis, offsetof(hw_radiation, energy_discarded));
    hw_json_close(json);
}

static void add_notes(hw_json *json, const hw_analysis *analysis) {
    hw_json_open_list(json, "notes");
    for (int i = 0; i < analysis->note_count; i++)
        hw_json_string(json, NULL, analysis->notes[i]);
    hw_json_close(json);
}

char *hw_summary_json(const hw_analysis *analysis, const hw_run_record *record) {
    hw_json json = {0};
    hw_json_open_object(&json, NULL);
    hw_run_record_add_state(record, &json);
    add_energies(&json, analysis);
    add_energy_infinity(&json, analysis);
    add_origins(&json, analysis);
    add_multipoles(&json, analysis);
    add_kodama_ishibashi(&json, analysis);
    add_landau_lifshitz(&json, analysis);
    add_kick(&json, analysis);
    add_angular_momentum(&json, analysis);
    add_ringdown(&json, analysis);
    add_instability(&json, analysis);
    add_eccentricity(&json, analysis);
    add_waveform_errors(&json, analysis);
    add_integration(&json, analysis);
    hw_run_record_add_measurements(record, analysis, &json);
    add_notes(&json, analysis);
    hw_json_close(&json);
    return hw_text_finish(&json.text);
}
