/* After Berger & Rigoutsos, IEEE Trans. Syst. Man Cybern. 21, 1278 (1991): the box around the marks
 * is cut in two, each part shrinks to its own marks, and so on. We choose the cut that saves most,
 * and keep the parts only if in the end they are cheaper than the whole. */
#include "mesh/blocks.h"

#include "base/memory.h"

#include <math.h>

/* Small boxes have short rows and many ghost cells. In d = 3, a run takes about the least time if
 * each of those counts as a cell. */
static double cost_of(const hw_grid *grid, int block, hw_box box) {
    double cost = !hw_box_is_empty(box);
    for (int axis = 0; axis < grid->axes; axis++)
        cost *= (double)block * hw_box_size(box, axis) + 2 * grid->ghosts;
    return cost;
}

static double cost_from(const hw_grid *grid, int block, const hw_box_list *boxes, int first) {
    double cost = 0;
    for (int i = first; i < boxes->count; i++)
        cost += cost_of(grid, block, boxes->box[i]);
    return cost;
}

double hw_cost_of_boxes(const hw_grid *grid, const hw_box_list *boxes) {
    return cost_from(grid, 1, boxes, 0);
}

typedef struct {
    int axis, at;
    double worth;
} cut;

/* A cut near an end would leave nearly all the work to do, so its saving counts for less. */
static void try_cuts(const hw_grid *grid, int block, const hw_box_list *marks, hw_box bounds,
                     int axis, cut *best) {
    const int size = hw_box_size(bounds, axis), start = bounds.lo[axis];
    hw_box *slices = HW_NEW(hw_box, 2 * size + 1), *from = slices + size;
    HW_FOR_BOXES(mark, *marks)
        for (hw_box slice = *mark; slice.lo[axis] < mark->hi[axis]; slice.lo[axis]++) {
            slice.hi[axis] = slice.lo[axis] + 1;
            slices[slice.lo[axis] - start] = hw_box_around(slices[slice.lo[axis] - start], slice);
        }
    for (int i = size - 1; i > 0; i--)
        from[i] = hw_box_around(from[i + 1], slices[i]);
    hw_box below = slices[0];
    for (int i = 1; i < size; below = hw_box_around(below, slices[i++])) {
        const double saving = cost_of(grid, block, bounds) - cost_of(grid, block, below) -
                              cost_of(grid, block, from[i]);
        const double worth = saving * sqrt(fmin(i, size - i) / size);
        if (worth > best->worth)
            *best = (cut){axis, start + i, worth};
    }
    free(slices);
}

/* The marks are disjoint, and in units of blocks, as are the boxes. They are released. */
static void cover(const hw_grid *grid, int block, hw_box_list marks, hw_box_list *boxes) {
    const hw_box bounds = hw_box_list_bounds(&marks);
    const int longest = hw_box_longest_axis(bounds), first = boxes->count;
    const double whole = cost_of(grid, block, bounds);
    const double unmarked = 1 - (double)hw_box_list_cells(&marks) / (double)hw_box_cells(bounds);
    /* No cut can pay if it adds more ghost cells than there are cells to save. */
    const bool may_pay = unmarked * block * hw_box_size(bounds, longest) > 2 * grid->ghosts;
    if (may_pay) {
        cut best = {longest, bounds.lo[longest] + hw_box_size(bounds, longest) / 2, 0};
        for (int axis = grid->axes - 1; axis >= 0; axis--)
            try_cuts(grid, block, &marks, bounds, axis, &best);
        hw_box lower = bounds, upper = bounds;
        lower.hi[best.axis] = upper.lo[best.axis] = best.at;
        cover(grid, block, hw_box_list_within(&marks, lower), boxes);
        cover(grid, block, hw_box_list_within(&marks, upper), boxes);
    }
    if (!may_pay || cost_from(grid, block, boxes, first) >= whole) {
        boxes->count = first;
        hw_box_list_add(boxes, bounds);
    }
    hw_box_list_destroy(&marks);
}

void hw_cover_blocks(const hw_grid *grid, int block, hw_box_list *marks) {
    if (marks->count == 0)
        return;
    for (hw_box *mark = marks->box; mark < marks->box + marks->count; mark++)
        for (int axis = 0; axis < grid->axes; axis++) {
            mark->lo[axis] = (int)floor((double)mark->lo[axis] / block);
            mark->hi[axis] = (int)ceil((double)mark->hi[axis] / block);
        }
    hw_box_list_separate(marks);
    hw_box_list boxes = {0};
    cover(grid, block, *marks, &boxes);
    hw_box_list_join(&boxes);
    for (hw_box *box = boxes.box; box < boxes.box + boxes.count; box++)
        for (int axis = 0; axis < grid->axes; axis++) {
            box->lo[axis] *= block;
            box->hi[axis] *= block;
        }
    *marks = boxes;
}
