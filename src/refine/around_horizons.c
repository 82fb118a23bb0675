#include "refine/around_horizons.h"

#include <math.h>

/* In nominal cells. Rows are then whole vectors, and the edges lie on faces of cells at any
 * multiple of a quarter of the nominal resolution. */
enum { BLOCK = 4 };

int hw_block_size(const hw_refinement *r) {
    return (int)fmax(round(BLOCK * r->nominal_cell), 1);
}

static double nominal_spacing(const hw_refinement *r, const hw_grid *grid, int level) {
    return ldexp(r->nominal_cell * grid->levels[0].spacing, -level);
}

/* The coarsest level that has this many cells across a radius. */
static int level_for(const hw_refinement *r, const hw_grid *grid, double radius, double cells) {
    return (int)ceil(log2(cells * nominal_spacing(r, grid, 0) / radius) - 1e-6);
}

static int coarsest_allowed(const hw_refinement *r, const hw_grid *grid, const hw_ball *ball) {
    return level_for(r, grid, hw_ball_radius(ball), r->fewest_cells);
}

/* Between the fewest cells and enough on the level before, a horizon keeps what it has. */
static int finest_level(const hw_refinement *r, const hw_layout *now, const hw_ball *ball) {
    const hw_grid *grid = &now->grid;
    const double radius = hw_ball_radius(ball);
    const int enough = level_for(r, grid, radius, r->enough_cells);
    int level = hw_layout_level_around(now, ball->centre, 0);
    if (level < coarsest_allowed(r, grid, ball) || now->level_count <= hw_grid_fixed_levels(grid))
        level = ball->coming_radius > ball->greatest_radius
                    ? level_for(r, grid, radius, r->first_cells)
                    : enough;
    return level < enough ? level : enough;
}

/* Marks the blocks whose centres lie within `reach` of a box of centres. All are in blocks. */
static void mark_rounded_box(int axes, int block, const double lower[3], const double upper[3],
                             double reach, hw_box_list *marks) {
    hw_box rows = {.hi = {1, 1, 1}};
    for (int axis = 1; axis < 3 && axis < axes; axis++) {
        rows.lo[axis] = (int)floor(lower[axis] - reach);
        rows.hi[axis] = (int)ceil(upper[axis] + reach);
    }
    HW_FOR_ROWS(row, rows) {
        hw_box mark = {.hi = {1, 1, 1}};
        double left = reach * reach;
        for (int axis = 1; axis < 3 && axis < axes; axis++) {
            const double centre = row[axis] + 0.5;
            left -= pow(fmax(fmax(lower[axis] - centre, centre - upper[axis]), 0), 2);
            mark.lo[axis] = block * row[axis];
            mark.hi[axis] = block * (row[axis] + 1);
        }
        if (left < 0)
            continue;
        mark.lo[0] = block * (int)ceil(lower[0] - sqrt(left) - 0.5);
        mark.hi[0] = block * (int)floor(upper[0] + sqrt(left) + 0.5);
        hw_box_list_add(marks, mark);
    }
}

static void mark_ball(const hw_refinement *r, const hw_grid *grid, hw_ball ball, int level,
                      hw_marks *marks) {
    const double unit = marks->block * grid->levels[level].spacing;
    const double spacing = nominal_spacing(r, grid, level);
    const double reach =
        fmax(fmax(ball.greatest_radius, ball.coming_radius) + r->cells_beyond * spacing,
             r->cells_around * spacing);
    const double time = hw_time_between_regrids(r, grid, level);
    double lower[3], upper[3];
    hw_grid_wrap(grid, ball.centre);
    HW_FOR_AXES(axis) {
        const double end = ball.centre[axis] + time * fmax(fmin(ball.velocity[axis], 1), -1);
        const double drawn = axis == 0 ? ball.half_length : 0;
        lower[axis] = (fmin(ball.centre[axis], end) - drawn) / unit;
        upper[axis] = (fmax(ball.centre[axis], end) + drawn) / unit;
    }
    mark_rounded_box(grid->axes, marks->block, lower, upper, reach / unit, &marks->cells[level]);
}

void hw_mark_around_horizons(const hw_refinement *r, const hw_balls *horizons, const hw_layout *now,
                             int first, hw_marks *marks) {
    for (const hw_ball *ball = horizons->list; ball < horizons->list + horizons->count; ball++) {
        if (hw_layout_level_around(now, ball->centre, 0) < 0) /* it has left the grid */
            continue;
        const int finest = finest_level(r, now, ball);
        for (int level = first; level <= finest && level < now->grid.most_levels; level++)
            mark_ball(r, &now->grid, *ball, level, marks);
    }
}

bool hw_resolves_horizons(const hw_refinement *r, const hw_balls *horizons,
                          const hw_layout *layout) {
    for (const hw_ball *ball = horizons->list; ball < horizons->list + horizons->count; ball++)
        if (hw_layout_level_around(layout, ball->centre, 0) <
            coarsest_allowed(r, &layout->grid, ball))
            return false;
    return true;
}
