#include "plan/steps.h"

#include "base/memory.h"
#include "config/keys.h"
#include "plan/accuracy.h"
#include "plan/motion.h"
#include "plan/plan.h"
#include "plan/recipe.h"
#include "plan/string.h"

#include <math.h>

/* The share of the planned cells below which a hole is badly resolved. */
static const double TOO_FEW = 0.6;

static void advise_on_axis(const hw_params *p, hw_report *report) {
    if (hw_recipe_for(p).axis_viscosity == 0 || p->time.end == 0)
        return;
    if (p->spacetime.dimensions > HW_MOST_TESTED_DIMENSIONS)
        hw_report_warning(report, p, &p->spacetime.dimensions,
                          "above D = %d, the evolution is likely to fail on the axis",
                          HW_MOST_TESTED_DIMENSIONS);
    else if (p->grid.axis_viscosity == 0 || p->evolution.formulation != HW_CCZ4)
        hw_report_warning(report, p, &p->spacetime.dimensions,
                          "in so many dimensions, the evolution is likely to fail on the axis "
                          "without CCZ4 and grid.axis_viscosity");
}

static void advise_on_levels(const hw_params *p, const hw_setup *setup, hw_report *report) {
    hw_setup unlimited = *setup;
    unlimited.grid.most_levels = hw_most_levels(p);
    const int wanted = hw_setup_first_levels(&unlimited);
    if (wanted > p->grid.max_levels)
        hw_report_warning(report, p, &p->grid.max_levels,
                          "this holds the mesh back: the smallest horizon asks for %d levels",
                          wanted);
}

static void advise_on_holes(const hw_params *p, const hw_scales *s, const hw_setup *setup,
                            hw_report *report) {
    const int D = p->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    if (p->grid.adapt) {
        advise_on_levels(p, setup, report);
        return;
    }
    double centre[3];
    hw_setup_position(p, s->centre, centre);
    const hw_balls merged = hw_setup_remnant(setup, s->centre);
    hw_layout lasting = hw_setup_layout(setup, &merged, true);
    const double remnant = hw_isotropic_radius(D, whole.rest_mu);
    if (p->time.end > 0.5 * s->infall.duration &&
        hw_layout_level_around(&lasting, centre, remnant) != lasting.level_count - 1)
        hw_report_warning(report, p,
                          p->grid.follow > 0 && hw_params_given(p, &p->grid.reach_count)
                              ? &p->grid.reach_count
                              : &p->grid.box_count,
                          "the merged hole will not fit into the finest level");
    const double spacing = setup->grid.levels[lasting.level_count - 1].spacing;
    hw_layout_destroy(&lasting);
    if (setup->grid.temporary_levels > 0 && TOO_FEW * spacing > s->remnant_spacing)
        hw_report_warning(report, p, &p->grid.infall_levels,
                          "this leaves the merged hole too few cells: a spacing of %.2g, where "
                          "the default is at most %.2g",
                          spacing, s->remnant_spacing);
}

static void advise_on_waves(const hw_params *p, const hw_scales *s, const hw_setup *setup,
                            hw_report *report) {
    const double radius = p->extraction.radii[p->extraction.radius_count - 1];
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    const int level = hw_grid_level_around(&setup->fixed, centre, radius);
    const double cells = s->wavelength / setup->grid.levels[level].spacing;
    if (cells < hw_cells_per_wavelength(p))
        hw_report_warning(report, p,
                          hw_params_given(p, &p->extraction.radius_count)
                              ? &p->extraction.radius_count
                          : hw_params_given(p, &p->grid.box_count) ? &p->grid.box_count
                          : hw_params_given(p, &p->grid.follow)    ? (const void *)&p->grid.follow
                                                                   : &p->grid.resolution,
                          "too few cells per wavelength at radius %g: %.2g", radius, cells);
    else if (p->grid.follow > s->wave_depth && !hw_params_given(p, &p->grid.box_count))
        hw_report_warning(report, p, &p->grid.follow,
                          "the wave zone's level then follows the holes, and leaves the spheres on "
                          "a coarser one. Use at most %d",
                          s->wave_depth);
    if (s->wavelength < 6 * setup->dt)
        hw_report_warning(report, p, &p->time.subcycled_levels,
                          "the waves would be sampled only every %g, with a period of about %.2g",
                          setup->dt, s->wavelength);

    const double end = hw_guessed_end(p, s);
    if (hw_radiates(&p->initial) && !p->time.end_is_open && p->time.end > 0 &&
        p->time.end < end - 0.5 * s->ringing)
        hw_report_warning(
            report, p, &p->time.end,
            "the run ends before the wave has passed, by a rough guess: it may arrive "
            "at radius %g near t = %.0f, and last until about %.0f. Without this key, the run "
            "waits for it",
            radius, end - s->ringing, end);
    const double echo = hw_setup_echo_time(p, setup);
    if (p->initial.period > 0)
        hw_report_warning(report, p, &p->extraction.radius_count,
                          "with a period, waves from elsewhere will reach radius %g near t = %.0f, "
                          "and there are no results at infinity",
                          radius, fmax(echo, 0));
    else if (echo < p->time.end)
        hw_report_warning(report, p,
                          hw_params_given(p, &p->grid.box_count) ? (const void *)&p->grid.box_count
                                                                 : &p->time.end,
                          "an echo from the outer boundary will arrive at radius %g near t = %.0f",
                          radius, echo);
}

