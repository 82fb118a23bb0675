#include "base/memory.h"
#include "mesh/route.h"
#include "scenes.h"
#include "support/testing.h"

static const int RANKS[] = {1, 2, 3, 7, 16, 61, 300};

typedef struct {
    hw_layout layout;
    hw_workload *loads;
    hw_partition partition;
} level_1;

static level_1 *share(hw_layout layout, int ranks) {
    level_1 *l = HW_NEW(level_1, 1);
    l->layout = layout;
    l->loads = hw_workloads_create(&l->layout, 1);
    l->partition = hw_partition_create(&l->layout, 1, l->loads, ranks);
    return l;
}

static level_1 *random_level(int test) {
    const hw_grid grid = scene_grid(test % KINDS_OF_SCENE);
    uint64_t seed = (uint64_t)test;
    return share(scene_layout(&grid, NULL, &seed), RANKS[test % HW_LENGTH(RANKS)]);
}

static void release(level_1 *l) {
    hw_partition_destroy(&l->partition);
    hw_workloads_destroy(l->loads, l->layout.boxes[1].count);
    hw_layout_destroy(&l->layout);
    free(l);
}

START_TEST(the_shares_tile_each_box_and_no_rank_has_two_of_one) {
    level_1 *l = random_level(_i);
    const hw_partition *p = &l->partition;
    long long cells = 0, faults = 0;
    for (const hw_share *a = p->shares; a < p->shares + p->count; a++) {
        cells += hw_box_cells(a->cells);
        faults += !hw_box_contains(l->layout.boxes[1].box[a->box], a->cells);
        faults += a - p->shares < p->first[a->rank] || a - p->shares >= p->first[a->rank + 1];
        for (const hw_share *b = p->shares; b < a; b++)
            faults += hw_boxes_meet(a->cells, b->cells) || (a->box == b->box && a->rank == b->rank);
    }
    ck_assert_int_eq(faults, 0);
    ck_assert_int_eq(cells, hw_box_list_cells(&l->layout.boxes[1]));
    release(l);
}
END_TEST

START_TEST(no_other_rank_wants_an_unshared_cell) {
    level_1 *l = random_level(_i);
    const hw_partition *p = &l->partition;
    hw_patch *patches = HW_NEW(hw_patch, p->count);
    for (int i = 0; i < p->count; i++)
        patches[i] =
            hw_patch_create(&l->layout, 1, &l->loads[p->shares[i].box], p->shares[i].cells);
    const hw_route route = hw_route_to(patches, p->count, HW_AMONG_PATCHES, p);
    for (int i = 0; i < route.count; i++)
        hw_patch_share(&patches[route.pieces[i].share], route.pieces[i].cells);
    int faults = 0;
    for (int i = 0; i < route.count; i++)
        faults += hw_boxes_meet(patches[route.pieces[i].share].unshared, route.pieces[i].cells);
    for (int i = 0; i < p->count; i++) {
        faults += !hw_box_contains(patches[i].box, patches[i].unshared);
        hw_patch_destroy(&patches[i]);
    }
    ck_assert_int_eq(faults, 0);
    free(route.pieces);
    free(patches);
    release(l);
}
END_TEST

START_TEST(ranks_get_whole_boxes_where_there_are_enough) {
    const hw_grid grid = scene_grid(0);
    hw_layout layout = hw_layout_of_ranges(&grid, 1);
    hw_box_list boxes = {0};
    HW_FOR_CELLS(at, ((hw_box){{-1, -1, 0}, {1, 1, 1}}))
        hw_box_list_add(&boxes, (hw_box){{24 * at[0] + 4, 24 * at[1] + 4, 8},
                                         {24 * at[0] + 20, 24 * at[1] + 20, 24}});
    hw_layout_add_level(&layout, &boxes);
    level_1 *l = share(layout, 2 << _i);
    ck_assert_int_eq(l->partition.count, _i < 2 ? 4 : 8);
    for (int rank = 0; rank < l->partition.ranks; rank++)
        ck_assert_int_eq(l->partition.first[rank], rank * l->partition.count / l->partition.ranks);
    release(l);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_shares_tile_each_box_and_no_rank_has_two_of_one, 0, 84);
    tcase_add_loop_test(tests, no_other_rank_wants_an_unshared_cell, 0, 42);
    tcase_add_loop_test(tests, ranks_get_whole_boxes_where_there_are_enough, 0, 3);
}
