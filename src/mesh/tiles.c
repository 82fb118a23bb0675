#include "mesh/tiles.h"

#include <stdio.h>

/* Where a level ends half way through a cell of its parent, the parent's cell is shown whole. */
static hw_box shown_box(const hw_grid *grid, int level) {
    if (level == 0)
        return grid->levels[0].box;
    hw_box box = hw_grid_covered(grid, level - 1);
    for (int axis = 0; axis < grid->axes; axis++) {
        box.lo[axis] *= 2;
        box.hi[axis] *= 2;
    }
    return box;
}

hw_tiles hw_tiles_of(const hw_grid *grid) {
    hw_tiles tiles = {0};
    for (int level = 0; level < grid->level_count; level++) {
        const hw_boxes pieces = hw_grid_uncovered(grid, level, shown_box(grid, level));
        for (int i = 0; i < pieces.count; i++) {
            hw_tile *tile = &tiles.list[tiles.count++];
            *tile = (hw_tile){.level = level, .patch = level, .box = pieces.box[i]};
            snprintf(tile->name, sizeof tile->name, "level_%d_%d", level, i);
        }
    }
    return tiles;
}
