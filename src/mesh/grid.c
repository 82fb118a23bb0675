#include "mesh/grid.h"

#include <math.h>

void hw_cell_position(const hw_grid *grid, int level, const int cell[3], double x[3]) {
    HW_FOR_AXES(axis)
        x[axis] = axis < grid->axes ? hw_cell_centre(grid, level, cell[axis]) : 0;
}

hw_box hw_box_image(hw_box box, hw_image image) {
    hw_box result = box;
    HW_FOR_AXES(axis)
        if (hw_has_axis(image.reversed, axis)) {
            result.lo[axis] = -box.hi[axis];
            result.hi[axis] = -box.lo[axis];
        }
    result.lo[0] += image.shift;
    result.hi[0] += image.shift;
    return result;
}

hw_box hw_box_original(hw_box box, hw_image image) {
    image.shift *= hw_has_axis(image.reversed, 0) ? 1 : -1;
    return hw_box_image(box, image);
}

/* Adds each of the first `count` images again, followed by another. */
static void combine(hw_images *images, int count, hw_image other) {
    for (int i = 0; i < count; i++)
        images->list[images->count++] =
            (hw_image){images->list[i].reversed ^ other.reversed, other.shift};
}

static hw_images reflections(const hw_grid *grid) {
    hw_images images = {.count = 1};
    HW_FOR_AXES(axis)
        if (grid->mirror[axis])
            combine(&images, images.count, (hw_image){1U << (unsigned)axis, 0});
    if (grid->half_turn)
        combine(&images, images.count, (hw_image){HW_TURNED_AXES, 0});
    return images;
}

static int period_on(const hw_grid *grid, int level) {
    return grid->period << level;
}

hw_images hw_grid_images(const hw_grid *grid, int level) {
    hw_images images = reflections(grid);
    for (int sign = -1, count = images.count; sign <= 1 && grid->period > 0; sign += 2)
        combine(&images, count, (hw_image){0, sign * period_on(grid, level)});
    return images;
}

hw_axis_set hw_grid_fold(const hw_grid *grid, const double x[3], double folded[3]) {
    const bool turned = grid->half_turn && (x[1] < 0 || (x[1] == 0 && x[0] < 0));
    hw_axis_set reversed = turned ? HW_TURNED_AXES : 0;
    HW_FOR_AXES(axis) {
        if (grid->mirror[axis] && x[axis] < 0)
            reversed |= 1U << (unsigned)axis;
        folded[axis] = hw_has_axis(reversed, axis) ? -x[axis] : x[axis];
    }
    return reversed;
}

void hw_grid_move_near(const hw_grid *grid, const double other[3], double x[3]) {
    if (grid->period > 0)
        x[0] = other[0] + remainder(x[0] - other[0], hw_grid_period(grid));
}

void hw_grid_wrap(const hw_grid *grid, double x[3]) {
    hw_grid_move_near(grid, (double[3]){0}, x);
}

bool hw_grid_pins(const hw_grid *grid, const double x[3], int axis) {
    return (grid->mirror[axis] && x[axis] == 0) ||
           (grid->half_turn && axis < 2 && x[0] == 0 && x[1] == 0);
}

int hw_grid_copies(const hw_grid *grid) {
    return reflections(grid).count;
}

hw_box hw_grid_clip(const hw_grid *grid, hw_box box) {
    HW_FOR_AXES(axis)
        if (grid->mirror[axis] && box.lo[axis] < 0)
            box.lo[axis] = 0;
    return box;
}

hw_box hw_grid_domain(const hw_grid *grid, int level) {
    const int far = HW_FURTHEST_CELL, half = grid->period > 0 ? period_on(grid, level) / 2 : far;
    return hw_grid_clip(grid,
                        (hw_box){{-half, grid->half_turn ? 0 : -far, -far}, {half, far, far}});
}

void hw_grid_add_folded(const hw_grid *grid, int level, hw_box box, hw_box_list *list) {
    const hw_images images = hw_grid_images(grid, level);
    const hw_box domain = hw_grid_domain(grid, level);
    for (int i = 0; i < images.count; i++)
        hw_box_list_add(list, hw_box_intersect(hw_box_image(box, images.list[i]), domain));
}

static bool has_outer_face(const hw_grid *grid, int axis, bool lower) {
    return !(axis == 0 && grid->period > 0) && !(lower && grid->mirror[axis]);
}

