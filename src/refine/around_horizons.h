/* The first rule of grid.adapt: a horizon has so many cells across its radius, and each level that
 * it needs reaches some way around it. */
#pragma once

#include "refine/refinement.h"

/* The size of the blocks that the rules mark, in the run's own cells. */
int hw_block_size(const hw_refinement *refinement);

/* Marks the levels from `first` on, each for the time until it is next placed. A horizon keeps the
 * finest level that it has `now` for as long as that suits it. */
void hw_mark_around_horizons(const hw_refinement *refinement, const hw_balls *horizons,
                             const hw_layout *now, int first, hw_marks *marks);

/* Whether each horizon has the fewest cells that the rule allows. */
bool hw_resolves_horizons(const hw_refinement *refinement, const hw_balls *horizons,
                          const hw_layout *layout);
