/* The mesh as a viewer needs it: boxes of whole cells that cover the grid exactly once. */
#pragma once

#include "mesh/grid.h"

typedef struct {
    int level, patch; /* each rank's patch of this number holds its part of the tile */
    hw_box box;
    char name[32]; /* of its group in a snapshot */
} hw_tile;

typedef struct {
    int count;
    hw_tile list[HW_MAX_LEVELS * HW_MAX_PIECES]; /* coarsest first */
} hw_tiles;

hw_tiles hw_tiles_of(const hw_grid *grid);
