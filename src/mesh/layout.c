#include "mesh/layout.h"

#include <math.h>

void hw_layout_add_level(hw_layout *layout, hw_box_list *boxes) {
    const hw_grid *grid = &layout->grid;
    const int level = layout->level_count;
    if (boxes->count == 0) {
        hw_box_list_destroy(boxes);
        return;
    }
    for (hw_box *box = boxes->box; box < boxes->box + boxes->count && grid->half_turn; box++)
        if (hw_box_equals(*box, hw_box_image(*box, (hw_image){HW_TURNED_AXES, 0})))
            *box = hw_box_intersect(*box, hw_grid_domain(grid, level));
    layout->boxes[level] = *boxes;
    layout->covers[level] = hw_cover_create(grid, level, boxes->box, boxes->count);
    layout->level_count++;
    *boxes = (hw_box_list){0};
}

hw_layout hw_layout_of_ranges(const hw_grid *grid, int count) {
    hw_layout layout = {.grid = *grid};
    for (int level = 0; level < count; level++) {
        hw_box_list boxes = {0};
        hw_grid_add_folded(grid, level, grid->levels[level].range, &boxes);
        hw_box_list_separate(&boxes);
        hw_layout_add_level(&layout, &boxes);
    }
    return layout;
}

hw_layout hw_layout_up_to(const hw_layout *layout, int count) {
    hw_layout copy = {.grid = layout->grid};
    for (int level = 0; level < count && level < layout->level_count; level++) {
        hw_box_list boxes = {0};
        HW_FOR_BOXES(box, layout->boxes[level])
            hw_box_list_add(&boxes, *box);
        hw_layout_add_level(&copy, &boxes);
    }
    return copy;
}

void hw_layout_destroy(hw_layout *layout) {
    for (int level = 0; level < layout->level_count; level++) {
        hw_box_list_destroy(&layout->boxes[level]);
        hw_cover_destroy(&layout->covers[level]);
    }
    layout->level_count = 0;
}

int hw_layout_first_difference(const hw_layout *a, const hw_layout *b) {
    int level = 0;
    while (level < HW_MAX_LEVELS && hw_box_lists_equal(&a->boxes[level], &b->boxes[level]))
        level++;
    return level;
}

double hw_layout_bytes(const hw_layout *layout) {
    double cells = 0;
    for (int level = 0; level < layout->level_count; level++)
        cells += (double)hw_box_list_cells(&layout->boxes[level]);
    return cells * layout->grid.variables * (double)hw_number_size(layout->grid.precision);
}

bool hw_layout_nests(const hw_layout *layout, int level) {
    bool nests = true;
    HW_FOR_BOXES(box, layout->boxes[level])
        nests = nests &&
                hw_cover_holds(&layout->covers[level - 1], hw_grid_support(&layout->grid, *box));
    return nests;
}

/* The last face of a cell at or below x. A quotient alone could round across it. */
static int face_below(double x, double spacing) {
    const double nearest = round(fmax(fmin(x / spacing, HW_FURTHEST_CELL), -HW_FURTHEST_CELL));
    return (int)(nearest * spacing <= x ? nearest : nearest - 1);
}

int hw_layout_level_around(const hw_layout *layout, const double centre[3], double radius) {
    const hw_grid *grid = &layout->grid;
    double x[3] = {centre[0], centre[1], centre[2]};
    hw_grid_wrap(grid, x);
    hw_grid_fold(grid, x, x);
    if (!isfinite(x[0] + x[1] + x[2] + radius))
        return -1;
    int level = layout->level_count - 1;
    for (; level >= 0; level--) {
        const double h = grid->levels[level].spacing;
        hw_box cells = {.hi = {1, 1, 1}};
        double volume = 1;
        for (int axis = 0; axis < grid->axes; axis++) {
            const bool periodic = axis == 0 && grid->period > 0;
            const double r = periodic ? fmin(radius, hw_grid_period(grid) / 2) : radius;
            cells.lo[axis] = face_below(x[axis] - r, h) - grid->ghosts;
            cells.hi[axis] = -face_below(-(x[axis] + r), h) + grid->ghosts;
            volume *= hw_box_size(cells, axis);
        }
        if (volume < 0x1p62 && hw_cover_holds(&layout->covers[level], hw_grid_clip(grid, cells)))
            break;
    }
    return level;
}

int hw_grid_level_around(const hw_grid *grid, const double centre[3], double radius) {
    hw_layout layout = hw_layout_of_ranges(grid, grid->level_count);
    const int level = hw_layout_level_around(&layout, centre, radius);
    hw_layout_destroy(&layout);
    return level;
}

hw_box_list hw_layout_covered(const hw_layout *layout, int level, hw_box cells, int depth) {
    const hw_grid *grid = &layout->grid;
    hw_box_list covered = {0};
    if (level + 1 >= layout->level_count)
        return covered;
    hw_box_list gaps = {0};
    const hw_box near = hw_grid_clip(grid, hw_box_grow(cells, grid->axes, depth));
    hw_cover_add_gaps(&layout->covers[level + 1], hw_grid_over(grid, near), &gaps);
    for (int i = 0; i < gaps.count; i++)
        gaps.box[i] = hw_box_grow(hw_grid_under(grid, gaps.box[i]), grid->axes, depth);
    hw_box_list_add_remainder(&covered, cells, &gaps);
    hw_box_list_join(&covered);
    hw_box_list_destroy(&gaps);
    return covered;
}

hw_box_list hw_layout_uncovered(const hw_layout *layout, int level, hw_box cells, int depth) {
    hw_box_list covered = hw_layout_covered(layout, level, cells, depth), uncovered = {0};
    hw_box_list_add_remainder(&uncovered, cells, &covered);
    if (covered.count > 1)
        hw_box_list_join(&uncovered);
    hw_box_list_destroy(&covered);
    return uncovered;
}

hw_box_list hw_layout_active(const hw_layout *layout, int level, hw_box cells, int stage) {
    return hw_layout_uncovered(layout, level, cells, (HW_STAGES - stage) * layout->grid.ghosts);
}

/* Their stencils stay inside the finer level. */
hw_box_list hw_layout_restricted(const hw_layout *layout, int level, hw_box cells) {
    return hw_layout_covered(layout, level, cells, layout->grid.ghosts / 2);
}

hw_box_list hw_layout_edges(const hw_layout *layout, int level, hw_box box) {
    const hw_boxes around = hw_box_subtract(hw_grid_with_ghosts(&layout->grid, box), box);
    hw_box_list edges = {0};
    for (int i = 0; i < around.count && level > 0; i++)
        hw_cover_add_gaps(&layout->covers[level], around.box[i], &edges);
    return edges;
}

double hw_layout_level_point_steps(const hw_layout *layout, int level) {
    long long updates = 0;
    HW_FOR_BOXES(box, layout->boxes[level])
        for (int stage = 0; stage < HW_STAGES; stage++) {
            hw_box_list active = hw_layout_active(layout, level, *box, stage);
            updates += hw_box_list_cells(&active);
            hw_box_list_destroy(&active);
        }
    return (double)hw_grid_steps(&layout->grid, level) * (double)updates / HW_STAGES;
}

double hw_layout_point_steps(const hw_layout *layout) {
    double sum = 0;
    for (int level = 0; level < layout->level_count; level++)
        sum += hw_layout_level_point_steps(layout, level);
    return sum;
}
