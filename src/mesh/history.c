#include "mesh/history.h"

#include "base/memory.h"

#include <math.h>

enum { LEVEL = 1, CORNERS };

/* In cells: an edge this close to a face lies on it. */
static const double SLACK = 1e-3;

/* In steps of level 0: half of the shortest step that any level can take. */
static const double INSTANT = 1.0 / (1 << HW_MAX_LEVELS);

static void add_row(hw_history *h, double steps, int level, hw_box box) {
    const hw_grid *grid = &h->first.grid;
    const hw_box whole = hw_box_around(box, hw_box_image(box, (hw_image){HW_TURNED_AXES, 0}));
    if (grid->half_turn && hw_box_cells(whole) == 2 * hw_box_cells(box) && box.lo[1] == 0)
        box = whole;
    double *row = hw_series_append(&h->boxes.series, steps * h->dt);
    row[LEVEL] = level;
    for (int axis = 0; axis < grid->axes; axis++) {
        row[CORNERS + axis] = box.lo[axis] * grid->levels[level].spacing;
        row[CORNERS + grid->axes + axis] = box.hi[axis] * grid->levels[level].spacing;
    }
}

static void add_rows(hw_history *h, double steps, const hw_layout *layout) {
    const int fixed = hw_grid_fixed_levels(&layout->grid);
    for (int level = fixed; level < layout->level_count; level++)
        HW_FOR_BOXES(box, layout->boxes[level])
            add_row(h, steps, level, *box);
    /* An empty box says that all these levels have gone, unless the end of the infall does. */
    if (h->boxes.series.columns > 0 && layout->level_count <= fixed &&
        steps != (double)h->infall_steps)
        add_row(h, steps, fixed, (hw_box){0});
}

hw_history hw_history_create(const hw_layout *first, double dt) {
    const hw_grid *grid = &first->grid;
    const bool moves = hw_grid_fixed_levels(grid) < grid->most_levels;
    char *header = hw_format("The boxes of the levels that are not fixed. All are listed "
                             "whenever one changes.\ntime level, then the lower and the upper "
                             "corner along the grid's axes");
    hw_history h = {.first = hw_layout_up_to(first, first->level_count),
                    .dt = dt,
                    .infall_steps = HW_STILL_FALLING,
                    .held_back = {NAN, NAN},
                    .boxes = {"boxes", header, {.columns = moves ? hw_recorded_columns(grid) : 0}}};
    add_rows(&h, 0, first);
    return h;
}

void hw_history_destroy(hw_history *history) {
    hw_layout_destroy(&history->first);
    free(history->boxes.header);
    hw_series_destroy(&history->boxes.series);
}

void hw_history_add(hw_history *h, double steps, const hw_layout *layout) {
    const hw_grid *grid = &layout->grid;
    if (steps == 0) /* no step was taken on the first boxes */
        h->boxes.series.rows = 0;
    if (grid->temporary_levels > 0 && h->infall_steps == HW_STILL_FALLING &&
        layout->level_count <= grid->level_count - grid->temporary_levels)
        h->infall_steps = (long long)ceil(steps);
    add_rows(h, steps, layout);
}

double hw_history_held_back(const hw_history *h) {
    return fmin(h->held_back[HW_FOR_HORIZONS], h->held_back[HW_FOR_ROUGHNESS]);
}

static double time_of(const hw_series *rows, int row) {
    return row < rows->rows ? hw_series_row(rows, row)[0] : INFINITY;
}

static int first_row_from(const hw_series *rows, double time) {
    int below = 0, above = rows->rows;
    while (below < above) {
        const int middle = (below + above) / 2;
        if (time_of(rows, middle) < time)
            below = middle + 1;
        else
            above = middle;
    }
    return below;
}

