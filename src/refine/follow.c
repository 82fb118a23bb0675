#include "refine/follow.h"

#include <math.h>

/* Boxes move by this many cells at a time, and extend a multiple of it from their centres. Their
 * rows are then whole vectors. */
enum { STRIDE = 4 };

/* In ghost widths. Boxes that are closer are joined, since a strip of coarse cells between them
 * would save nothing. */
enum { LEAST_GAP = 4 };

/* With their turned images. More are joined too. */
enum { MOST_BOXES = 6 };

static int strides(double cells) {
    const double most = 1 << 24;
    return STRIDE * (int)lround(fmax(fmin(cells / STRIDE, most), -most));
}

/* A box that would leave its range is pushed back, so that it never vanishes. */
static hw_box box_around_hole(const hw_grid *grid, int level, hw_ball hole, double dt) {
    const hw_level *l = &grid->levels[level];
    const hw_box range = l->range;
    hw_box box = range;
    const double middle_of_range = (range.lo[0] + range.hi[0]) * l->spacing / 2;
    hw_grid_move_near(grid, (double[3]){hw_grid_has_mirror(grid, 0) ? 0 : middle_of_range},
                      hole.centre);
    for (int axis = 0; axis < grid->axes; axis++) {
        const double half_way = hole.velocity[axis] * dt / 2;
        const double middle = (hole.centre[axis] + half_way) / l->spacing;
        const int half =
            strides(fmax((l->reach + fabs(half_way)) / l->spacing, 2 * grid->ghosts + STRIDE));
        const bool mirror = hw_grid_has_mirror(grid, axis);
        const int lowest = mirror && range.lo[axis] == 0 ? 0 : range.lo[axis] + half;
        const int centre =
            (int)fmax(fmin(strides(mirror ? fabs(middle) : middle), range.hi[axis] - half), lowest);
        box.lo[axis] = centre - half;
        box.hi[axis] = centre + half;
    }
    return box;
}

static hw_box box_around_child(const hw_grid *grid, hw_box child) {
    hw_box box = hw_grid_support(grid, child);
    for (int axis = 0; axis < grid->axes; axis++) {
        box.lo[axis] = STRIDE * (int)floor((double)box.lo[axis] / STRIDE);
        box.hi[axis] = STRIDE * (int)ceil((double)box.hi[axis] / STRIDE);
    }
    return box;
}

/* Adds a box with its turned image, or joins it to its mirror image if that is close. */
static void add(const hw_grid *grid, int level, hw_box box, hw_box_list *list) {
    HW_FOR_AXES(axis)
        if (hw_grid_has_mirror(grid, axis) && 2 * box.lo[axis] < LEAST_GAP * grid->ghosts)
            box.lo[axis] = 0;
    box = hw_box_intersect(box, grid->levels[level].range);
    const hw_images images = hw_grid_images(grid, level);
    for (int i = 0; i < images.count; i++)
        if (images.list[i].shift == 0)
            hw_box_list_add(list, hw_grid_clip(grid, hw_box_image(box, images.list[i])));
}

/* The result does not depend on the order of the boxes, so it keeps their symmetry. */
static void join_closer_than(int gap, int axes, hw_box_list *list) {
    for (int i = 0; i < list->count; i++)
        for (int j = 0; j < i; j++) {
            hw_box *box = list->box;
            if (hw_box_is_empty(hw_box_intersect(hw_box_grow(box[i], axes, gap), box[j])))
                continue;
            box[j] = hw_box_around(box[i], box[j]);
            box[i] = box[--list->count];
            i = 0;
            break;
        }
}

static hw_box_list boxes_of_level(const hw_refinement *r, const hw_grid *grid, int level,
                                  const hw_ball *holes, const hw_box_list *children) {
    hw_box_list list = {0};
    for (int i = 0; i < r->holes.count; i++)
        if (r->hole_levels[i] >= level)
            add(grid, level, box_around_hole(grid, level, holes[i], r->dt), &list);
    HW_FOR_BOXES(child, *children)
        add(grid, level, box_around_child(grid, *child), &list);
    int gap = LEAST_GAP * grid->ghosts;
    join_closer_than(gap, grid->axes, &list);
    while (list.count > MOST_BOXES)
        join_closer_than(gap *= 2, grid->axes, &list);
    return list;
}

/* Of a box and its turned image, the one is evolved whose middle needs no folding. */
static bool is_evolved(const hw_grid *grid, hw_box box) {
    double middle[3];
    HW_FOR_AXES(axis)
        middle[axis] = box.lo[axis] + box.hi[axis];
    return hw_grid_fold(grid, middle, middle) == 0;
}

hw_layout hw_layout_following(const hw_refinement *r, const hw_grid *grid, const hw_ball *holes) {
    const int fixed = hw_grid_fixed_levels(grid);
    hw_marks marks = {0};
    for (int level = grid->level_count - 1; level >= fixed; level--)
        marks.cells[level] = boxes_of_level(r, grid, level, holes,
                                            level + 1 < grid->level_count ? &marks.cells[level + 1]
                                                                          : &(hw_box_list){0});

    hw_layout layout = hw_layout_of_ranges(grid, fixed);
    if (grid->period > 0) { /* where boxes can meet across the seam */
        const hw_layout folded = hw_layout_holding(&marks, &layout, fixed);
        hw_layout_destroy(&layout);
        return folded;
    }
    for (int level = fixed; level < grid->level_count; level++) {
        hw_box_list evolved = {0};
        HW_FOR_BOXES(box, marks.cells[level])
            if (is_evolved(grid, *box))
                hw_box_list_add(&evolved, *box);
        hw_box_list_destroy(&marks.cells[level]);
        if (level == layout.level_count)
            hw_layout_add_level(&layout, &evolved);
        hw_box_list_destroy(&evolved);
    }
    return layout;
}
