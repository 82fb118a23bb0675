/* The geometry of random layouts, against a count that goes cell by cell. */
#include "base/memory.h"
#include "mesh/blocks.h"
#include "mesh/history.h"
#include "mesh/tiles.h"
#include "scenes.h"
#include "support/testing.h"

/* How many boxes of a level hold each cell, or an image of it. */
typedef struct {
    const hw_grid *grid;
    int half[3], period;
    unsigned char *counts;
} census;

/* Written apart from the mesh's own images. NULL outside level 0. */
static unsigned char *count_at(const census *c, const int at[3]) {
    int cell[3] = {at[0], at[1], at[2]};
    if (c->grid->half_turn && cell[1] < 0) {
        cell[0] = -1 - cell[0];
        cell[1] = -1 - cell[1];
    }
    if (c->period > 0)
        cell[0] = (cell[0] + 8 * c->period + c->period / 2) % c->period - c->period / 2;
    size_t index = 0;
    HW_FOR_AXES(axis) {
        const int i = c->grid->mirror[axis] && cell[axis] < 0 ? -1 - cell[axis] : cell[axis];
        if (i < -c->half[axis] || i >= c->half[axis])
            return NULL;
        index = index * 2 * (size_t)c->half[axis] + (size_t)(i + c->half[axis]);
    }
    return &c->counts[index];
}

static census census_of(const hw_layout *layout, int level) {
    census c = {.grid = &layout->grid, .period = layout->grid.period << level};
    HW_FOR_AXES(axis)
        c.half[axis] = axis < c.grid->axes ? 24 << level : 1;
    c.counts = HW_NEW(unsigned char, 8 * c.half[0] * c.half[1] * c.half[2]);
    HW_FOR_BOXES(box, layout->boxes[level])
        HW_FOR_CELLS(cell, *box)
            ++*count_at(&c, cell);
    return c;
}

static bool has_once(const census *c, hw_box cells) {
    HW_FOR_CELLS(cell, cells)
        if (!count_at(c, cell) || *count_at(c, cell) != 1)
            return false;
    return true;
}

/* A fine cell is interpolated from the 2 * ghosts coarse ones around it. */
static hw_box needed_of_parent(const hw_grid *grid, hw_box box) {
    for (int axis = 0; axis < grid->axes; axis++) {
        box.lo[axis] = (int)floor((box.lo[axis] - grid->ghosts + 0.5) / 2 + 0.5) - grid->ghosts;
        box.hi[axis] = (int)floor((box.hi[axis] + grid->ghosts - 0.5) / 2 + 0.5) + grid->ghosts;
    }
    return box;
}

static void assert_sound(const hw_layout *layout, const hw_marks *marks) {
    ck_assert_int_eq(layout->level_count, SCENE_LEVELS);
    census parent = census_of(layout, 0);
    for (int level = 1; level < SCENE_LEVELS; level++) {
        const census own = census_of(layout, level);
        HW_FOR_BOXES(box, layout->boxes[level]) {
            ck_assert_msg(has_once(&own, *box), "boxes overlap");
            ck_assert_msg(has_once(&parent, needed_of_parent(&layout->grid, *box)), "no nesting");
        }
        HW_FOR_BOXES(mark, marks->cells[level])
            ck_assert_msg(has_once(&own, *mark), "a mark is left out");
        ck_assert(hw_layout_nests(layout, level));
        free(parent.counts);
        parent = own;
    }
    free(parent.counts);
}

START_TEST(the_boxes_nest_never_overlap_and_cover_the_marks) {
    const hw_grid grid = scene_grid(_i % KINDS_OF_SCENE);
    uint64_t seed = (uint64_t)_i;
    hw_layout now = hw_layout_of_ranges(&grid, 1);
    for (int round = 0; round < 2; round++) {
        uint64_t again = seed;
        hw_marks marks = scene_marks(&grid, &again);
        const hw_layout next = scene_layout(&grid, &now, &seed);
        assert_sound(&next, &marks);
        for (int level = 0; level < SCENE_LEVELS; level++)
            hw_box_list_destroy(&marks.cells[level]);
        hw_layout_destroy(&now);
        now = next;
    }
    hw_layout_destroy(&now);
}
END_TEST

START_TEST(a_level_is_cut_back_to_a_parent_that_stays) {
    const hw_grid grid = scene_grid(_i);
    uint64_t seed = (uint64_t)_i;
    hw_layout now = scene_layout(&grid, NULL, &seed);
    hw_marks marks = {.block = 4}, none = {0};
    hw_box_list_add(&marks.cells[2], hw_grid_over(&grid, hw_box_list_bounds(&now.boxes[1])));
    hw_layout next = hw_layout_holding(&marks, &now, 2);
    ck_assert_int_ge(hw_layout_first_difference(&now, &next), 2);
    assert_sound(&next, &none);
    ck_assert_int_ge(hw_box_list_cells(&next.boxes[2]), hw_box_list_cells(&now.boxes[2]));
    hw_layout_destroy(&now);
    hw_layout_destroy(&next);
}
END_TEST

