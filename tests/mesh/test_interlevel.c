#include "base/memory.h"
#include "mesh/interlevel.h"
#include "support/testing.h"

#include <math.h>

enum { VARIABLES = 3 };

static hw_grid grid_for(int test) {
    return (hw_grid){.axes = 1 + test % 3,
                     .ghosts = 3 + test / 3 % 3,
                     .precision = test < 9 ? HW_DOUBLE : HW_FLOAT,
                     .variables = VARIABLES,
                     .level_count = 2,
                     .levels = {{.spacing = 0.2}, {.spacing = 0.1}}};
}

/* Of the highest degree that the interpolation must get right, along each axis. */
static double polynomial(const hw_grid *grid, int level, const int cell[3], int v) {
    double x[3], value = 1;
    hw_cell_position(grid, level, cell, x);
    for (int axis = 0; axis < grid->axes; axis++)
        value *= pow(x[axis] - 0.1 * (v + axis), 2 * grid->ghosts - 1) + x[axis] + 1;
    return value;
}

static void allocate_and_fill(hw_view *view, const hw_grid *grid, int level) {
    view->data = HW_NEW(char, hw_view_bytes(view));
    HW_FOR_CELLS(cell, view->box)
        for (int v = 0; v < VARIABLES; v++)
            hw_view_set(view, cell, v, polynomial(grid, level, cell, v));
}

static double largest_error(const hw_view *view, const hw_grid *grid, int level) {
    double largest = 0;
    HW_FOR_CELLS(cell, view->box)
        for (int v = 0; v < VARIABLES; v++)
            largest =
                fmax(largest, fabs(hw_view_get(view, cell, v) - polynomial(grid, level, cell, v)));
    return largest;
}

/* Of its rounding, beside that of doubles. */
static double coarseness(const hw_grid *grid) {
    return grid->precision == HW_FLOAT ? FLT_EPSILON / DBL_EPSILON : 1;
}

static hw_box some_box(const hw_grid *grid) {
    hw_box box = {{-5, -2, 1}, {4, 1, 6}};
    for (int axis = grid->axes; axis < 3; axis++) {
        box.lo[axis] = 0;
        box.hi[axis] = 1;
    }
    return box;
}

START_TEST(prolongation_is_exact_for_polynomials) {
    const hw_grid grid = grid_for(_i);
    const hw_box box = some_box(&grid);
    hw_view fine = hw_view_by_cells(grid.precision, box, VARIABLES);
    hw_view coarse =
        hw_view_by_cells(grid.precision, hw_grid_interpolation_source(&grid, box), VARIABLES);
    allocate_and_fill(&coarse, &grid, 0);
    fine.data = HW_NEW(char, hw_view_bytes(&fine));
    hw_prolong(&grid, &fine, &coarse, grid.axes - 1);
    ck_assert_double_lt(largest_error(&fine, &grid, 1), 1e-13 * coarseness(&grid));
    free(fine.data);
    free(coarse.data);
}
END_TEST

START_TEST(restriction_is_exact_for_polynomials) {
    const hw_grid grid = grid_for(_i);
    hw_box box = some_box(&grid);
    hw_view coarse = hw_view_by_rows(grid.precision, box, VARIABLES, 1);
    for (int axis = 0; axis < grid.axes; axis++) {
        box.lo[axis] = 2 * box.lo[axis] + 1 - grid.ghosts;
        box.hi[axis] = 2 * box.hi[axis] - 1 + grid.ghosts;
    }
    hw_view fine = hw_view_by_rows(grid.precision, box, VARIABLES, hw_lanes(grid.precision));
    allocate_and_fill(&fine, &grid, 1);
    coarse.data = HW_NEW(char, hw_view_bytes(&coarse));
    hw_restrict(&grid, &coarse, &fine);
    ck_assert_double_lt(largest_error(&coarse, &grid, 0), 1e-12 * coarseness(&grid));
    free(fine.data);
    free(coarse.data);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, prolongation_is_exact_for_polynomials, 0, 18);
    tcase_add_loop_test(tests, restriction_is_exact_for_polynomials, 0, 18);
}
