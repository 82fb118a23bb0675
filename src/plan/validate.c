#include "plan/steps.h"

#include "base/memory.h"
#include "measure/quantities.h"

#include <math.h>
#include <string.h>

/* An error in a member that the user gave, or else a symptom. */
#define REFUSE(report, p, member, ...)                                                             \
    (hw_params_given(p, member) ? hw_report_error(report, p, member, __VA_ARGS__)                  \
                                : hw_report_symptom(report, __VA_ARGS__))

static void check_box_form(const hw_params *p, const hw_extent *box, hw_report *report) {
    static const char *const axes[] = {"z", "x and z", "x, y and z"};
    const int d = p->spacetime.grid_dimensions;
    if (box->upper_count != d || (box->lower_count != 0 && box->lower_count != d)) {
        hw_report_error(report, p, box, "each corner needs %d number%s, along the grid's %s", d,
                        d > 1 ? "s" : "", axes[d - 1]);
        return;
    }
    for (int axis = 0; axis < d; axis++)
        if (box->upper[axis] <= (box->lower_count ? box->lower[axis] : 0))
            hw_report_error(report, p, box, "upper must lie above lower, but does not along %c",
                            hw_index_letter(p->spacetime, axis));
}

static void check_fields(const hw_params *p, hw_report *report) {
    const hw_quantities all = hw_quantities_for(p->evolution.formulation, p->spacetime);
    for (int i = 0; i < p->output.field_count; i++) {
        const char *name = p->output.fields[i];
        for (int j = 0; j < i; j++)
            if (strcmp(name, p->output.fields[j]) == 0)
                hw_report_error(report, p, name, "this field is listed twice");
        if (hw_quantities_find(&all, name))
            continue;
        hw_text text = {0};
        hw_text_add_quoted(&text, name);
        hw_text_add(&text, " is no field of this symmetry, which has");
        for (int q = 0; q < all.count; q++)
            hw_text_add(&text, "%s %s", q ? "," : "", all.list[q].name);
        hw_report_error(report, p, name, "%s", text.bytes);
        free(text.bytes);
    }
}

/* Far outside this range, powers like r^(D-2) would overflow. */
static void check_length(const hw_params *p, const void *member, double length, double least,
                         hw_report *report) {
    if (length < least || length > 1e12)
        hw_report_error(report, p, member,
                        "this makes a length of %g; choose units that keep lengths between 1e-12 "
                        "and 1e12",
                        length);
}

void hw_validate_form(const hw_params *p, hw_report *report) {
    const hw_initial_data *data = &p->initial;
    if (!hw_has_sources(data))
        hw_report_error(report, p, &data->hole_count, "there is neither a black hole nor a wave");
    check_length(p, &data->wave.width, data->wave.width, 1e-12, report);
    if (data->string.radius > 0)
        check_length(p, &data->string.radius, data->string.radius, 1e-12, report);
    if (data->period > 0)
        check_length(p, &data->period, data->period, 1e-12, report);
    for (int i = 0; i < data->hole_count; i++) {
        const hw_hole *hole = &data->holes[i];
        check_length(p, &hole->mu, hw_horizon_radius(p->spacetime.dimensions, hole->mu), 1e-12,
                     report);
        check_length(p, hole->position, hw_length(hole->position), 0, report);
    }
    for (int i = 0; i < p->extraction.radius_count; i++)
        for (int j = 0; j < i; j++)
            if (p->extraction.radii[i] == p->extraction.radii[j])
                hw_report_error(report, p, &p->extraction.radii[i], "%g is listed twice",
                                p->extraction.radii[i]);
    if (!hw_symmetry_is_valid(p->spacetime))
        return;
    for (int level = 0; level < p->grid.box_count; level++)
        check_box_form(p, &p->grid.boxes[level], report);
    check_fields(p, report);
}

