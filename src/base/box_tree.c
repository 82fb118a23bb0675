#include "base/box_tree.h"

#include "base/memory.h"

/* So few boxes are looked through one by one, in the order in which they were given. */
enum { FEW = 8 };

static int compare_along(const hw_numbered_box *a, const hw_numbered_box *b, int axis) {
    const int first = a->box.lo[axis], second = b->box.lo[axis];
    return first != second ? (first > second) - (first < second) : a->number - b->number;
}

static int along_0(const void *a, const void *b) {
    return compare_along(a, b, 0);
}

static int along_1(const void *a, const void *b) {
    return compare_along(a, b, 1);
}

static int along_2(const void *a, const void *b) {
    return compare_along(a, b, 2);
}

static void halve(const hw_box_tree *tree, int first, int end) {
    static int (*const orders[])(const void *, const void *) = {along_0, along_1, along_2};
    if (end - first <= FEW)
        return;
    hw_box bounds = {0};
    for (int i = first; i < end; i++)
        bounds = hw_box_around(bounds, tree->leaves[i].box);
    qsort(tree->leaves + first, (size_t)(end - first), sizeof *tree->leaves,
          orders[hw_box_longest_axis(bounds)]);
    const int middle = (first + end) / 2;
    tree->bounds[middle] = bounds;
    halve(tree, first, middle);
    halve(tree, middle, end);
}

hw_box_tree hw_box_tree_create(const hw_box *boxes, int count) {
    const hw_box_tree tree = {count, HW_NEW(hw_numbered_box, count), HW_NEW(hw_box, count)};
    for (int i = 0; i < count; i++)
        tree.leaves[i] = (hw_numbered_box){boxes[i], i};
    halve(&tree, 0, count);
    return tree;
}

void hw_box_tree_destroy(hw_box_tree *tree) {
    free(tree->leaves);
    free(tree->bounds);
    *tree = (hw_box_tree){0};
}

bool hw_box_search_next(hw_box_search *s) {
    while (s->depth >= 0) {
        const int end = s->ends[s->depth], middle = (s->next + end) / 2;
        if (s->next == end)
            s->depth--;
        else if (end - s->next <= FEW) {
            const hw_numbered_box *leaf = &s->tree->leaves[s->next++];
            s->number = leaf->number;
            s->cells = hw_box_intersect(leaf->box, s->sought);
            if (!hw_box_is_empty(s->cells))
                return true;
        } else if (hw_boxes_meet(s->tree->bounds[middle], s->sought))
            s->ends[++s->depth] = middle;
        else
            s->next = end;
    }
    return false;
}
