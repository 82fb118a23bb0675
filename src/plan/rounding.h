/* A script's 3 sin(pi) is 4e-16, which would cost the grid a dimension. */
#pragma once

#include "config/report.h"

/* Takes each of the holes' numbers, and of extraction.centre, that is within rounding of 0 to be 0,
 * and each that is within rounding of an earlier hole's, or of minus that, to be equal to it. The
 * data then have every symmetry that they had to within rounding. Warns of each change. */
void hw_round_to_symmetry(hw_params *params, hw_report *report);

/* Whether all those numbers are the same in both. The centre counts only if `b` has spheres. */
bool hw_is_placed_alike(const hw_params *a, const hw_params *b);
