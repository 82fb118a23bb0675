/* A planned value that cannot be used is only a symptom. Its cause is among what the user wrote. */
#include "plan/steps.h"

#include "base/memory.h"
#include "config/keys.h"

#include <math.h>

/* Plans with `key` as the only setting if `alone`, and else with every setting but that one. */
static bool try_plan(const hw_params *asked, const hw_key *key, bool alone, hw_report *report) {
    hw_params *trial = hw_params_copy(asked);
    for (const hw_key *other = hw_keys; other->name; other++)
        if (other->need == HW_PLANNED && (other == key) != alone)
            hw_params_forget(trial, other);
    const bool planned = hw_plan_values(trial, report);
    hw_params_destroy(trial);
    free(trial);
    return planned;
}

static bool has_plan(const hw_params *asked, const hw_key *key, bool alone) {
    hw_report report = {0};
    const bool planned = try_plan(asked, key, alone, &report);
    hw_report_destroy(&report);
    return planned;
}

static bool is_setting(const hw_params *asked, const hw_key *key) {
    return key->need == HW_PLANNED && hw_params_given(asked, hw_key_member(key, asked));
}

static void blame_setting(const hw_params *asked, const hw_key *key, const char *symptom,
                          hw_report *report) {
    hw_report_error(report, asked, hw_key_member(key, asked),
                    "no run can be planned with this value: %s. Change it, or leave it out",
                    symptom);
}

/* Blames a setting without which there is a plan, or else each that has a symptom by itself. False
 * if the sources have no plan even without any setting. */
static bool blame_settings(const hw_params *asked, const char *symptom, hw_report *report) {
    for (const hw_key *key = hw_keys; key->name; key++)
        if (is_setting(asked, key) && has_plan(asked, key, false)) {
            blame_setting(asked, key, symptom, report);
            return true;
        }
    if (!has_plan(asked, NULL, true))
        return false;
    const int errors = report->errors;
    const hw_key *last = hw_keys;
    for (const hw_key *key = hw_keys; key->name; key++) {
        if (!is_setting(asked, key))
            continue;
        hw_report trial = {0};
        try_plan(asked, key, true, &trial);
        char *own = hw_report_take_symptom(&trial);
        if (own)
            blame_setting(asked, key, own, report);
        free(own);
        hw_report_destroy(&trial);
        last = key;
    }
    if (report->errors == errors)
        hw_report_error(report, asked, hw_key_member(last, asked),
                        "no run can be planned with this and the other settings: %s", symptom);
    return true;
}

typedef struct {
    double ratio; /* of scales, which the grid must span */
    const void *key;
    const char *fault;
} extreme;

static extreme most_extreme(const hw_params *p) {
    const int D = p->spacetime.dimensions;
    const hw_hole *holes = p->initial.holes, *end = holes + p->initial.hole_count;
    double largest = 0;
    for (const hw_hole *hole = holes; hole < end; hole++)
        largest = fmax(largest, hw_horizon_radius(D, hole->mu));
    extreme worst = {0, &p->initial.wave.amplitude, "no run can be planned for this"};
    if (p->initial.string.radius > 0)
        worst = (extreme){0, &p->initial.period,
                          p->initial.period < p->initial.string.radius
                              ? "this is too short beside the string's radius"
                              : "this is too long beside the string's radius"};
    for (const hw_hole *hole = holes; hole < end; hole++) {
        const double radius = hw_horizon_radius(D, hole->mu);
        /* In D = 4 and 5 the horizon's coordinate radius vanishes at the limit of the spin. */
        const double spin = fabs(hole->spin) + fabs(hole->a) / radius * (D == 4 ? 2 : 1);
        const extreme all[] = {
            {largest / radius, hole->mass > 0 ? &hole->mass : &hole->mu,
             "this hole is too small beside the largest"},
            {hw_length(hole->position) / largest, hole->position,
             "this is too far from the origin, for holes of this size"},
            {pow(hw_lorentz_factor(hole->velocity), 2), hole->velocity,
             "this is too close to the speed of light"},
            {hw_length(hole->momentum) / hw_mass_from_mu(D, hole->mu), hole->momentum,
             "this is too large for the hole's mass"},
            {hw_length(hole->angular_momentum) * hw_spin_per_angular_momentum(D, hole->mu),
             &hole->angular_momentum_count, "this is too large for the hole's mass"},
            {D <= 5 ? 1 / (1 - spin) : spin * spin, hole->a != 0 ? &hole->a : &hole->spin,
             "so fast a spin makes the hole too thin"}};
        for (int n = 0; n < HW_LENGTH(all); n++)
            if (all[n].ratio > worst.ratio && hw_params_given(p, all[n].key))
                worst = all[n];
    }
    return worst;
}

void hw_blame(const hw_params *asked, hw_report *report) {
    char *symptom = hw_report_take_symptom(report);
    if (!symptom)
        return;
    if (!blame_settings(asked, symptom, report)) {
        const extreme worst = most_extreme(asked);
        hw_report_error(report, asked, worst.key, "%s: %s", worst.fault, symptom);
    }
    free(symptom);
}
