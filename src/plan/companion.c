#include "plan/companion.h"

#include "base/memory.h"
#include "plan/steps.h"

#include <math.h>

/* It has the run's fixed boxes, and places the others by the same rules, around its own holes.
 * Those of an orbit fall out of step with the run's, and would leave boxes that were replayed. */
hw_params *hw_companion_of(const hw_params *p) {
    hw_params *c = HW_NEW(hw_params, 1);
    *c = *p;
    c->sources = NULL;
    c->errors.companion = 0;
    c->grid.resolution = p->errors.companion * p->grid.resolution;
    c->output.fields_every = 0;
    while (c->time.subcycled_levels > 0 && hw_setup_from(c).dt > hw_longest_step(c))
        c->time.subcycled_levels--;
    return c;
}

/* Why the companion cannot be run, as a new string; or NULL. */
static char *fault_of(const hw_params *p) {
    hw_params *c = hw_companion_of(p);
    const hw_scales scales = hw_scales_of(c);
    hw_report faults = {.without_places = true};
    if (hw_validate_period(c, &faults))
        hw_validate_grid(c, &scales, &faults);
    char *fault = hw_report_take_symptom(&faults);
    if (!fault && faults.errors > 0)
        fault = hw_format("its cells do not fit the period or the holes");
    hw_report_destroy(&faults);
    free(c);
    return fault;
}

/* A period must hold an even number of the coarsest cells. */
static double fitted_to_period(const hw_params *p, double share) {
    const double pairs = ldexp(p->initial.period * p->grid.resolution, -p->grid.box_count);
    return pairs > 0 ? floor(share * round(pairs) + 1e-9) / round(pairs) : share;
}

void hw_plan_companion(hw_params *p, hw_report *report) {
    const bool given = hw_params_given(p, &p->errors.companion);
    const double shares[] = {HW_COMPANION_SHARE, 0.8, 0.875, 0};
    for (int i = 0; i < HW_LENGTH(shares); i++) {
        HW_PLAN(p, errors.companion, fitted_to_period(p, shares[i]));
        char *fault = p->errors.companion > 0 ? fault_of(p) : NULL;
        const bool settled = given || !fault;
        if (given && fault)
            hw_report_error(report, p, &p->errors.companion,
                            "no companion can be run at the resolution %g: %s. Change this share, "
                            "or leave it out",
                            p->errors.companion * p->grid.resolution, fault);
        free(fault);
        if (settled)
            return;
    }
}
