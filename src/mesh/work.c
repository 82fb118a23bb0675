#include "mesh/work.h"

#include "base/memory.h"

#include <math.h>

/* These were fitted to profiles of runs in d = 2 and 3. Each is for one cell in one stage. */
static const double EDGE = 2.2, MIRROR = 1;

/* Sending one state for the child's edges, for each cell of the shell that the last stage is the
 * first to leave out. The cells that are sent lie around that shell, and are about four times as
 * many. */
static const double SOURCE = 8;

/* A cell that is not updated is still restricted and watched. It also takes memory, and without
 * any weight one rank could be given nearly all such cells. */
static const double HOLDING = 1.2;

/* Starting a row takes as long as this many more cells in it would. */
static const double ROW_UPDATED = 2, ROW_COPIED = 6;

/* The same for the ghost cells at one end of a row. This is less than they take, since patches
 * with very long rows have more ghost cells, which cost memory and bandwidth. */
static const double ROW_END = 3;

static double work_to_update(const hw_grid *grid) {
    return 2.6 * grid->axes;
}

static double cells(hw_box box) {
    return (double)hw_box_cells(box);
}

static double rows(hw_box box) {
    return hw_box_is_empty(box) ? 0 : (double)hw_box_size(box, 1) * hw_box_size(box, 2);
}

double hw_work_to_copy(hw_box box) {
    return cells(box) + ROW_COPIED * rows(box);
}

hw_workload *hw_workloads_create(const hw_layout *layout, int level) {
    const hw_box_list *boxes = &layout->boxes[level];
    hw_workload *loads = HW_NEW(hw_workload, boxes->count);
    for (int b = 0; b < boxes->count; b++) {
        const hw_box box = boxes->box[b];
        loads[b] = (hw_workload){
            .grid = &layout->grid, .box = box, .edges = hw_layout_edges(layout, level, box)};
        for (int stage = 0; stage < HW_STAGES; stage++)
            loads[b].active[stage] = hw_layout_active(layout, level, box, stage);
        HW_SEARCH(found, &layout->covers[level].tree, hw_grid_with_ghosts(&layout->grid, box))
            if (!hw_boxes_meet(found.cells, box))
                hw_box_list_add(&loads[b].neighbours, found.cells);
    }
    return loads;
}

void hw_workloads_destroy(hw_workload *loads, int count) {
    for (hw_workload *load = loads; load < loads + count; load++) {
        for (int stage = 0; stage < HW_STAGES; stage++)
            hw_box_list_destroy(&load->active[stage]);
        hw_box_list_destroy(&load->edges);
        hw_box_list_destroy(&load->neighbours);
    }
    free(loads);
}

/* The kernels update whole vectors. */
static double updates(hw_box box) {
    const int lanes = HW_ROUND_UP(hw_box_size(box, 0), HW_WIDEST_VECTOR);
    return rows(box) * (lanes + ROW_UPDATED);
}

/* The sum of a measure over those parts of some boxes that lie in another. */
static double within(const hw_box_list *boxes, hw_box other, double measure(hw_box)) {
    double sum = 0;
    HW_FOR_BOXES(box, *boxes)
        sum += measure(hw_box_intersect(*box, other));
    return sum;
}

double hw_work_alone(const hw_workload *load, hw_box patch) {
    const hw_grid *grid = load->grid;
    const hw_box grown = hw_box_grow(patch, grid->axes, grid->ghosts);
    double work = HW_STAGES * (HOLDING * cells(patch) + EDGE * within(&load->edges, grown, cells) +
                               MIRROR * (cells(grown) - cells(hw_grid_clip(grid, grown))));
    for (int stage = 0; stage < HW_STAGES; stage++)
        work += work_to_update(grid) * within(&load->active[stage], patch, updates);
    return work;
}

double hw_work_to_exchange(const hw_workload *load, hw_box patch) {
    const hw_box grown = hw_box_grow(patch, load->grid->axes, load->grid->ghosts);
    const hw_box inside = hw_box_intersect(grown, load->box);
    const int row_ends = (inside.lo[0] < patch.lo[0]) + (inside.hi[0] > patch.hi[0]);
    const double halo = hw_work_to_copy(inside) - hw_work_to_copy(patch) +
                        ROW_END * row_ends * rows(inside) +
                        within(&load->neighbours, grown, hw_work_to_copy);
    return HW_STAGES * 2 * halo; /* about as much goes out as comes in */
}

double hw_work(const hw_workload *load, hw_box patch) {
    const double shell = within(&load->active[HW_STAGES - 2], patch, cells) -
                         within(&load->active[HW_STAGES - 1], patch, cells);
    return hw_work_alone(load, patch) + hw_work_to_exchange(load, patch) +
           HW_PARENT_STATES * SOURCE * shell;
}
