#include "scenes.h"

#include "support/testing.h"

enum { HALF_SIDE = 24, HALF_PERIOD = 16 };

hw_grid scene_grid(int kind) {
    const int axes = kind % 3 == 0 ? 3 : kind % 12 == 1 ? 1 : 2, choice = kind / 3 % 8;
    hw_grid grid = {.axes = axes,
                    .ghosts = axes == 3 ? 3 : 3 + kind % 5 % 3,
                    .period = axes > 1 && choice & 1 ? 2 * HALF_PERIOD : 0,
                    .half_turn = axes == 3 && choice >= 6,
                    .variables = SCENE_VARIABLES};
    grid.mirror[0] = !grid.half_turn && choice & 2;
    grid.mirror[axes - 1] |= axes == 3 || kind % 3 == 1;
    grid.mirror[1] |= axes == 3 && !grid.half_turn && choice & 4;
    for (int v = 0; v < SCENE_VARIABLES; v++)
        HW_FOR_AXES(axis)
            grid.parity[v][axis] = axis < axes && (v >> axis) & 1 ? -1 : 1;
    hw_grid_add_level(
        &grid,
        hw_box_grow((hw_box){{-1, -(axes > 1), -(axes > 2)}, {1, 1, 1}}, axes, HALF_SIDE - 1), 1,
        1);
    grid.most_levels = SCENE_LEVELS;
    return grid;
}

hw_marks scene_marks(const hw_grid *grid, uint64_t *seed) {
    hw_marks marks = {.block = (int)(2.5 + 2.5 * random_signed(seed))};
    for (int level = 1; level < SCENE_LEVELS; level++)
        for (int clump = 0; clump < (grid->axes == 3 ? 3 : 6); clump++) {
            hw_box box = {.hi = {1, 1, 1}};
            for (int axis = 0; axis < grid->axes; axis++) {
                const double spread = axis == 0 && grid->period > 0 ? 1.3 * HALF_PERIOD : 6;
                const int centre = (int)(ldexp(spread, level) * random_signed(seed));
                box.lo[axis] = centre - 3 + (int)(3 * random_signed(seed));
                box.hi[axis] = centre + 3 + (int)(3 * random_signed(seed));
            }
            hw_box_list_add(&marks.cells[level], box);
        }
    return marks;
}

hw_layout scene_layout(const hw_grid *grid, const hw_layout *now, uint64_t *seed) {
    hw_layout fixed = hw_layout_of_ranges(grid, 1);
    hw_marks marks = scene_marks(grid, seed);
    const hw_layout layout = hw_layout_holding(&marks, now ? now : &fixed, 1);
    hw_layout_destroy(&fixed);
    return layout;
}
