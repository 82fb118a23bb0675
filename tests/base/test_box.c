#include "base/box.h"
#include "support/testing.h"

static hw_box random_box(uint64_t *seed) {
    hw_box box;
    HW_FOR_AXES(axis) {
        box.lo[axis] = (int)(4 * random_signed(seed)) - 2;
        box.hi[axis] = box.lo[axis] + 3 + (int)(4 * random_signed(seed));
    }
    return box;
}

START_TEST(subtraction_holds_each_remaining_cell_once) {
    uint64_t seed = (uint64_t)_i;
    const hw_box box = random_box(&seed), hole = random_box(&seed);
    const hw_box all = {{-9, -9, -9}, {9, 9, 9}};
    const hw_boxes pieces = hw_box_subtract(box, hole);
    int wrong = 0;
    HW_FOR_CELLS(cell, all) {
        int times = 0;
        for (int i = 0; i < pieces.count; i++)
            times += hw_box_holds(pieces.box[i], cell);
        wrong += times != (hw_box_holds(box, cell) && !hw_box_holds(hole, cell));
    }
    ck_assert_int_eq(wrong, 0);
}
END_TEST

START_TEST(halving_rounds_down) {
    const int halves[] = {-2, -2, -1, -1, 0, 0, 1, 1};
    for (int i = -4; i < 4; i++)
        ck_assert_int_eq(hw_half(i), halves[i + 4]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, subtraction_holds_each_remaining_cell_once, 0, 100);
    tcase_add_test(tests, halving_rounds_down);
}
