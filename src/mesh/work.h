/* What there is to do on a box, and an estimate of the time that a patch of it takes for one step.
 * The unit is the time to copy a cell. The estimate decides where a level is cut, and so has no
 * effect on any result. */
#pragma once

#include "mesh/layout.h"

/* The cells in the widest vector of any processor. Ranks must agree on it, whatever they run on. */
enum { HW_WIDEST_VECTOR = 8 };

typedef struct {
    const hw_grid *grid;
    hw_box box;
    hw_box_list active[HW_STAGES], edges;
    hw_box_list neighbours; /* its ghost cells that other boxes hold, or images */
} hw_workload;

/* A new array with one for each box of the level. They keep a pointer to the layout's grid. */
hw_workload *hw_workloads_create(const hw_layout *layout, int level);
void hw_workloads_destroy(hw_workload *loads, int count);

/* Updating a patch, and filling its ghost cells at edges and mirrors. */
double hw_work_alone(const hw_workload *load, hw_box patch);

/* Copying the ghost cells that it gives to other patches of its level, and gets from them. */
double hw_work_to_exchange(const hw_workload *load, hw_box patch);

/* Both, with what it sends to the child. */
double hw_work(const hw_workload *load, hw_box patch);

/* Putting a box of cells into a message, or taking it out. */
double hw_work_to_copy(hw_box box);
