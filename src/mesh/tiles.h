/* The mesh as a viewer needs it: boxes of whole cells that, with their images under the grid's
 * symmetries, cover it exactly once. */
#pragma once

#include "mesh/layout.h"

typedef struct {
    int level, of_box; /* the number of the level's box that holds it */
    hw_box box;
    char name[32]; /* of its group in a snapshot */
} hw_tile;

typedef struct {
    int count;
    hw_tile *list; /* coarsest first; release it with free() */
} hw_tiles;

hw_tiles hw_tiles_of(const hw_layout *layout);