bool hw_validate_following(const hw_params *p, hw_report *report) {
    const int errors = report->errors;
    const void *reaches = &p->grid.reach_count;
    const void *key = hw_params_given(p, &p->grid.follow) ? &p->grid.follow : reaches;
    if (p->grid.follow > 0 && p->initial.hole_count == 0 && !p->grid.adapt)
        hw_report_error(report, p, key, "there is no hole to follow");
    else if (p->grid.follow >= p->grid.box_count)
        hw_report_error(report, p, key,
                        "there are %d levels, and the coarsest cannot move, so at most %d can "
                        "follow the holes",
                        p->grid.box_count, p->grid.box_count - 1);
    else if (p->grid.follow > 0 && hw_params_given(p, reaches) &&
             p->grid.reach_count != p->grid.follow)
        hw_report_error(report, p, reaches,
                        "this needs one length for each of the %d levels of grid.follow",
                        p->grid.follow);
    else if (p->grid.adapt && hw_params_given(p, &p->grid.max_levels)) {
        const int fixed = p->grid.box_count - p->grid.follow;
        if (p->grid.max_levels < fixed || p->grid.max_levels > hw_most_levels(p))
            hw_report_error(report, p, &p->grid.max_levels,
                            "this must be from %d, which is the number of fixed levels, to %d, "
                            "beyond which the cells could not be counted",
                            fixed, hw_most_levels(p));
    }
    return report->errors == errors;
}

bool hw_validate_period(const hw_params *p, hw_report *report) {
    const int errors = report->errors, least = p->grid.order + 2;
    const double period = p->initial.period, per_cell = ldexp(1 / period, p->grid.box_count - 1);
    const double cells = p->grid.resolution / per_cell;
    if (period == 0)
        return true;
    if (period * p->grid.resolution > HW_MAX_CELL_INDEX)
        hw_report_error(report, p, &p->initial.period,
                        "this would hold more than %d cells of the finest level",
                        HW_MAX_CELL_INDEX);
    else if (hw_setup_period_cells(p, period / cells) < least)
        hw_report_error(report, p,
                        hw_params_given(p, &p->grid.resolution) ? &p->grid.resolution
                                                                : &p->initial.period,
                        "the period holds %.6g cells of the coarsest level, and needs an even "
                        "number, of at least %d. grid.resolution = %.15g would give that",
                        cells, least, fmax(2 * ceil(cells / 2), least) * per_cell);
    return report->errors == errors;
}

static void check_box(const hw_params *p, const hw_grid *grid, int level, hw_box box,
                      hw_report *report) {
    const void *key = &p->grid.boxes[level];
    const int d = grid->axes, errors = report->errors;
    for (int axis = 0; axis < d && report->errors == errors; axis++) {
        const char letter = hw_index_letter(p->spacetime, axis);
        if (box.hi[axis] == HW_MAX_CELL_INDEX || box.lo[axis] == -HW_MAX_CELL_INDEX)
            REFUSE(report, p, key,
                   "level %d would reach more than %d cells along %c: far more memory "
                   "and time than a run can have",
                   level, HW_MAX_CELL_INDEX, letter);
        else if (hw_box_size(box, axis) < 2 * grid->ghosts)
            REFUSE(report, p, key, "level %d has %d cells along %c, and needs at least %d", level,
                   hw_box_size(box, axis), letter, 2 * grid->ghosts);
        else if (level == 0 && hw_grid_has_mirror(grid, axis) && box.lo[axis] > 0)
            REFUSE(report, p, key, "the coarsest level must reach %c = 0", letter);
    }
}

static bool nests(const hw_grid *grid, int level) {
    hw_layout layout = hw_layout_of_ranges(grid, level + 1);
    const bool result = layout.level_count > level && hw_layout_nests(&layout, level);
    hw_layout_destroy(&layout);
    return result;
}

static bool check_level(const hw_params *p, const hw_grid *grid, int level, hw_report *report) {
    const hw_level *l = &grid->levels[level];
    const int errors = report->errors;
    hw_box evolved = l->range;
    evolved.lo[1] = grid->half_turn ? 0 : evolved.lo[1];
    check_box(p, grid, level, evolved, report);
    if (l->reach > 0 && l->reach < 2 * grid->ghosts * l->spacing)
        REFUSE(report, p, &p->grid.reach_count,
               "level %d reaches %.2g cells around a hole, and needs at least %d", level,
               l->reach / l->spacing, 2 * grid->ghosts);
    if (report->errors == errors && level > 0 && !nests(grid, level))
        REFUSE(report, p, &p->grid.boxes[level],
               "the boxes do not nest: level %d must lie inside level %d, with %g to spare "
               "(%d of that level's cells) on every side that is no mirror",
               level, level - 1, (grid->ghosts + 2) * grid->levels[level - 1].spacing,
               grid->ghosts + 2);
    return report->errors == errors;
}

