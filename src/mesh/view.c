#include "mesh/view.h"

#include "base/vector.h"

static hw_view stack_rows(hw_view view, ptrdiff_t row) {
    view.stride[1] = row;
    view.stride[2] = row * hw_box_size(view.box, 1);
    view.size = (size_t)view.stride[2] * (size_t)hw_box_size(view.box, 2);
    return view;
}

hw_view hw_view_by_rows(double *data, hw_box box, int variables, int alignment) {
    const int length = HW_ROUND_UP(hw_box_size(box, 0), alignment);
    return stack_rows((hw_view){data, box, {1}, length, 0}, (ptrdiff_t)length * variables);
}

hw_view hw_view_by_cells(double *data, hw_box box, int variables) {
    const int cell = HW_ROUND_UP(variables, HW_LANES);
    return stack_rows((hw_view){data, box, {cell}, 1, 0}, (ptrdiff_t)cell * hw_box_size(box, 0));
}

static inline void copy_row(double *to, const double *from, int length) {
    int i = 0;
    for (; i + HW_LANES <= length; i += HW_LANES)
        hw_store(to + i, hw_load(from + i));
    for (; i < length; i++)
        to[i] = from[i];
}

void hw_view_copy(const hw_view *to, const hw_view *from, hw_box box, int variables) {
    const int length = hw_box_size(box, 0);
    const ptrdiff_t to_step = to->stride[0], from_step = from->stride[0];
    HW_FOR_ROWS(cell, box) {
        double *target = hw_view_at(to, cell);
        const double *source = hw_view_at(from, cell);
        for (int v = 0; v < variables; v++) {
            if (to_step == 1 && from_step == 1)
                copy_row(target, source, length);
            else
                for (int i = 0; i < length; i++)
                    target[i * to_step] = source[i * from_step];
            target += to->variable_stride;
            source += from->variable_stride;
        }
    }
}

/* to[i] = sign from[i * direction], where neighbours are `step` apart. */
static inline void reflect_row(double *restrict to, const double *restrict from, double sign,
                               int length, ptrdiff_t step, int direction) {
    for (int i = 0; i < length; i++)
        to[i * step] = sign * from[i * step * direction];
}

static void reflect_axis(const hw_view *view, const hw_grid *grid, int axis) {
    hw_box beyond = view->box;
    beyond.hi[axis] = 0;
    const int length = hw_box_size(beyond, 0);
    double sign[HW_MAX_MESH_VARIABLES];
    for (int v = 0; v < grid->variables; v++)
        sign[v] = grid->parity[v][axis];

    HW_FOR_ROWS(cell, beyond) {
        double *to = hw_view_at(view, cell);
        const double *from = to + (-1 - 2 * cell[axis]) * view->stride[axis];
        for (int v = 0; v < grid->variables; v++) {
            if (axis > 0 && view->stride[0] == 1)
                reflect_row(to, from, sign[v], length, 1, 1);
            else if (view->stride[0] == 1 && length == 4) /* the usual case, worth unrolling */
                reflect_row(to, from, sign[v], 4, 1, -1);
            else
                reflect_row(to, from, sign[v], length, view->stride[0], axis == 0 ? -1 : 1);
            to += view->variable_stride;
            from += view->variable_stride;
        }
    }
}

void hw_view_reflect(const hw_view *view, const hw_grid *grid) {
    HW_FOR_AXES(axis)
        if (hw_grid_has_mirror(grid, axis))
            reflect_axis(view, grid, axis);
}