hw_box hw_grid_interior(const hw_grid *grid) {
    hw_box box = grid->levels[0].range;
    for (int axis = 0; axis < grid->axes; axis++) {
        box.lo[axis] += has_outer_face(grid, axis, true) ? grid->ghosts : 0;
        box.hi[axis] -= has_outer_face(grid, axis, false) ? grid->ghosts : 0;
    }
    return box;
}

double hw_grid_distance_to_outer_face(const hw_grid *grid, const double x[3]) {
    const hw_box box = grid->levels[0].range;
    const double h = grid->levels[0].spacing;
    double distance = INFINITY;
    for (int axis = 0; axis < grid->axes; axis++) {
        if (has_outer_face(grid, axis, false))
            distance = fmin(distance, box.hi[axis] * h - x[axis]);
        if (has_outer_face(grid, axis, true))
            distance = fmin(distance, x[axis] - box.lo[axis] * h);
    }
    return distance;
}

void hw_grid_add_level(hw_grid *grid, hw_box range, double spacing, int substeps) {
    const int level = grid->level_count++, period = period_on(grid, level);
    if (grid->half_turn)
        range = hw_box_around(range, hw_box_image(range, (hw_image){HW_TURNED_AXES, 0}));
    /* A range without ends reaches into the next periods, so that a box can cross the seam. */
    if (period > 0 && (level == 0 || hw_box_size(range, 0) >= period)) {
        range.lo[0] = -period;
        range.hi[0] = period;
    }
    grid->most_levels = grid->level_count;
    grid->levels[level] = (hw_level){spacing, substeps, hw_grid_clip(grid, range), 0};
    for (int finer = level + 1; finer < HW_MAX_LEVELS; finer++)
        grid->levels[finer] = (hw_level){.spacing = ldexp(spacing, level - finer), .substeps = 2};
}

static int left_of(int count, int dropped) {
    return count > dropped ? count - dropped : 0;
}

hw_grid hw_grid_up_to(const hw_grid *grid, int count) {
    const int dropped = left_of(grid->level_count, count);
    hw_grid part = *grid;
    part.level_count -= dropped;
    part.moving_levels = left_of(grid->moving_levels, dropped);
    part.temporary_levels = left_of(grid->temporary_levels, dropped);
    part.most_levels = part.level_count;
    return part;
}

hw_grid hw_grid_lasting(const hw_grid *grid) {
    return hw_grid_up_to(grid, grid->level_count - grid->temporary_levels);
}

hw_grid hw_grid_fixed(const hw_grid *grid) {
    const hw_grid lasting = hw_grid_lasting(grid);
    return hw_grid_up_to(&lasting, hw_grid_fixed_levels(grid));
}

long long hw_grid_steps(const hw_grid *grid, int level) {
    return level == 0 ? 1 : grid->levels[level].substeps * hw_grid_steps(grid, level - 1);
}

hw_box hw_grid_over(const hw_grid *grid, hw_box coarse) {
    for (int axis = 0; axis < grid->axes; axis++) {
        coarse.lo[axis] *= 2;
        coarse.hi[axis] *= 2;
    }
    return coarse;
}

hw_box hw_grid_under(const hw_grid *grid, hw_box fine) {
    for (int axis = 0; axis < grid->axes; axis++) {
        fine.lo[axis] = hw_half(fine.lo[axis]);
        fine.hi[axis] = hw_half(fine.hi[axis] + 1);
    }
    return fine;
}

hw_box hw_grid_with_ghosts(const hw_grid *grid, hw_box box) {
    return hw_grid_clip(grid, hw_box_grow(box, grid->axes, grid->ghosts));
}

hw_box hw_grid_interpolation_source(const hw_grid *grid, hw_box fine) {
    for (int axis = 0; axis < grid->axes; axis++) {
        fine.lo[axis] = hw_half(fine.lo[axis] + 1) - grid->ghosts;
        fine.hi[axis] = hw_half(fine.hi[axis]) + grid->ghosts;
    }
    return fine;
}

hw_box hw_grid_support(const hw_grid *grid, hw_box fine) {
    return hw_grid_clip(grid, hw_grid_interpolation_source(grid, hw_grid_with_ghosts(grid, fine)));
}
