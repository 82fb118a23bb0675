/* Covers marked blocks of cells with few large boxes. A box costs its cells and the ghost
 * cells around them, so one that holds unmarked blocks can be cheaper than several that do not. */
#pragma once

#include "mesh/grid.h"

/* Replaces the marks by disjoint boxes that hold them, and whose edges are multiples of `block`
 * cells. These lie within the smallest such box around all marks. They depend only on which blocks
 * are marked, and not on how the marks are cut or ordered. */
void hw_cover_blocks(const hw_grid *grid, int block, hw_box_list *marks);

/* In cells. */
double hw_cost_of_boxes(const hw_grid *grid, const hw_box_list *boxes);
