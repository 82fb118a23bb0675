#include "base/memory.h"
#include "base/threads.h"
#include "support/testing.h"

#include <float.h>
#include <sched.h>
#include <stdatomic.h>

enum { BOXES = 5, SIDE = 24 };

typedef struct {
    hw_box boxes[BOXES];
    atomic_int visits[BOXES][SIDE][SIDE][SIDE], cut_rows;
} scene;

static void visit(void *context, int item, hw_box rows) {
    scene *s = context;
    s->cut_rows += hw_box_size(rows, 0) != hw_box_size(s->boxes[item], 0);
    HW_FOR_CELLS(cell, rows)
        s->visits[item][cell[2]][cell[1]][cell[0]]++;
}

static void visit_all(void *context) {
    scene *s = context;
    hw_parallel_rows(s->boxes, sizeof *s->boxes, BOXES, visit, s);
}

START_TEST(each_row_is_visited_once_and_whole) {
    uint64_t seed = (uint64_t)_i;
    scene *s = HW_NEW(scene, 1);
    for (int b = 0; b < BOXES; b++)
        HW_FOR_AXES(axis) {
            s->boxes[b].lo[axis] = 4 + (int)(4 * random_signed(&seed));
            s->boxes[b].hi[axis] = 13 + (int)(11 * random_signed(&seed));
        }
    hw_with_threads(1 + _i % 5, visit_all, s);
    const hw_box all = {.hi = {SIDE, SIDE, SIDE}};
    int wrong = s->cut_rows;
    for (int b = 0; b < BOXES; b++)
        HW_FOR_CELLS(cell, all)
            wrong += s->visits[b][cell[2]][cell[1]][cell[0]] != hw_box_holds(s->boxes[b], cell);
    ck_assert_int_eq(wrong, 0);
    free(s);
}
END_TEST

enum { LOOPS = 3000, MOST_ITEMS = 7, INNER_ITEMS = 3 };

static void count_inner(void *counts, int item) {
    ((int *)counts)[item]++;
}

static void count_outer(void *counts, int item) {
    hw_parallel_for(INNER_ITEMS, count_inner, (int *)counts + INNER_ITEMS * item);
}

static void loop_often(void *wrong) {
    for (int loop = 0; loop < LOOPS; loop++) {
        int counts[MOST_ITEMS * INNER_ITEMS] = {0};
        hw_parallel_for(loop % (MOST_ITEMS + 1), count_outer, counts);
        for (int i = 0; i < HW_LENGTH(counts); i++)
            *(int *)wrong += counts[i] != (i / INNER_ITEMS < loop % (MOST_ITEMS + 1));
    }
}

START_TEST(short_and_nested_loops_end_with_each_item_done_once) {
    int wrong = 0;
    hw_with_threads(4, loop_often, &wrong);
    ck_assert_int_eq(wrong, 0);
}
END_TEST

typedef struct {
    atomic_int arrived;
    int threads;
    float halves[3];
} meeting;

/* It returns only once every thread is in it. */
static void meet(void *context, int item) {
    (void)item;
    meeting *m = context;
    for (m->arrived++; m->arrived < m->threads;)
        (void)sched_yield();
    const volatile float smallest = FLT_MIN;
    m->halves[hw_thread_number()] = smallest / 2;
}

static void meet_in_both_modes(void *wrong) {
    for (int round = 0; round < 4; round++) {
        meeting m = {.threads = hw_thread_count(), .halves = {1, 1, 1}};
        hw_flush_subnormals(round % 2);
        hw_parallel_for(m.threads, meet, &m);
        hw_flush_subnormals(false);
        for (int t = 0; t < m.threads; t++)
            *(int *)wrong += m.halves[t] == 1 || m.halves[t] != m.halves[0];
    }
}

START_TEST(every_thread_takes_part_and_rounds_as_the_first) {
    int wrong = 0;
    hw_with_threads(3, meet_in_both_modes, &wrong);
    ck_assert_int_eq(wrong, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_row_is_visited_once_and_whole, 0, 20);
    tcase_add_test(tests, short_and_nested_loops_end_with_each_item_done_once);
    tcase_add_test(tests, every_thread_takes_part_and_rounds_as_the_first);
}
