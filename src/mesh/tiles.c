#include "mesh/tiles.h"

#include "base/memory.h"

#include <stdio.h>

/* Where a level ends half way through a cell of its parent, the parent's cell is shown whole. */
static hw_box_list shown_cells(const hw_layout *layout, int level, hw_box box) {
    const hw_grid *grid = &layout->grid;
    hw_box_list shown = {0};
    if (level == 0)
        hw_box_list_add(&shown, box);
    else
        shown = hw_layout_covered(layout, level - 1, hw_grid_under(grid, box), 0);
    for (int i = 0; i < shown.count && level > 0; i++)
        shown.box[i] = hw_box_intersect(box, hw_grid_over(grid, shown.box[i]));
    return shown;
}

hw_tiles hw_tiles_of(const hw_layout *layout) {
    hw_tiles tiles = {0};
    for (int level = 0, room = 0; level < layout->level_count; level++)
        for (int b = 0, first = tiles.count; b < layout->boxes[level].count; b++) {
            hw_box_list shown = shown_cells(layout, level, layout->boxes[level].box[b]);
            HW_FOR_BOXES(cells, shown) {
                hw_box_list pieces = hw_layout_uncovered(layout, level, *cells, 0);
                HW_FOR_BOXES(piece, pieces) {
                    HW_MAKE_ROOM(tiles.list, tiles.count, room);
                    hw_tile *tile = &tiles.list[tiles.count];
                    *tile = (hw_tile){.level = level, .of_box = b, .box = *piece};
                    snprintf(tile->name, sizeof tile->name, "level_%d_%d", level,
                             tiles.count++ - first);
                }
                hw_box_list_destroy(&pieces);
            }
            hw_box_list_destroy(&shown);
        }
    return tiles;
}
