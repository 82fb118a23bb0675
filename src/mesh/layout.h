/* The boxes of each level at one time, without their data. A level is any set of boxes that overlap
 * neither each other nor their images. They may touch, and may lie on several boxes of the parent.
 */
#pragma once

#include "mesh/cover.h"

typedef struct {
    hw_grid grid;
    int level_count;
    hw_box_list boxes[HW_MAX_LEVELS]; /* the cells that are evolved */
    hw_cover covers[HW_MAX_LEVELS];
} hw_layout;

/* Each of the first `count` levels fills its range. */
hw_layout hw_layout_of_ranges(const hw_grid *grid, int count);

/* A copy of the first `count` levels, or of as many as there are. */
hw_layout hw_layout_up_to(const hw_layout *layout, int count);
void hw_layout_destroy(hw_layout *layout);

/* Takes over the list, whose boxes become the finest level. Of one that is its own turned image,
 * only the half in the grid's domain is kept. Without boxes, nothing is added. */
void hw_layout_add_level(hw_layout *layout, hw_box_list *boxes);

/* The first level that differs, or that only one of them has. HW_MAX_LEVELS if there is none. */
int hw_layout_first_difference(const hw_layout *a, const hw_layout *b);

/* The size of the solution on all levels. */
double hw_layout_bytes(const hw_layout *layout);

/* Whether the parent holds all that this level's ghost cells are interpolated from. */
bool hw_layout_nests(const hw_layout *layout, int level);

/* The finest level on which every point within `radius` of `centre` can be interpolated without
 * a ghost cell of the level's edge. -1 if there is none. The second asks that of the ranges. */
int hw_layout_level_around(const hw_layout *layout, const double centre[3], double radius);
int hw_grid_level_around(const hw_grid *grid, const double centre[3], double radius);

/* ---- Each of these gives a new list of disjoint boxes ---- */

/* Those of a level's `cells` that lie wholly under the next finer level, with `depth` more such
 * cells on every side; and all the others. */
hw_box_list hw_layout_covered(const hw_layout *layout, int level, hw_box cells, int depth);
hw_box_list hw_layout_uncovered(const hw_layout *layout, int level, hw_box cells, int depth);

/* Those that a Runge-Kutta stage must update. The others lie so deep under the next level that
 * restriction overwrites them before their influence reaches a cell that is kept or interpolated
 * from. */
hw_box_list hw_layout_active(const hw_layout *layout, int level, hw_box cells, int stage);

/* Those that restriction overwrites. */
hw_box_list hw_layout_restricted(const hw_layout *layout, int level, hw_box cells);

/* The ghost cells of a box that no box of its level holds, and that so come from the parent. */
hw_box_list hw_layout_edges(const hw_layout *layout, int level, hw_box box);

/* ---- Cells updated, times their steps, during one step of level 0 ---- */

double hw_layout_level_point_steps(const hw_layout *layout, int level);
double hw_layout_point_steps(const hw_layout *layout);