static void check_holes(const hw_params *p, const hw_setup *setup, hw_report *report) {
    const hw_grid *grid = &setup->grid;
    const int D = p->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    hw_layout first = p->grid.adapt ? hw_layout_of_ranges(grid, 1) : hw_setup_first_layout(setup);
    for (int i = 0; i < p->initial.hole_count; i++) {
        const hw_hole *hole = &p->initial.holes[i];
        const double radius = whole.bodies[i].radius;
        double x[3];
        hw_setup_position(p, hole->position, x);
        const int level = setup->refinement.hole_levels[i];
        const bool outside = hw_grid_level_around(grid, x, radius) < level;
        if (outside && !hw_params_given(p, &p->grid.box_count))
            hw_report_symptom(report,
                              "the level that resolves black_holes[%d], with cells of %.2g, "
                              "cannot reach it at %g from the origin",
                              i, grid->levels[level].spacing, hw_length(hole->position));
        else if (outside)
            hw_report_error(
                report, p, hw_params_given(p, hole->position) ? hole->position : &hole->mu,
                "this hole lies outside the finest level that it needs: its horizon, of coordinate "
                "radius %.3g, must be %d cells of %.3g inside grid.boxes[%d]",
                radius, grid->ghosts, grid->levels[level].spacing, level);
        else if (!p->grid.adapt && hw_layout_level_around(&first, x, radius) < level)
            REFUSE(report, p, &p->grid.reach_count,
                   "level %d is too small for black_holes[%d]: its horizon, of coordinate "
                   "radius %.3g, must be %d cells inside that level",
                   level, i, radius, grid->ghosts);
    }
    hw_layout_destroy(&first);
}

static void check_spheres(const hw_params *p, const hw_scales *s, const hw_grid *grid,
                          hw_report *report) {
    double centre[3], enclosing = 0;
    hw_setup_position(p, p->extraction.centre, centre);
    for (int i = 0; i < p->initial.hole_count; i++) {
        const hw_hole *hole = &p->initial.holes[i];
        enclosing = fmax(enclosing, hw_distance(hole->position, p->extraction.centre) +
                                        hw_horizon_radius(p->spacetime.dimensions, hole->mu));
        enclosing = fmax(enclosing, hw_distance(s->centre, p->extraction.centre) + s->size);
    }
    for (int i = 0; i < p->extraction.radius_count; i++) {
        const double radius = p->extraction.radii[i];
        if (radius <= enclosing)
            REFUSE(report, p, &p->extraction.radius_count,
                   "the sphere of radius %g would cut a horizon or leave a hole outside; "
                   "it must be larger than %.4g",
                   radius, enclosing);
        else if (hw_grid_level_around(grid, centre, radius) < 0)
            REFUSE(report, p, &p->extraction.radius_count,
                   "the sphere of radius %g lies outside the grid, or within %d cells of "
                   "its boundary",
                   radius, grid->ghosts);
    }
}

static bool check_boxes(const hw_params *p, const hw_setup *setup, hw_report *report) {
    const hw_grid *grid = &setup->grid;
    const int errors = report->errors;
    for (int level = 0; level < grid->level_count; level++)
        if (!check_level(p, grid, level, report) && !hw_params_given(p, &p->grid.box_count))
            return false;
    check_holes(p, setup, report);
    return report->errors == errors;
}

bool hw_validate_resolution(const hw_params *p, const hw_scales *s, hw_report *report) {
    if (hw_params_given(p, &p->grid.box_count) || p->grid.resolution >= s->resolution)
        return true;
    const hw_setup setup = hw_setup_from(p);
    hw_report symptoms = {0};
    const bool fits = check_boxes(p, &setup, &symptoms);
    hw_report_destroy(&symptoms);
    if (!fits)
        hw_report_error(report, p, &p->grid.resolution,
                        "too low: the %s would have only %.2g cells across its radius of %.3g. It "
                        "needs a resolution of about %g, which is planned if you leave this key "
                        "out",
                        s->has_horizons ? "smallest hole" : "wave packet",
                        s->smallest * p->grid.resolution, s->smallest, s->resolution);
    return fits;
}

void hw_validate_grid(const hw_params *p, const hw_scales *scales, hw_report *report) {
    const hw_setup setup = hw_setup_from(p);
    if (!check_boxes(p, &setup, report) && !hw_params_given(p, &p->grid.box_count))
        return;
    if (setup.grid.temporary_levels >= setup.grid.level_count)
        REFUSE(report, p, &p->grid.infall_levels, "the merger would leave none of the %d levels",
               setup.grid.level_count);
    else
        check_spheres(p, scales, &setup.fixed, report);
    if (setup.steps > 1000000000)
        hw_report_symptom(report, "reaching t = %g would take %.3g steps of %g", p->time.end,
                          p->time.end / setup.dt, setup.dt);
}
