/* Interpolation between a level and its parent, on 2 * ghosts points along each axis. */
#pragma once

#include "mesh/view.h"

/* The doubles of scratch that either function needs. */
size_t hw_prolong_scratch(const hw_grid *grid, hw_box fine);
size_t hw_restrict_scratch(const hw_grid *grid, const hw_view *fine);

/* Fills `fine` from hw_grid_interpolation_source() of its box. Both are laid out by cells. */
void hw_prolong(const hw_grid *grid, const hw_view *fine, const hw_view *coarse, double *scratch);

/* Fills `coarse`. Both are laid out by rows, those of `fine` in whole vectors. */
void hw_restrict(const hw_grid *grid, const hw_view *coarse, const hw_view *fine, double *scratch);
