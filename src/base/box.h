/* A block of cell indices, lo <= i < hi on each axis. An axis that a grid lacks spans [0, 1). */
#pragma once

#include <stdbool.h>

typedef struct {
    int lo[3], hi[3];
} hw_box;

/* What is left of a box when another is cut out of it. */
typedef struct {
    int count;
    hw_box box[6];
} hw_boxes;

#define HW_FOR_AXES(axis) for (int axis = 0; (axis) < 3; (axis)++)

/* Declares `int cell[3]` and visits the start of every row along axis 0, or every cell. */
#define HW_FOR_ROWS(cell, box)                                                                     \
    for (int cell[3] = {(box).lo[0], 0, (box).lo[2]};                                              \
         (cell)[2] < (box).hi[2] && (box).lo[0] < (box).hi[0]; (cell)[2]++)                        \
        for ((cell)[1] = (box).lo[1]; (cell)[1] < (box).hi[1]; (cell)[1]++)
#define HW_FOR_CELLS(cell, box)                                                                    \
    HW_FOR_ROWS(cell, box)                                                                         \
        for ((cell)[0] = (box).lo[0]; (cell)[0] < (box).hi[0]; (cell)[0]++)

static inline int hw_box_size(hw_box box, int axis) {
    return box.hi[axis] > box.lo[axis] ? box.hi[axis] - box.lo[axis] : 0;
}

static inline long long hw_box_cells(hw_box box) {
    return (long long)hw_box_size(box, 0) * hw_box_size(box, 1) * hw_box_size(box, 2);
}

static inline bool hw_box_is_empty(hw_box box) {
    return box.hi[0] <= box.lo[0] || box.hi[1] <= box.lo[1] || box.hi[2] <= box.lo[2];
}

static inline hw_box hw_box_intersect(hw_box a, hw_box b) {
    HW_FOR_AXES(axis) {
        a.lo[axis] = a.lo[axis] > b.lo[axis] ? a.lo[axis] : b.lo[axis];
        a.hi[axis] = a.hi[axis] < b.hi[axis] ? a.hi[axis] : b.hi[axis];
    }
    return a;
}

/* i/2, rounded down also below zero. */
static inline int hw_half(int i) {
    return (i - (i & 1)) / 2;
}

static inline hw_box hw_box_of_cell(const int cell[3]) {
    return (hw_box){{cell[0], cell[1], cell[2]}, {cell[0] + 1, cell[1] + 1, cell[2] + 1}};
}

static inline bool hw_boxes_meet(hw_box a, hw_box b) {
    return !hw_box_is_empty(hw_box_intersect(a, b));
}

bool hw_box_holds(hw_box box, const int cell[3]);
bool hw_box_contains(hw_box outer, hw_box inner);
bool hw_box_equals(hw_box a, hw_box b);

/* The smallest box that contains both. */
hw_box hw_box_around(hw_box a, hw_box b);

/* The first of the axes along which it has the fewest cells, or the most. */
int hw_box_thinnest_axis(hw_box box, int axes);
int hw_box_longest_axis(hw_box box);

/* Wider by `cells` on both sides of the first `axes` axes. An empty box stays empty. */
hw_box hw_box_grow(hw_box box, int axes, int cells);

/* Disjoint boxes that make up `box` without `hole`, with rows as long as they can be. */
hw_boxes hw_box_subtract(hw_box box, hw_box hole);
