/* Interpolation between a level and its parent, on 2 * ghosts points along each axis. */
#pragma once

#include "mesh/view.h"

/* Fills `fine` from hw_grid_interpolation_source() of its box. Both are laid out by cells. The axes
 * are refined in turn, and the thinnest is the fastest to start with. The rounding depends on that
 * choice, so it must not depend on the ranks. */
void HW_PER_PRECISION(hw_prolong, (const hw_grid *grid, const hw_view *fine, const hw_view *coarse,
                                   int first_axis));
#define hw_prolong(...) HW_AS_FIRST(hw_prolong, __VA_ARGS__)

/* Fills `coarse`. Both are laid out by rows, those of `fine` in whole vectors. */
void HW_PER_PRECISION(hw_restrict,
                      (const hw_grid *grid, const hw_view *coarse, const hw_view *fine));
#define hw_restrict(...) HW_AS_FIRST(hw_restrict, __VA_ARGS__)
