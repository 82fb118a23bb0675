#include "base/memory.h"
#include "mesh/tiles.h"
#include "refine/follow.h"
#include "support/testing.h"

#include <math.h>

enum { LEVELS = 5, MOST_POINTS = 12 };
static const double REACH_IN_CELLS = 24;

typedef struct {
    hw_grid ranges;
    hw_refinement refinement;
} scene;

/* The finest spacing is 1, and all levels but the first follow. */
static hw_grid random_ranges(uint64_t *seed, int axes) {
    hw_grid grid = {.axes = axes, .ghosts = 4, .half_turn = axes == 3 && random_signed(seed) > 0};
    for (int axis = grid.half_turn ? 2 : 0; axis < axes; axis++)
        grid.mirror[axis] = random_signed(seed) > 0;
    for (int level = 0, size = 64; level < LEVELS; level++, size = 2 * (size - 7)) {
        hw_box box = {.hi = {1, 1, 1}};
        for (int axis = 0; axis < axes; axis++) {
            box.lo[axis] = -size;
            box.hi[axis] = size;
        }
        hw_grid_add_level(&grid, box, 1 << (LEVELS - 1 - level), 2);
        grid.levels[level].reach = level > 0 ? REACH_IN_CELLS * grid.levels[level].spacing : 0;
    }
    grid.moving_levels = LEVELS - 1;
    return grid;
}

static void scatter_points(uint64_t *seed, double spread, scene *s) {
    for (int i = 0; i < s->refinement.holes.count; i++) {
        s->refinement.hole_levels[i] = LEVELS - 1 - i % 3;
        for (int axis = 0; axis < s->ranges.axes; axis++) {
            s->refinement.holes.list[i].centre[axis] = spread * random_signed(seed);
            s->refinement.holes.list[i].velocity[axis] = 20 * random_signed(seed);
        }
    }
}

static scene random_scene(int test, double spread) {
    uint64_t seed = (uint64_t)test;
    scene s = {.ranges = random_ranges(&seed, 2 + test % 2),
               .refinement = {.dt = 1, .holes.count = 1 + test % MOST_POINTS}};
    scatter_points(&seed, spread * (1.1 + random_signed(&seed)) / 2.1, &s);
    return s;
}

static hw_layout following(const scene *s) {
    return hw_layout_following(&s->refinement, &s->ranges, s->refinement.holes.list);
}

static void assert_sound(const hw_layout *layout) {
    const hw_grid *grid = &layout->grid;
    ck_assert_int_eq(layout->level_count, LEVELS);
    for (int level = 1; level < LEVELS; level++) {
        ck_assert(hw_layout_nests(layout, level));
        HW_FOR_BOXES(box, layout->boxes[level]) {
            ck_assert(hw_box_contains(grid->levels[level].range, *box));
            ck_assert_int_ge(hw_box_size(*box, hw_box_thinnest_axis(*box, grid->axes)),
                             2 * grid->ghosts);
            HW_SEARCH(found, &layout->covers[level].tree, hw_grid_with_ghosts(grid, *box))
                ck_assert_int_eq(layout->covers[level].origins[found.number].box,
                                 box - layout->boxes[level].box);
        }
    }
}

START_TEST(each_point_stays_well_inside_its_level_for_the_whole_move) {
    const scene s = random_scene(_i, 600);
    hw_layout layout = following(&s);
    assert_sound(&layout);
    for (int i = 0; i < s.refinement.holes.count; i++)
        for (int end = 0; end < 2; end++) {
            const hw_ball *hole = &s.refinement.holes.list[i];
            const int level = s.refinement.hole_levels[i];
            double x[3];
            HW_FOR_AXES(axis)
                x[axis] = hole->centre[axis] + end * hole->velocity[axis];
            const double radius = (REACH_IN_CELLS - 8) * s.ranges.levels[level].spacing;
            ck_assert_int_ge(hw_layout_level_around(&layout, x, radius), level);
        }
    hw_layout_destroy(&layout);
}
END_TEST

