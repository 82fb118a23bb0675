#include "refine/choose.h"

#include "base/memory.h"
#include "measure/horizons.h"
#include "measure/punctures.h"
#include "refine/around_horizons.h"
#include "refine/follow.h"
#include "refine/roughness.h"

#include <math.h>

static hw_layout holding_from_scratch(hw_marks *marks, hw_layout *fixed) {
    const hw_layout layout = hw_layout_holding(marks, fixed, fixed->level_count);
    hw_layout_destroy(fixed);
    return layout;
}

hw_layout hw_layout_around(const hw_refinement *r, const hw_grid *grid, const hw_balls *holes) {
    if (!r->adapts)
        return hw_layout_following(r, grid, holes->list);
    hw_layout fixed = hw_layout_of_ranges(grid, hw_grid_fixed_levels(grid));
    /* For many holes, a rougher outline is found far sooner. */
    hw_marks marks = {.block = hw_block_size(r) * (holes->count > 8 ? 2 : 1)};
    hw_mark_around_horizons(r, r->tube.count > 0 ? &r->tube : holes, &fixed, fixed.level_count,
                            &marks);
    return holding_from_scratch(&marks, &fixed);
}

hw_layout hw_layout_recorded(const hw_series *record, const hw_grid *grid) {
    hw_layout fixed = hw_layout_of_ranges(grid, hw_grid_fixed_levels(grid));
    hw_marks marks = {0};
    hw_recorded_boxes(record, grid, nextafter(0, 1), marks.cells);
    return holding_from_scratch(&marks, &fixed);
}

/* The record's steps differ from ours, so each level takes the boxes from the middle of its time.
 */
static hw_layout replayed(const hw_refinement *r, const hw_series *record, const hw_layout *now,
                          int first, double time) {
    hw_marks marks = {0};
    for (int level = first; level < now->grid.most_levels; level++) {
        hw_box_list boxes[HW_MAX_LEVELS] = {0};
        hw_recorded_boxes(record, &now->grid,
                          time + hw_time_between_regrids(r, &now->grid, level) / 2, boxes);
        for (int other = 0; other < HW_MAX_LEVELS; other++)
            if (other == level)
                marks.cells[level] = boxes[level];
            else
                hw_box_list_destroy(&boxes[other]);
    }
    return hw_layout_holding(&marks, now, first);
}

static bool have_met(const hw_refinement *r, const hw_measurements *m) {
    return m && r->holes.count > 0 &&
           hw_punctures_spread(&m->tables[HW_PUNCTURES].series) < r->meeting_distance;
}

/* Each hole is at its puncture, which has moved on since that was last measured. It is as large as
 * its horizon last was. */
static hw_balls holes_at(const hw_refinement *r, const hw_measurements *m, int d, double time) {
    hw_balls balls = r->holes;
    for (int i = 0; i < balls.count && m; i++) {
        hw_ball *ball = &balls.list[i];
        const hw_series *punctures = &m->tables[HW_PUNCTURES].series;
        const double since = time - hw_series_row(punctures, punctures->rows - 1)[0];
        double x[3], v[3];
        hw_puncture_motion(punctures, punctures->rows - 1, i, x, v);
        hw_point_on_grid(d, v, ball->velocity);
        hw_point_on_grid(d, x, ball->centre);
        HW_FOR_AXES(axis)
            ball->centre[axis] += since * ball->velocity[axis];
        hw_horizons_last_size(&m->tables[HW_HORIZONS].series, i, x, &ball->least_radius,
                              &ball->greatest_radius);
    }
    return balls;
}

/* Joins neighbouring nodes whose distances from the axis differ by less than this ratio. False if
 * that makes too many pieces. */
