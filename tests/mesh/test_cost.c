#include "mesh/cost.h"
#include "support/testing.h"

enum { SIDE = 64, GHOSTS = 3, VARIABLES = 20 };

static hw_grid cube(void) {
    hw_grid grid = {.axes = 3, .ghosts = GHOSTS, .variables = VARIABLES};
    hw_grid_add_level(&grid, (hw_box){.hi = {SIDE, SIDE, SIDE}}, 1, 1);
    return grid;
}

static hw_step_time time_with(int threads, int ranks, int ranks_per_node, hw_chores chores) {
    const hw_grid grid = cube();
    const hw_cluster cluster = {ranks, ranks_per_node, 1e-5, 1e9, 1e6, threads};
    hw_layout layout = hw_layout_of_ranges(&grid, 1);
    const hw_step_time time = hw_cost_of(&layout, &cluster, &chores).time;
    hw_layout_destroy(&layout);
    return time;
}

static hw_step_time time_on(int ranks, int ranks_per_node, hw_chores chores) {
    return time_with(1, ranks, ranks_per_node, chores);
}

START_TEST(threads_share_the_work_and_send_nothing) {
    const hw_step_time few = time_with(8, 1, 1, (hw_chores){0}),
                       many = time_with(64, 1, 1, (hw_chores){0});
    ck_assert_double_eq_tol(few.seconds[HW_USEFUL], SIDE * SIDE * SIDE / 8e6, 1e-12);
    ck_assert_double_eq_tol(hw_step_seconds(&few), few.seconds[HW_USEFUL] + few.seconds[HW_THREADS],
                            1e-12);
    ck_assert_double_gt(few.seconds[HW_THREADS], 0);
    ck_assert_double_gt(many.seconds[HW_THREADS], 2 * few.seconds[HW_THREADS]);
}
END_TEST

START_TEST(one_rank_takes_the_work_over_its_speed) {
    const hw_step_time time = time_on(1, 1, (hw_chores){100, 200, 8, 1000});
    ck_assert_double_eq_tol(hw_step_seconds(&time), (SIDE * SIDE * SIDE + 300) / 1e6, 1e-12);
    ck_assert_double_eq_tol(hw_efficiency(&time), 1, 1e-12);
}
END_TEST

START_TEST(two_halves_exchange_one_face_in_each_stage) {
    const hw_step_time far = time_on(2, 1, (hw_chores){0}), near = time_on(2, 2, (hw_chores){0});
    const double face = SIDE * SIDE * GHOSTS * VARIABLES * 8;
    ck_assert_double_eq_tol(far.seconds[HW_LATENCY], 4 * 1e-5, 1e-12);
    ck_assert_double_eq_tol(far.seconds[HW_BANDWIDTH], 4 * face / 1e9, 1e-12);
    ck_assert_double_eq_tol(far.seconds[HW_UNEVEN], 0, 1e-12);
    ck_assert_double_eq(near.seconds[HW_LATENCY] + near.seconds[HW_BANDWIDTH], 0);
    ck_assert_double_gt(near.seconds[HW_COPYING], 0);
}
END_TEST

/* Each quarter wants its half of the face between the nodes, and the ghost cells beside that. */
START_TEST(the_ranks_of_a_node_share_its_link) {
    const hw_step_time time = time_on(4, 2, (hw_chores){0});
    const double face = SIDE * (SIDE + 2 * GHOSTS) * GHOSTS * VARIABLES * 8;
    ck_assert_double_eq_tol(time.seconds[HW_BANDWIDTH], 4 * face / 1e9, 1e-12);
    ck_assert_double_eq_tol(time.seconds[HW_LATENCY], 4 * 2 * 1e-5, 1e-12);
}
END_TEST

START_TEST(serial_work_follows_amdahl) {
    const hw_step_time without = time_on(8, 8, (hw_chores){0});
    const hw_step_time with = time_on(8, 8, (hw_chores){.serial = 5e4});
    ck_assert_double_eq_tol(hw_step_seconds(&with) - hw_step_seconds(&without), 0.05, 1e-12);
    ck_assert_double_eq_tol(with.seconds[HW_USEFUL] - without.seconds[HW_USEFUL], 0.05 / 8, 1e-12);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, threads_share_the_work_and_send_nothing);
    tcase_add_test(tests, one_rank_takes_the_work_over_its_speed);
    tcase_add_test(tests, two_halves_exchange_one_face_in_each_stage);
    tcase_add_test(tests, the_ranks_of_a_node_share_its_link);
    tcase_add_test(tests, serial_work_follows_amdahl);
}
