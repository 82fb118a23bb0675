/* The second rule of grid.adapt: outside the horizons, a level is refined where the metric's high
 * difference is large. That is the difference which the dissipation damps. It has no dimension, and
 * is the amplitude of the shortest wave that the level can hold. */
#pragma once

#include "refine/refinement.h"

/* Marks the levels from `first` on, from the solution on their parents. False if it asks for a
 * level that the grid does not allow. Collective. */
bool hw_mark_roughness(const hw_refinement *refinement, const hw_balls *horizons,
                       const hw_evolution *evolution, int first, hw_marks *marks);