static bool cut_into_pieces(const hw_tube *tube, double ratio, hw_balls *pieces) {
    pieces->count = 0;
    for (int i = 0; i < tube->count; pieces->count++) {
        if (pieces->count == HW_LENGTH(pieces->list))
            return false;
        double lower[2] = {INFINITY, INFINITY}, upper[2] = {0};
        do {
            for (int a = 0; a < 2; a++) {
                lower[a] = fmin(lower[a], tube->nodes[i].x[a]);
                upper[a] = fmax(upper[a], tube->nodes[i].x[a]);
            }
        } while (++i < tube->count && upper[1] < ratio * lower[1]);
        pieces->list[pieces->count] = (hw_ball){.centre = {(lower[0] + upper[0]) / 2},
                                                .least_radius = lower[1],
                                                .greatest_radius = upper[1],
                                                .half_length = (upper[0] - lower[0]) / 2};
    }
    return true;
}

static hw_balls tube_at(const hw_refinement *r, const hw_measurements *m) {
    hw_balls pieces = r->tube;
    if (!m)
        return pieces;
    double time;
    const hw_tube tube = hw_string_last(&m->tables[HW_STRING_SHAPES].series, &time);
    for (int attempt = 1; time > 0 && !cut_into_pieces(&tube, 1 + 0.1 * attempt, &pieces);)
        attempt++;
    free(tube.nodes);
    return pieces;
}

/* Until their punctures meet, the holes keep their own levels inside a common horizon. */
static hw_balls horizons_at(const hw_refinement *r, const hw_measurements *m, int d, double time) {
    hw_balls balls = holes_at(r, m, d, time);
    hw_ball common = balls.list[0];
    double centre[3];
    if (!m || r->holes.count == 1 ||
        !hw_horizons_last_size(&m->tables[HW_HORIZONS].series, HW_ALL_HOLES, centre,
                               &common.least_radius, &common.greatest_radius))
        return balls;
    common.coming_radius = 0;
    if (have_met(r, m))
        balls.count = 0;
    else {
        hw_point_on_grid(d, centre, common.centre);
        HW_FOR_AXES(axis)
            common.velocity[axis] = 0;
    }
    balls.list[balls.count++] = common;
    return balls;
}

static hw_choice adapted(const hw_refinement *r, const hw_series *record, const hw_evolution *e,
                         const hw_measurements *m, int first, double time) {
    const hw_layout *now = &e->mesh->layout;
    const hw_balls horizons =
        r->tube.count > 0 ? tube_at(r, m) : horizons_at(r, m, now->grid.axes, time);
    hw_choice choice = {0};
    if (record->rows > 0)
        choice.layout = replayed(r, record, now, first, time);
    else {
        hw_marks marks = {.block = hw_block_size(r)};
        hw_mark_around_horizons(r, &horizons, now, first, &marks);
        if (r->tube.count == 0)
            choice.lacks[HW_FOR_ROUGHNESS] = !hw_mark_roughness(r, &horizons, e, first, &marks);
        choice.layout = hw_layout_holding(&marks, now, first);
    }
    choice.lacks[HW_FOR_HORIZONS] = !hw_resolves_horizons(r, &horizons, &choice.layout);
    return choice;
}

/* The temporary levels go at the start of a step of level 0, once the punctures have met. A record
 * has that in it, unless no moving level is left. */
static hw_layout followed(const hw_refinement *r, const hw_series *record, const hw_evolution *e,
                          const hw_measurements *m, int first, double steps) {
    const hw_grid *grid = &e->mesh->grid;
    const hw_balls holes = holes_at(r, m, grid->axes, steps * e->dt);
    hw_layout all = record->rows > 0 ? replayed(r, record, &e->mesh->layout, first, steps * e->dt)
                                     : hw_layout_following(r, grid, holes.list);
    const bool drops = steps == floor(steps) &&
                       (record->rows == 0 || grid->temporary_levels >= grid->moving_levels);
    const bool lasting = e->history.infall_steps != HW_STILL_FALLING || (drops && have_met(r, m));
    const hw_layout layout =
        hw_layout_up_to(&all, grid->level_count - (lasting ? grid->temporary_levels : 0));
    hw_layout_destroy(&all);
    return layout;
}

hw_choice hw_choose_layout(const hw_refinement *r, const hw_series *record, const hw_evolution *e,
                           const hw_measurements *m, int first, double steps) {
    if (r->adapts)
        return adapted(r, record, e, m, first, steps * e->dt);
    return (hw_choice){.layout = followed(r, record, e, m, first, steps)};
}
