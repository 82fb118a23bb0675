#include "mesh/grid.h"

#include <math.h>

void hw_grid_add_level(hw_grid *grid, hw_box box, double spacing, int substeps) {
    grid->levels[grid->level_count++] = (hw_level){spacing, substeps, hw_grid_clip(grid, box)};
}

hw_boxes hw_grid_boxes(const hw_grid *grid, int level) {
    return (hw_boxes){1, {grid->levels[level].box}};
}

long long hw_grid_cells(const hw_grid *grid, int level) {
    return hw_box_cells(grid->levels[level].box);
}

double hw_grid_bytes(const hw_grid *grid) {
    double cells = 0;
    for (int level = 0; level < grid->level_count; level++)
        cells += (double)hw_grid_cells(grid, level);
    return cells * grid->variables * sizeof(double);
}

hw_grid hw_grid_lasting(const hw_grid *grid) {
    hw_grid lasting = *grid;
    lasting.level_count -= grid->temporary_levels;
    lasting.temporary_levels = 0;
    return lasting;
}

void hw_cell_position(const hw_grid *grid, int level, const int cell[3], double x[3]) {
    HW_FOR_AXES(axis)
        x[axis] = axis < grid->axes ? hw_cell_centre(grid, level, cell[axis]) : 0;
}

void hw_grid_fold(const hw_grid *grid, const double x[3], double evolved[3]) {
    HW_FOR_AXES(axis)
        evolved[axis] = hw_grid_has_mirror(grid, axis) && x[axis] < 0 ? -x[axis] : x[axis];
}

int hw_grid_copies(const hw_grid *grid) {
    int copies = 1;
    HW_FOR_AXES(axis)
        copies *= grid->lower_face[axis] == HW_OUTER_FACE ? 1 : 2;
    return copies;
}

double hw_grid_distance_to_outer_face(const hw_grid *grid, const double x[3]) {
    const hw_level *level = &grid->levels[0];
    double distance = INFINITY;
    for (int axis = 0; axis < grid->axes; axis++) {
        distance = fmin(distance, level->box.hi[axis] * level->spacing - x[axis]);
        if (grid->lower_face[axis] == HW_OUTER_FACE)
            distance = fmin(distance, x[axis] - level->box.lo[axis] * level->spacing);
    }
    return distance;
}

hw_box hw_grid_clip(const hw_grid *grid, hw_box box) {
    HW_FOR_AXES(axis)
        if (grid->lower_face[axis] != HW_OUTER_FACE && box.lo[axis] < 0)
            box.lo[axis] = 0;
    return box;
}

hw_box hw_grid_shrink(const hw_grid *grid, hw_box box, int cells) {
    for (int axis = 0; axis < grid->axes; axis++) {
        if (grid->lower_face[axis] == HW_OUTER_FACE || box.lo[axis] > 0)
            box.lo[axis] += cells;
        box.hi[axis] -= cells;
    }
    return box;
}

hw_box hw_grid_covered(const hw_grid *grid, int level) {
    if (level + 1 == grid->level_count)
        return (hw_box){0};
    hw_box box = grid->levels[level + 1].box;
    for (int axis = 0; axis < grid->axes; axis++) {
        box.lo[axis] = hw_half(box.lo[axis] + 1);
        box.hi[axis] = hw_half(box.hi[axis]);
    }
    return box;
}

hw_box hw_grid_idle(const hw_grid *grid, int level, int stage) {
    return hw_grid_shrink(grid, hw_grid_covered(grid, level), (HW_STAGES - stage) * grid->ghosts);
}

hw_boxes hw_grid_uncovered(const hw_grid *grid, int level, hw_box box) {
    return hw_box_subtract(box, hw_grid_covered(grid, level));
}

hw_boxes hw_grid_active(const hw_grid *grid, int level, int stage, hw_box box) {
    return hw_box_subtract(box, hw_grid_idle(grid, level, stage));
}

hw_box hw_grid_interpolation_source(const hw_grid *grid, hw_box fine) {
    for (int axis = 0; axis < grid->axes; axis++) {
        fine.lo[axis] = hw_half(fine.lo[axis] + 1) - grid->ghosts;
        fine.hi[axis] = hw_half(fine.hi[axis]) + grid->ghosts;
    }
    return fine;
}

bool hw_grid_nests(const hw_grid *grid, int level) {
    const hw_box with_ghosts = hw_box_grow(grid->levels[level].box, grid->axes, grid->ghosts);
    const hw_box source = hw_grid_interpolation_source(grid, hw_grid_clip(grid, with_ghosts));
    return hw_box_contains(grid->levels[level - 1].box, hw_grid_clip(grid, source));
}

static bool level_surrounds(const hw_grid *grid, int level, const double centre[3], double radius) {
    const double h = grid->levels[level].spacing;
    const hw_box inner = hw_grid_shrink(grid, grid->levels[level].box, grid->ghosts);
    for (int axis = 0; axis < grid->axes; axis++) {
        const double x = centre[axis];
        const double lowest = hw_grid_has_mirror(grid, axis) ? fmax(x - radius, 0) : x - radius;
        if (!(lowest >= inner.lo[axis] * h && x + radius <= inner.hi[axis] * h))
            return false;
    }
    return true;
}

int hw_grid_level_around(const hw_grid *grid, const double centre[3], double radius) {
    double evolved[3];
    hw_grid_fold(grid, centre, evolved);
    int level = grid->level_count - 1;
    while (level >= 0 && !level_surrounds(grid, level, evolved, radius))
        level--;
    return level;
}

long long hw_grid_steps(const hw_grid *grid, int level) {
    return level == 0 ? 1 : grid->levels[level].substeps * hw_grid_steps(grid, level - 1);
}

long long hw_grid_updates(const hw_grid *grid, int level, hw_box box) {
    long long updates = HW_STAGES * hw_box_cells(box);
    for (int stage = 0; stage < HW_STAGES; stage++)
        updates -= hw_box_cells(hw_box_intersect(box, hw_grid_idle(grid, level, stage)));
    return updates;
}

double hw_grid_level_point_steps(const hw_grid *grid, int level) {
    return (double)hw_grid_steps(grid, level) *
           (double)hw_grid_updates(grid, level, grid->levels[level].box) / HW_STAGES;
}

double hw_grid_point_steps(const hw_grid *grid) {
    double sum = 0;
    for (int level = 0; level < grid->level_count; level++)
        sum += hw_grid_level_point_steps(grid, level);
    return sum;
}

double hw_grid_run_point_steps(const hw_grid *grid, long long steps, long long early_steps) {
    const hw_grid lasting = hw_grid_lasting(grid);
    const long long before = steps < early_steps ? steps : early_steps;
    return hw_grid_point_steps(grid) * (double)before +
           hw_grid_point_steps(&lasting) * (double)(steps - before);
}
