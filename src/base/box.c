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
