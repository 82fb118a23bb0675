#include "plan/plan.h"

#include "base/memory.h"
#include "base/series.h"
#include "measure/quantities.h"
#include "plan/companion.h"
#include "plan/precision.h"
#include "plan/recipe.h"
#include "plan/steps.h"
#include "plan/string.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>

double hw_rounded(double value, int digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

/* In horizon radii. In D = 6, order 8 gives a clean signal after 400, but not after 1300. */
static const double LONGEST_INFALL_AT_8 = 500;

/* Order 8 damps less. It would keep the noise of a gauge without the slow start, and that which a
 * long infall leaves at the levels' edges. */
static int order(const hw_params *p, const hw_scales *s) {
    const bool quiet =
        hw_gauge_is_quiet(p, s) && s->infall.duration < LONGEST_INFALL_AT_8 * s->size;
    const bool pays = hw_is_inspiral(s) || hw_recipe_for(p).at_order_8 > 0;
    const bool own_boxes = hw_params_given(p, &p->grid.box_count);
    const bool only_waves = s->may_collapse && !s->has_horizons;
    return !own_boxes && (only_waves || (quiet && pays)) ? 8 : 6;
}

static void plan_for_axis(hw_params *p) {
    const bool own_boxes = hw_params_given(p, &p->grid.box_count);
    const double needed = own_boxes ? 0 : hw_recipe_for(p).axis_viscosity;
    HW_PLAN(p, evolution.formulation,
            needed > 0 || p->initial.string.radius > 0 ? HW_CCZ4 : HW_BSSN);
    HW_PLAN(p, grid.axis_viscosity, needed);
}

static void plan_extraction(hw_params *p, const hw_scales *s) {
    enum { RADII = 5 };
    if (!hw_params_given(p, &p->extraction.radius_count) && hw_reaches_infinity(&p->initial)) {
        p->extraction.radius_count = RADII;
        for (int i = 0; i < RADII; i++)
            p->extraction.radii[i] = hw_rounded(
                s->inner_radius + (s->outer_radius - s->inner_radius) * i / (RADII - 1), 3);
    }
    if (!hw_params_given(p, p->extraction.centre))
        HW_FOR_AXES(axis)
            p->extraction.centre[axis] = s->centre[axis];
    /* A fast hole's field crosses the spheres as a ring that is 1 / Gamma wide. With too few points
     * it passes for a slow quadrupole. */
    const double fewest = p->spacetime.grid_dimensions == 3 ? 16 : 24;
    const double Gamma = hw_lorentz_factor((double[3]){s->speed});
    HW_PLAN(p, extraction.points, 2 * (int)ceil(fewest / 2 * fmin(fmax(Gamma / 2.4, 1), 5)));
}

/* Planned spheres must fit into boxes that the user chose. */
static void fit_radii(hw_params *p, const hw_scales *s) {
    const hw_grid grid = hw_setup_from(p).fixed;
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    int *count = &p->extraction.radius_count;
    while (*count > 0 &&
           hw_grid_level_around(&grid, centre, p->extraction.radii[*count - 1] + s->size) < 0)
        --*count;
}

/* Level 0 takes the longest step that samples the waves well, and is stable for the gauge even
 * in the companion. */
static int subcycled_levels(const hw_params *p, const hw_scales *s) {
    const double resolution =
        hw_params_given(p, &p->grid.box_count) ? p->grid.resolution : s->resolution;
    const double stable = HW_COMPANION_SHARE * hw_longest_step(p);
    const double sampled = hw_radiates(&p->initial) ? s->wavelength / 12 : INFINITY;
    const double ratio = fmin(sampled * resolution, stable * p->grid.resolution) / p->time.courant;
    return (int)fmax(0, fmin(floor(log2(ratio)), p->grid.box_count - 1));
}

/* At a moving puncture, the viscosity and the upwinding must share what the time step allows. */
double hw_usual_courant(const hw_params *p, const hw_scales *s) {
    hw_params *usual = HW_NEW(hw_params, 1);
    *usual = *p;
    usual->gauge.shift_driver /= hw_excess_of_driver(p, s);
    const double limit = hw_courant_limit(usual), share = s->viscosity > 0 ? 1 - 0.2 * s->speed : 1;
    free(usual);
    return share * fmin(0.4, 0.93 * limit);
}

static double courant(const hw_params *p, const hw_scales *s) {
    return hw_rounded(hw_usual_courant(p, s) / sqrt(hw_excess_of_driver(p, s)), 2);
}

/* With a weakly damped shift, as in the paper's gauge, the punctures are rougher. At order 6 they
 * then end in a NaN as they meet, unless they are smoothed from D = 6 on. */
static double viscosity(const hw_params *p, const hw_scales *s) {
    const bool rough =
        p->initial.hole_count > 1 && p->grid.order > 4 && p->gauge.shift_damping * s->size < 2;
    const double needed = rough && p->spacetime.dimensions >= 6 ? 1 : s->viscosity;
    return s->speed > 0 ? fmin(needed, hw_rounded(0.22 / courant(p, s), 2)) : needed;
}

/* Beyond those that the plan starts with. Each can cost as much as all the others. */
enum { SPARE_LEVELS = 3 };

static void plan_levels(hw_params *p, const hw_scales *s, double duration, hw_report *report) {
    const bool own_boxes = hw_params_given(p, &p->grid.box_count);
    const bool own_reaches = hw_params_given(p, &p->grid.reach_count);
    const bool may_move = !own_boxes && !own_reaches && !hw_params_given(p, &p->grid.follow) &&
                          p->initial.hole_count > 0 && p->spacetime.grid_dimensions > 1;
    HW_PLAN(p, grid.infall_levels, own_boxes || p->grid.adapt ? 0 : s->infall_levels);
    const hw_motion cheapest = may_move ? hw_cheapest_motion(p, s, duration) : (hw_motion){0};
    HW_PLAN(p, grid.adapt,
            !own_boxes && !own_reaches && !hw_params_given(p, &p->grid.follow) &&
                !hw_params_given(p, &p->grid.infall_levels) &&
                (cheapest.adapts || s->tube_radius > 0 || s->may_collapse || s->has_pancakes ||
                 hw_params_given(p, &p->grid.max_levels)));
    if (p->grid.adapt)
        p->grid.infall_levels = 0;
    HW_PLAN(p, grid.nominal_resolution, own_boxes ? p->grid.resolution : s->resolution);
    HW_PLAN(p, grid.follow,
            own_reaches ? p->grid.reach_count
            : (may_move && (p->grid.adapt || cheapest.follows)) ||
                    (s->tube_radius > 0 && p->grid.adapt && !own_boxes)
                ? hw_inner_levels(p, s, duration)
                : 0);
    /* In d = 1, levels are so cheap that the boundary can allow for a far longer run. */
    if (!own_boxes)
        hw_plan_boxes(p, s, p->spacetime.grid_dimensions == 1 ? 20 * duration : duration, report);
    if (report->errors > 0 || !hw_validate_following(p, report) || !hw_validate_period(p, report))
        return;
    if (!own_reaches)
        hw_plan_reaches(p, s);
    if (!own_boxes)
        hw_plan_ranges(p, s);
    const double for_sources = fmax(ceil(log2(s->resolution / p->grid.nominal_resolution)), 0);
    HW_PLAN(p, grid.max_levels,
            (int)fmin(p->grid.box_count + for_sources +
                          (s->tube_radius > 0 ? HW_STRING_LEVELS : SPARE_LEVELS),
                      hw_most_levels(p)));
}

static void plan_grid_and_time(hw_params *p, const hw_scales *s, hw_report *report) {
    const double duration = hw_rounded(hw_guessed_end(p, s), 3);
    p->time.end_is_open = !hw_params_typed(p, &p->time.end);
    HW_PLAN(p, time.end, duration);
    HW_PLAN(p, grid.resolution, s->resolution);
    HW_PLAN(p, grid.dissipation, hw_usual_dissipation(p));
    HW_PLAN(p, grid.upwinding, s->upwinding);
    HW_PLAN(p, grid.viscosity, viscosity(p, s));
    HW_PLAN(p, grid.flattening, hw_rounded(s->flattening, 2));
    HW_PLAN(p, grid.flattening_start, s->has_pancakes ? hw_rounded(s->infall.duration, 2) : 0);
    HW_PLAN(p, evolution.damping, hw_rounded(s->z4_damping, 2));
    HW_PLAN(p, time.courant, courant(p, s));
    HW_PLAN(p, grid.precision, hw_planned_precision(p, s, duration));
    hw_limit_planned_damping(p, s);
    plan_levels(p, s, duration, report);
    HW_PLAN(p, time.subcycled_levels, subcycled_levels(p, s));
}

static void plan_output(hw_params *p, const hw_scales *s) {
    HW_PLAN(p, constraints.every, hw_rounded(4 * s->size, 1));
    const double searches = s->tube_radius > 0                       ? s->size / 2
                            : p->initial.perturbation.amplitude != 0 ? s->wavelength / 20
                                                                     : s->size;
    HW_PLAN(p, horizons.every, s->has_horizons || s->may_collapse ? hw_rounded(searches, 1) : 0);
    HW_PLAN(p, checkpoint.every, hw_rounded(40 * s->size, 1));
    if (hw_params_given(p, &p->output.field_count))
        return;
    static const char *const fields[] = {"W", "alpha", "K", "hamiltonian", "omega_22"};
    p->output.field_count = HW_LENGTH(fields) - (p->spacetime.grid_dimensions == 1);
    for (int i = 0; i < p->output.field_count; i++)
        snprintf(p->output.fields[i], HW_MAX_NAME, "%s", fields[i]);
}

/* No two fields differ in letter case alone: G has one index, and g two. */
static void respell_fields(hw_params *p) {
    const hw_quantities all = hw_quantities_for(p->evolution.formulation, p->spacetime);
    for (int i = 0; i < p->output.field_count; i++)
        for (int q = 0; q < all.count; q++)
            if (strcasecmp(p->output.fields[i], all.list[q].name) == 0)
                snprintf(p->output.fields[i], HW_MAX_NAME, "%s", all.list[q].name);
}

bool hw_plan_values(hw_params *p, hw_report *report) {
    HW_PLAN(p, initial.perturbation.m, p->initial.period > 0 ? 1 : 2);
    hw_prepare_data(&p->initial, p->spacetime.dimensions);
    hw_plan_symmetry(p, report);
    plan_for_axis(p);
    respell_fields(p);
    hw_validate_form(p, report);
    if (report->errors > 0)
        return false;

    hw_scales scales = hw_scales_of(p);
    hw_plan_gauge(p, &scales);
    HW_PLAN(p, grid.order, order(p, &scales));
    scales = hw_scales_of(p); /* the resolution depends on the order */
    plan_extraction(p, &scales);
    qsort(p->extraction.radii, (size_t)p->extraction.radius_count, sizeof(double), hw_ascending);
    plan_grid_and_time(p, &scales, report);
    plan_output(p, &scales);
    if (report->errors > 0)
        return false;

    if (!hw_params_given(p, &p->extraction.radius_count))
        fit_radii(p, &scales);
    if (hw_validate_resolution(p, &scales, report))
        hw_validate_grid(p, &scales, report);
    if (report->errors == 0)
        hw_plan_companion(p, report);
    return report->errors == 0;
}

bool hw_plan(hw_params *p, hw_report *report) {
    hw_params *asked = hw_params_copy(p);
    if (hw_plan_values(p, report))
        hw_advise(p, report);
    hw_blame(asked, report);
    hw_params_destroy(asked);
    free(asked);
    return report->errors == 0;
}
