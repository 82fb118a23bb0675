/* Random grids with every kind of image, and random marks on them. */
#pragma once

#include "mesh/marks.h"

#include <stdint.h>

enum { SCENE_LEVELS = 3, SCENE_VARIABLES = 8, KINDS_OF_SCENE = 24 };

/* Level 0 is fixed, with a spacing of 1, and the others come and go. `kind` chooses the number of
 * axes and the symmetries. Bit i of a variable's number makes it odd along axis i. */
hw_grid scene_grid(int kind);

/* A few clumps, which touch each other and lie across mirrors and seams. They keep so far from the
 * outer boundary that all of them can be nested. */
hw_marks scene_marks(const hw_grid *grid, uint64_t *seed);

/* For those marks, from `now` or, if that is NULL, from level 0 alone. */
hw_layout scene_layout(const hw_grid *grid, const hw_layout *now, uint64_t *seed);
