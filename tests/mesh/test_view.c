#include "base/memory.h"
#include "mesh/view.h"
#include "support/testing.h"

#include <math.h>

/* Shorter than any vector, and around one and two of the widest. */
static const int LENGTHS[] = {1, 3, 4, 7, 8, 9, 16, 21, 5, 35}, VARIABLES[] = {3, 9, 23};
enum { SHAPES = HW_LENGTH(LENGTHS) * HW_LENGTH(VARIABLES) };

static int length_of(int shape) {
    return LENGTHS[shape % HW_LENGTH(LENGTHS)];
}

static int variables_of(int shape) {
    return VARIABLES[shape / HW_LENGTH(LENGTHS)];
}

/* Each test runs for doubles, and then for floats. */
static hw_precision precision;

static int choose_precision(int test) {
    precision = test % 2 ? HW_FLOAT : HW_DOUBLE;
    return test / 2;
}

/* A whole number that no other cell, variable or view has. A float holds it and its sums exactly.
 */
static double label(int view, const int cell[3], int v) {
    return (((view * 24.0 + v) * 40 + cell[0] + 4) * 10 + cell[1] + 4) * 8 + cell[2] + 4;
}

static hw_view labelled(int number, bool by_cells, hw_box box, int variables) {
    hw_view view = by_cells ? hw_view_by_cells(precision, box, variables)
                            : hw_view_by_rows(precision, box, variables, 1);
    view.data = HW_NEW(char, hw_view_bytes(&view));
    HW_FOR_CELLS(cell, box)
        for (int v = 0; v < variables; v++)
            hw_view_set(&view, cell, v, label(number, cell, v));
    return view;
}

START_TEST(a_copy_between_any_layouts_changes_just_its_box) {
    const int test = choose_precision(_i);
    const int variables = variables_of(test / 4);
    const hw_box box = {{-2, 1, 0}, {length_of(test / 4) - 2, 3, 2}};
    const hw_view to = labelled(0, test & 1, hw_box_grow(box, 3, 1), variables);
    const hw_view from = labelled(1, test & 2, box, variables);
    hw_view_copy(&to, &from, box, variables);
    int wrong = 0;
    HW_FOR_CELLS(cell, to.box)
        for (int v = 0; v < variables; v++)
            wrong += hw_view_get(&to, cell, v) != label(hw_box_holds(box, cell), cell, v);
    ck_assert_int_eq(wrong, 0);
    free(to.data);
    free(from.data);
}
END_TEST

START_TEST(each_target_gets_its_own_sum_of_the_terms) {
    const int test = choose_precision(_i);
    static const double weights[2 * HW_PARENT_STATES] = {0, 0, 1, 0, 0, 3, -2, 0.5, 7, 4};
    const int variables = variables_of(test);
    const hw_box box = {{-2, 1, 0}, {length_of(test) - 2, 3, 2}};
    hw_view to[2], terms[HW_PARENT_STATES];
    for (int t = 0; t < HW_PARENT_STATES; t++)
        terms[t] = labelled(1 + t, true, box, variables);
    for (int n = 0; n < 2; n++)
        to[n] = labelled(0, false, hw_box_grow(box, 3, 1), variables);
    for (int n = 0; n < 2; n++)
        hw_view_combine(&to[n], terms, weights + (ptrdiff_t)n * HW_PARENT_STATES, box, variables);
    int wrong = 0;
    for (int n = 0; n < 2; n++) {
        HW_FOR_CELLS(cell, to[n].box)
            for (int v = 0; v < variables; v++) {
                double sum = 0;
                for (int t = 0; t < HW_PARENT_STATES; t++)
                    sum += weights[n * HW_PARENT_STATES + t] * label(1 + t, cell, v);
                wrong += hw_view_get(&to[n], cell, v) !=
                         (hw_box_holds(box, cell) ? sum : label(0, cell, v));
            }
        free(to[n].data);
    }
    ck_assert_int_eq(wrong, 0);
    for (int t = 0; t < HW_PARENT_STATES; t++)
        free(terms[t].data);
}
END_TEST

START_TEST(every_cell_beyond_any_mirrors_is_its_image) {
    const int test = choose_precision(_i);
    hw_grid grid = {.axes = 3, .variables = 11};
    HW_FOR_AXES(axis) {
        grid.mirror[axis] = (test >> axis) & 1;
        for (int v = 0; v < grid.variables; v++)
            grid.parity[v][axis] = (v >> axis) & 1 ? -1 : 1;
    }
    const hw_box box =
        test & 8 ? (hw_box){{-4, -4, -1}, {9, 4, 2}} : (hw_box){{-3, -2, -3}, {3, 5, 3}};
    const hw_view view = labelled(0, test & 16, box, grid.variables);
    const hw_box one_cell = {{1, 1, 1}, {2, 2, 2}};
    const hw_boxes rest = hw_box_subtract(box, one_cell);
    hw_view_reflect(&view, &grid, test & 32 ? one_cell : box);
    for (int i = 0; i < rest.count && test & 32; i++)
        hw_view_reflect(&view, &grid, rest.box[i]);
    int wrong = 0;
    HW_FOR_CELLS(cell, box)
        for (int v = 0; v < grid.variables; v++) {
            int image[3], sign = 1;
            HW_FOR_AXES(axis) {
                const bool beyond = hw_grid_has_mirror(&grid, axis) && cell[axis] < 0;
                image[axis] = beyond ? -1 - cell[axis] : cell[axis];
                sign *= beyond ? grid.parity[v][axis] : 1;
            }
            wrong += hw_view_get(&view, cell, v) != sign * label(0, image, v);
        }
    ck_assert_int_eq(wrong, 0);
    free(view.data);
}
END_TEST

START_TEST(a_nan_is_seen_just_within_the_row) {
    const int test = choose_precision(_i);
    const int length = length_of(test), variables = variables_of(test), start[3] = {0};
    const hw_view view = labelled(0, false, (hw_box){{-1, 0, 0}, {length + 1, 1, 1}}, variables);
    HW_FOR_CELLS(cell, view.box) {
        hw_view_set(&view, cell, variables - 1, NAN);
        ck_assert(hw_view_row_is_finite(&view, start, length, variables) ==
                  (cell[0] < 0 || cell[0] == length));
        hw_view_set(&view, cell, variables - 1, 0);
    }
    free(view.data);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_copy_between_any_layouts_changes_just_its_box, 0, 8 * SHAPES);
    tcase_add_loop_test(tests, each_target_gets_its_own_sum_of_the_terms, 0, 2 * SHAPES);
    tcase_add_loop_test(tests, every_cell_beyond_any_mirrors_is_its_image, 0, 2 * 64);
    tcase_add_loop_test(tests, a_nan_is_seen_just_within_the_row, 0, 2 * SHAPES);
}
