#include "base/box_list.h"

#include "base/box_tree.h"
#include "base/memory.h"

#include <string.h>

void hw_box_list_add(hw_box_list *list, hw_box box) {
    if (hw_box_is_empty(box))
        return;
    HW_MAKE_ROOM(list->box, list->count, list->room);
    list->box[list->count++] = box;
}

void hw_box_list_destroy(hw_box_list *list) {
    free(list->box);
    *list = (hw_box_list){0};
}

long long hw_box_list_cells(const hw_box_list *list) {
    long long cells = 0;
    HW_FOR_BOXES(box, *list)
        cells += hw_box_cells(*box);
    return cells;
}

hw_box hw_box_list_bounds(const hw_box_list *list) {
    hw_box bounds = {0};
    HW_FOR_BOXES(box, *list)
        bounds = hw_box_around(bounds, *box);
    return bounds;
}

bool hw_box_lists_equal(const hw_box_list *a, const hw_box_list *b) {
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->box, b->box, (size_t)a->count * sizeof *a->box) == 0);
}

hw_box_list hw_box_list_within(const hw_box_list *list, hw_box box) {
    hw_box_list within = {0};
    HW_FOR_BOXES(each, *list)
        hw_box_list_add(&within, hw_box_intersect(*each, box));
    return within;
}

/* As in quicksort, the middle hole divides the others among the pieces that it leaves. */
void hw_box_list_add_remainder(hw_box_list *list, hw_box box, const hw_box_list *holes) {
    hw_box_list inside = hw_box_list_within(holes, box);
    if (inside.count == 0) {
        hw_box_list_add(list, box);
        return;
    }
    const hw_boxes pieces = hw_box_subtract(box, inside.box[(inside.count - 1) / 2]);
    HW_FOR_BOXES(piece, pieces)
        hw_box_list_add_remainder(list, *piece, &inside);
    hw_box_list_destroy(&inside);
}

void hw_box_list_separate(hw_box_list *list) {
    hw_box_tree tree = hw_box_tree_create(list->box, list->count);
    hw_box_list separate = {0}, earlier = {0};
    for (int i = 0; i < list->count; i++) {
        earlier.count = 0;
        HW_SEARCH(found, &tree, list->box[i])
            if (found.number < i)
                hw_box_list_add(&earlier, found.cells);
        hw_box_list_add_remainder(&separate, list->box[i], &earlier);
    }
    hw_box_tree_destroy(&tree);
    hw_box_list_destroy(&earlier);
    hw_box_list_destroy(list);
    *list = separate;
}

/* Orders boxes by their faces across axis 0. */
static int compare_faces(const hw_box *a, const hw_box *b) {
    for (int axis = 2; axis > 0; axis--) {
        if (a->lo[axis] != b->lo[axis])
            return a->lo[axis] < b->lo[axis] ? -1 : 1;
        if (a->hi[axis] != b->hi[axis])
            return a->hi[axis] < b->hi[axis] ? -1 : 1;
    }
    return 0;
}

static int compare_in_rows(const void *first, const void *second) {
    const hw_box *a = first, *b = second;
    const int faces = compare_faces(a, b);
    return faces ? faces : (a->lo[0] > b->lo[0]) - (a->lo[0] < b->lo[0]);
}

/* Each pass joins along axis 0, and then puts the next axis in its place. */
void hw_box_list_join(hw_box_list *list) {
    for (int pass = 0; pass < 3 && list->count > 0; pass++) {
        qsort(list->box, (size_t)list->count, sizeof *list->box, compare_in_rows);
        hw_box *last = list->box;
        for (int i = 1; i < list->count; i++)
            if (compare_faces(last, &list->box[i]) == 0 && last->hi[0] == list->box[i].lo[0])
                last->hi[0] = list->box[i].hi[0];
            else
                *++last = list->box[i];
        list->count = (int)(last - list->box) + 1;
        for (hw_box *b = list->box; b <= last; b++)
            *b = (hw_box){{b->lo[1], b->lo[2], b->lo[0]}, {b->hi[1], b->hi[2], b->hi[0]}};
    }
}