START_TEST(just_the_cells_deep_under_a_level_are_covered) {
    const hw_grid grid = scene_grid(1 + 3 * (_i % 8) + _i / 8 % 2);
    uint64_t seed = (uint64_t)_i;
    hw_layout layout = scene_layout(&grid, NULL, &seed);
    const census child = census_of(&layout, 2);
    const int depth = _i % 3;
    HW_FOR_BOXES(box, layout.boxes[1]) {
        hw_box_list covered = hw_layout_covered(&layout, 1, *box, depth);
        int wrong = 0;
        HW_FOR_CELLS(cell, *box) {
            int times = 0;
            HW_FOR_BOXES(piece, covered)
                times += hw_box_holds(*piece, cell);
            const hw_box near = hw_box_grow(hw_box_of_cell(cell), grid.axes, depth);
            wrong += times != has_once(&child, hw_grid_over(&grid, near));
        }
        ck_assert_int_eq(wrong, 0);
        hw_box_list_destroy(&covered);
    }
    free(child.counts);
    hw_layout_destroy(&layout);
}
END_TEST

START_TEST(the_tiles_fill_the_evolved_volume) {
    const hw_grid grid = scene_grid(_i % KINDS_OF_SCENE);
    uint64_t seed = (uint64_t)_i;
    hw_layout layout = scene_layout(&grid, NULL, &seed);
    const hw_tiles tiles = hw_tiles_of(&layout);
    double volume = 0;
    for (int t = 0; t < tiles.count; t++)
        volume += ldexp((double)hw_box_cells(tiles.list[t].box), -grid.axes * tiles.list[t].level);
    ck_assert_double_eq(volume, (double)hw_box_list_cells(&layout.boxes[0]));
    free(tiles.list);
    hw_layout_destroy(&layout);
}
END_TEST

START_TEST(the_history_recalls_each_layout_and_the_work) {
    enum { CHANGES = 9 };
    const hw_grid grid = scene_grid(_i);
    uint64_t seed = (uint64_t)_i;
    hw_layout *layouts = HW_NEW(hw_layout, CHANGES);
    layouts[0] = scene_layout(&grid, NULL, &seed);
    hw_history history = hw_history_create(layouts, 0.1);
    for (int i = 1; i < CHANGES; i++) { /* within steps too, and with levels that go and come */
        layouts[i] = i % 4 == 0 ? hw_layout_up_to(&layouts[i - 1], i / 4)
                                : scene_layout(&grid, &layouts[i - 1], &seed);
        hw_history_add(&history, 0.75 * i, &layouts[i]);
    }
    double work = 0;
    for (int i = 0; i < CHANGES; i++) {
        hw_layout recalled = hw_history_layout_at(&history, 0.75 * (i + 1));
        ck_assert_int_eq(hw_layout_first_difference(&recalled, &layouts[i]), HW_MAX_LEVELS);
        work += 0.75 * hw_layout_point_steps(&layouts[i]);
        ck_assert_double_eq(hw_history_point_steps(&history, 0.75 * (i + 1)), work);
        hw_layout_destroy(&recalled);
        hw_layout_destroy(&layouts[i]);
    }
    hw_history_destroy(&history);
    free(layouts);
}
END_TEST

START_TEST(far_clumps_get_a_box_each_and_near_ones_share_one) {
    const hw_grid grid = {.axes = 2, .ghosts = 4};
    for (int gap = 0; gap <= 40; gap += 40) {
        hw_box_list marks = {0};
        hw_box_list_add(&marks, (hw_box){{1, 1, 0}, {31, 31, 1}});
        hw_box_list_add(&marks, (hw_box){{33 + gap, 3, 0}, {63 + gap, 29, 1}});
        hw_cover_blocks(&grid, 4, &marks);
        ck_assert_int_eq(marks.count, gap == 0 ? 1 : 2);
        ck_assert_int_eq(hw_box_list_cells(&marks), 2 * 32 * 32);
        hw_box_list_destroy(&marks);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_boxes_nest_never_overlap_and_cover_the_marks, 0,
                        4 * KINDS_OF_SCENE);
    tcase_add_loop_test(tests, a_level_is_cut_back_to_a_parent_that_stays, 0, KINDS_OF_SCENE);
    tcase_add_loop_test(tests, just_the_cells_deep_under_a_level_are_covered, 0, 48);
    tcase_add_loop_test(tests, the_tiles_fill_the_evolved_volume, 0, 2 * KINDS_OF_SCENE);
    tcase_add_loop_test(tests, the_history_recalls_each_layout_and_the_work, 0, KINDS_OF_SCENE);
    tcase_add_test(tests, far_clumps_get_a_box_each_and_near_ones_share_one);
}