static void flag_if(bool useless, const hw_params *p, const void *member, const char *reason,
                    hw_report *report) {
    if (useless && hw_params_typed(p, member))
        hw_report_warning(report, p, member, "this has no effect%s", reason);
}

static void flag_useless_settings(const hw_params *p, const hw_scales *s, hw_report *report) {
    for (const hw_key *key = hw_keys; key->name; key++) {
        const void *member = hw_key_member(key, p);
        if (key->applies && member != &p->gauge_preset && member != &p->grid.adapt &&
            !hw_key_is_in_group(key, "binary"))
            flag_if(!key->applies(p), p, member, " with the other settings as they are", report);
    }
    flag_if(p->grid.follow == 0 && !p->grid.adapt, p, p->grid.replay, ", as all levels are fixed",
            report);
    const bool no_holes = !s->has_horizons;
    flag_if(no_holes && p->grid.viscosity > 0, p, &p->grid.viscosity, " without a hole", report);
    flag_if(no_holes && p->grid.flattening > 0, p, &p->grid.flattening, " without a hole", report);
    flag_if(no_holes && p->horizons.every > 0, p, &p->horizons.every, " without a hole", report);
    flag_if(p->time.subcycled_levels >= p->grid.box_count, p, &p->time.subcycled_levels,
            " beyond one less than the number of levels", report);
    const void *const preset_keys[] = {&p->gauge.initial_lapse, &p->gauge.slow_start,
                                       &p->gauge.shift_driver, &p->gauge.shift_damping,
                                       &p->gauge.shift_limiter};
    bool all_given = true;
    for (int i = 0; i < HW_LENGTH(preset_keys); i++)
        all_given = all_given && hw_params_typed(p, preset_keys[i]);
    flag_if(all_given, p, &p->gauge_preset, ", as every key that it would choose is set", report);
    flag_if(p->spacetime.grid_dimensions == 1 && p->extraction.radius_count > 0, p,
            &p->extraction.radius_count, " in spherical symmetry, which has no waves", report);
}

void hw_advise(const hw_params *p, hw_report *report) {
    const hw_setup setup = hw_setup_from(p);
    const hw_scales *scales = &setup.scales;
    hw_advise_on_alignment(p, report);
    hw_advise_on_stability(p, &setup, report);
    hw_advise_on_gauge(p, scales, report);
    hw_advise_on_results(p, scales, report);
    const hw_data_properties whole = hw_properties_of(&p->initial, p->spacetime.dimensions);
    if (whole.caution)
        hw_report_warning(report, p, whole.caution_key, "%s", whole.caution);
    if (p->initial.hole_count > 0) {
        advise_on_axis(p, report);
        advise_on_holes(p, scales, &setup, report);
        hw_advise_on_untested_motion(p, scales, report);
        hw_advise_on_motion(p, scales, report);
    }
    if (scales->tube_radius > 0)
        hw_advise_on_string(p, report);
    if (scales->tube_radius > 0 && p->grid.adapt)
        advise_on_levels(p, &setup, report);
    if (p->extraction.radius_count > 0)
        advise_on_waves(p, scales, &setup, report);
    else if (hw_reaches_infinity(&p->initial) && !hw_params_given(p, &p->extraction.radius_count))
        hw_report_warning(report, p, &p->grid.box_count,
                          "the grid is too small for the planned extraction.radii, so no waves "
                          "will be measured");
    flag_useless_settings(p, scales, report);
}

/* A sure cause hides the likely ones, and those hide a mere want of cells. */
char *hw_causes_of_failure(const hw_params *p) {
    const hw_setup setup = hw_setup_from(p);
    const hw_scales *scales = &setup.scales;
    hw_report report = {.without_places = true};
    hw_advise_on_stability(p, &setup, &report);
    if (report.warnings == 0 && p->initial.hole_count > 0) {
        hw_advise_on_gauge(p, scales, &report);
        advise_on_axis(p, &report);
        hw_advise_on_untested_motion(p, scales, &report);
    }
    if (report.warnings == 0 && p->grid.resolution < scales->resolution)
        hw_report_warning(&report, p, &p->grid.resolution,
                          "too few cells can end in a NaN. The planned resolution is %g",
                          scales->resolution);
    char *causes = report.warnings > 0 ? hw_report_text(&report)
                                       : hw_format("No setting is known to cause that.\n");
    hw_report_destroy(&report);
    return causes;
}
