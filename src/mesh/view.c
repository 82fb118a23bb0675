#include "mesh/view.h"

#include "base/memory.h"

static hw_view stack_rows(hw_view view, ptrdiff_t row) {
    view.stride[1] = row;
    view.stride[2] = row * hw_box_size(view.box, 1);
    view.size = (size_t)view.stride[2] * (size_t)hw_box_size(view.box, 2);
    return view;
}

hw_view hw_view_by_rows(hw_precision precision, hw_box box, int variables, int alignment) {
    const int length = HW_ROUND_UP(hw_box_size(box, 0), alignment);
    const int line = HW_CACHE_LINE / (int)hw_number_size(precision);
    /* If all strides were multiples of 8 lines, a stencil would use an eighth of the cache. */
    const int skew = alignment > 1 && length > 0 && length % (8 * line) == 0 ? line : 0;
    return stack_rows((hw_view){NULL, box, {1}, length, 0, precision},
                      (ptrdiff_t)length * variables + skew);
}

hw_view hw_view_by_cells(hw_precision precision, hw_box box, int variables) {
    const int cell = HW_ROUND_UP(variables, hw_lanes(precision));
    return stack_rows((hw_view){NULL, box, {cell}, 1, 0, precision},
                      (ptrdiff_t)cell * hw_box_size(box, 0));
}

void hw_view_convert(const hw_view *to, const hw_view *from, hw_box box, const hw_grid *grid) {
    const hw_view target = *to, source = *from; /* which no store can change */
    HW_FOR_ROWS(row, box)
        for (int v = 0; v < grid->variables; v++)
            for (int cell[3] = {row[0], row[1], row[2]}; cell[0] < box.hi[0]; cell[0]++)
                hw_view_set_value(&target, grid, cell, v, hw_view_value(&source, grid, cell, v));
}
