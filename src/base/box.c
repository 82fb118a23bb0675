#include "base/box.h"

bool hw_box_holds(hw_box box, const int cell[3]) {
    HW_FOR_AXES(axis)
        if (cell[axis] < box.lo[axis] || cell[axis] >= box.hi[axis])
            return false;
    return true;
}

bool hw_box_contains(hw_box outer, hw_box inner) {
    return hw_box_cells(hw_box_intersect(outer, inner)) == hw_box_cells(inner);
}

bool hw_box_equals(hw_box a, hw_box b) {
    return hw_box_contains(a, b) && hw_box_contains(b, a);
}

hw_box hw_box_around(hw_box a, hw_box b) {
    if (hw_box_is_empty(a) || hw_box_is_empty(b))
        return hw_box_is_empty(a) ? b : a;
    HW_FOR_AXES(axis) {
        a.lo[axis] = a.lo[axis] < b.lo[axis] ? a.lo[axis] : b.lo[axis];
        a.hi[axis] = a.hi[axis] > b.hi[axis] ? a.hi[axis] : b.hi[axis];
    }
    return a;
}

int hw_box_thinnest_axis(hw_box box, int axes) {
    int thinnest = 0;
    for (int axis = 1; axis < axes; axis++)
        if (hw_box_size(box, axis) < hw_box_size(box, thinnest))
            thinnest = axis;
    return thinnest;
}

int hw_box_longest_axis(hw_box box) {
    int longest = 0;
    HW_FOR_AXES(axis)
        if (hw_box_size(box, axis) > hw_box_size(box, longest))
            longest = axis;
    return longest;
}

hw_box hw_box_grow(hw_box box, int axes, int cells) {
    if (hw_box_is_empty(box))
        return box;
    for (int axis = 0; axis < axes; axis++) {
        box.lo[axis] -= cells;
        box.hi[axis] += cells;
    }
    return box;
}

static void keep(hw_boxes *pieces, hw_box piece) {
    if (!hw_box_is_empty(piece))
        pieces->box[pieces->count++] = piece;
}

hw_boxes hw_box_subtract(hw_box box, hw_box hole) {
    hw_boxes pieces = {0};
    hole = hw_box_intersect(box, hole);
    if (hw_box_is_empty(hole)) {
        keep(&pieces, box);
        return pieces;
    }
    for (int axis = 2; axis >= 0; axis--) {
        hw_box below = box, above = box;
        below.hi[axis] = box.lo[axis] = hole.lo[axis];
        above.lo[axis] = box.hi[axis] = hole.hi[axis];
        keep(&pieces, below);
        keep(&pieces, above);
    }
    return pieces;
}
