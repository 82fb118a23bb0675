/* grid.follow: boxes of a given reach around the holes. */
#pragma once

#include "refine/refinement.h"

/* For one step of level 0, in which the holes move on. Each of the levels that move gets a box
 * around every hole that needs it, and boxes that come close to each other are joined. */
hw_layout hw_layout_following(const hw_refinement *refinement, const hw_grid *grid,
                              const hw_ball *holes);