START_TEST(points_beyond_the_ranges_leave_a_sound_layout) {
    const scene s = random_scene(_i, 3000);
    hw_layout layout = following(&s);
    assert_sound(&layout);
    hw_layout_destroy(&layout);
}
END_TEST

START_TEST(boxes_join_and_part_and_a_coarser_point_gets_no_finer_box) {
    uint64_t seed = 1;
    scene s = {random_ranges(&seed, 2),
               {.holes = {2, {{.centre = {400, 300}}, {.centre = {0, 300}}}},
                .hole_levels = {LEVELS - 1, LEVELS - 1}}};
    hw_ball *holes = s.refinement.holes.list;
    static const int counts[] = {2, 1, 1, 2};
    static const double distances[] = {100, 50, 0, -100};
    for (int i = 0; i < HW_LENGTH(counts); i++) {
        holes[1].centre[0] = holes[0].centre[0] - distances[i];
        hw_layout layout = following(&s);
        ck_assert_int_eq(layout.boxes[LEVELS - 1].count, counts[i]);
        hw_layout_destroy(&layout);
    }
    s.refinement.hole_levels[1]--;
    hw_layout layout = following(&s);
    ck_assert_int_eq(hw_box_list_cells(&layout.boxes[LEVELS - 1]), 48LL * 48);
    ck_assert_int_eq(hw_layout_level_around(&layout, holes[1].centre, 0), LEVELS - 2);
    hw_layout_destroy(&layout);
}
END_TEST

START_TEST(the_tiles_fill_the_evolved_volume) {
    const scene s = random_scene(_i, 600);
    hw_layout layout = following(&s);
    const hw_tiles tiles = hw_tiles_of(&layout);
    double volume = 0;
    for (const hw_tile *tile = tiles.list; tile < tiles.list + tiles.count; tile++)
        volume += ldexp((double)hw_box_cells(tile->box), -s.ranges.axes * tile->level);
    ck_assert_double_eq(volume, (double)hw_box_list_cells(&layout.boxes[0]));
    free(tiles.list);
    hw_layout_destroy(&layout);
}
END_TEST

START_TEST(the_history_recalls_each_layout_and_the_work) {
    enum { STEPS = 12, DROP = 7 };
    uint64_t seed = (uint64_t)_i;
    scene s = random_scene(_i, 300);
    s.ranges.temporary_levels = _i % LEVELS;
    hw_layout *layouts = HW_NEW(hw_layout, STEPS + 1);
    layouts[0] = following(&s);
    hw_history history = hw_history_create(layouts, 0.1);
    for (int step = 1; step <= STEPS; step++) {
        if (step > 1 && random_signed(&seed) > 0) /* the holes start at rest */
            scatter_points(&seed, 300, &s);
        hw_layout all = following(&s);
        layouts[step] = hw_layout_up_to(&all, LEVELS - (step > DROP) * s.ranges.temporary_levels);
        hw_layout_destroy(&all);
        if (hw_layout_first_difference(&layouts[step], &layouts[step - 1]) < HW_MAX_LEVELS)
            hw_history_add(&history, step - 1, &layouts[step]);
    }
    double work = 0;
    for (int step = 0; step <= STEPS; step++) {
        hw_layout recalled = hw_history_layout_at(&history, step);
        ck_assert_int_eq(hw_layout_first_difference(&recalled, &layouts[step]), HW_MAX_LEVELS);
        work += step > 0 ? hw_layout_point_steps(&recalled) : 0;
        ck_assert_double_eq(hw_history_point_steps(&history, step), work);
        hw_layout_destroy(&recalled);
        hw_layout_destroy(&layouts[step]);
    }
    hw_history_destroy(&history);
    free(layouts);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_point_stays_well_inside_its_level_for_the_whole_move, 0, 60);
    tcase_add_loop_test(tests, points_beyond_the_ranges_leave_a_sound_layout, 0, 60);
    tcase_add_test(tests, boxes_join_and_part_and_a_coarser_point_gets_no_finer_box);
    tcase_add_loop_test(tests, the_tiles_fill_the_evolved_volume, 0, 36);
    tcase_add_loop_test(tests, the_history_recalls_each_layout_and_the_work, 0, 20);
}