void hw_recorded_boxes(const hw_series *rows, const hw_grid *grid, double time,
                       hw_box_list boxes[HW_MAX_LEVELS]) {
    const int end = first_row_from(rows, time);
    for (int i = end > 0 ? first_row_from(rows, time_of(rows, end - 1)) : 0; i < end; i++) {
        const double *row = hw_series_row(rows, i);
        const int level = (int)row[LEVEL];
        const double spacing = grid->levels[level].spacing;
        hw_box box = {.hi = {1, 1, 1}};
        for (int axis = 0; axis < grid->axes; axis++) {
            box.lo[axis] = (int)floor(row[CORNERS + axis] / spacing + SLACK);
            box.hi[axis] = (int)ceil(row[CORNERS + grid->axes + axis] / spacing - SLACK);
        }
        hw_box_list_add(&boxes[level], box);
    }
}

static const char *recorded_box_fault(const double *corners, const hw_grid *grid, int level) {
    bool empty = false, zero = true;
    for (int axis = 0; axis < grid->axes; axis++) {
        const double lower = corners[axis], upper = corners[grid->axes + axis];
        const double furthest = HW_FURTHEST_CELL * grid->levels[level].spacing;
        if (!(fabs(lower) < furthest && fabs(upper) < furthest))
            return "a box lies far outside the grid";
        empty |= lower >= upper;
        zero &= lower == 0 && upper == 0;
    }
    return empty && !zero ? "a box's upper corner does not lie above its lower one" : NULL;
}

const char *hw_recorded_fault(const hw_series *rows, const hw_grid *grid) {
    if (rows->rows == 0 || time_of(rows, 0) != 0)
        return "it has no boxes for t = 0";
    if (rows->columns != hw_recorded_columns(grid))
        return "its boxes have another number of axes";
    const int fixed = hw_grid_fixed_levels(grid);
    const char *fault = NULL;
    for (int i = 0; i < rows->rows && !fault; i++) {
        const double *row = hw_series_row(rows, i), level = row[LEVEL];
        if (!(row[0] <= time_of(rows, i + 1)))
            return "its times are out of order";
        if (!(level >= fixed && level < grid->most_levels) || level != floor(level))
            return "it has boxes for a level that is fixed here, or missing";
        const bool same_time = i > 0 && time_of(rows, i - 1) == row[0];
        if (level > (same_time ? hw_series_row(rows, i - 1)[LEVEL] + 1 : fixed))
            return "it leaves out a level that is not fixed here";
        fault = recorded_box_fault(row + CORNERS, grid, (int)level);
    }
    return fault;
}

hw_layout hw_history_layout_at(const hw_history *h, double steps) {
    const hw_grid *grid = &h->first.grid;
    if (steps == 0 && h->infall_steps == 0)
        return hw_layout_up_to(&h->first, h->first.level_count);
    const int most = steps > (double)h->infall_steps ? grid->level_count - grid->temporary_levels
                                                     : HW_MAX_LEVELS;
    const int fixed = hw_grid_fixed_levels(grid);
    hw_layout layout = hw_layout_up_to(&h->first, fixed < most ? fixed : most);
    hw_box_list boxes[HW_MAX_LEVELS] = {0};
    hw_recorded_boxes(&h->boxes.series, grid, fmax(steps - INSTANT, INSTANT) * h->dt, boxes);
    for (int level = fixed; level < HW_MAX_LEVELS; level++) {
        if (level < most && level == layout.level_count)
            hw_layout_add_level(&layout, &boxes[level]);
        hw_box_list_destroy(&boxes[level]);
    }
    return layout;
}

double hw_history_point_steps(const hw_history *h, double steps) {
    const hw_series *rows = &h->boxes.series;
    double sum = 0, done = 0;
    while (done < steps) {
        const double changed = time_of(rows, first_row_from(rows, (done + INSTANT) * h->dt));
        double next = fmin(round(changed / h->dt / (2 * INSTANT)) * 2 * INSTANT, steps);
        if (done < (double)h->infall_steps)
            next = fmin(next, (double)h->infall_steps);
        hw_layout layout = hw_history_layout_at(h, next);
        sum += hw_layout_point_steps(&layout) * (next - done);
        hw_layout_destroy(&layout);
        done = next;
    }
    return sum;
}
