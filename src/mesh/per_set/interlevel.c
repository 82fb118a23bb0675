#include "mesh/interlevel.h"

#include "base/lagrange.h"
#include "base/threads.h"
#include "base/vector.h"

/* to[i] = Sum_k weight[k] from[i + k stride], for a length of whole vectors. */
static inline __attribute__((always_inline)) void combine_inline(hw_number *to,
                                                                 const hw_number *from,
                                                                 ptrdiff_t stride, ptrdiff_t length,
                                                                 const double *weight, int points) {
    hw_vector w[HW_MAX_NODES];
    for (int k = 0; k < points; k++)
        w[k] = hw_splat((hw_number)weight[k]);
    for (ptrdiff_t i = 0; i < length; i += HW_LANES) {
        hw_vector sum = w[0] * hw_load(from + i);
        for (int k = 1; k < points; k++)
            sum += w[k] * hw_load(from + i + k * stride);
        hw_store(to + i, sum);
    }
}

static void combine(hw_number *to, const hw_number *from, ptrdiff_t stride, ptrdiff_t length,
                    const double *weight, int points) {
    HW_WITH_NODES(points, combine_inline, to, from, stride, length, weight);
}

static hw_view refined_along(const hw_grid *grid, hw_number *data, hw_box box, hw_box fine,
                             int axis) {
    box.lo[axis] = fine.lo[axis];
    box.hi[axis] = fine.hi[axis];
    hw_view view = hw_view_by_cells(grid->precision, box, grid->variables);
    view.data = data;
    return view;
}

/* For the results of all passes but the last. */
static size_t bytes_between_passes(const hw_grid *grid, hw_box fine, int first_axis) {
    hw_view view = {.box = hw_grid_interpolation_source(grid, fine)};
    size_t size = 0;
    for (int pass = 0; pass < grid->axes - 1; pass++) {
        view = refined_along(grid, NULL, view.box, fine, (first_axis + pass) % grid->axes);
        size += hw_view_bytes(&view);
    }
    return size;
}

/* The fine cells 2j - 1 and 2j are interpolated from the same coarse ones, from j - ghosts on. */
static inline __attribute__((always_inline)) void prolong_axis(const hw_view *to,
                                                               const hw_view *from, int axis,
                                                               const double *even,
                                                               const double *odd, int points) {
    hw_vector w[2][HW_MAX_NODES];
    for (int k = 0; k < points; k++) {
        w[0][k] = hw_splat((hw_number)odd[k]);
        w[1][k] = hw_splat((hw_number)even[k]);
    }
    /* All that lies below this axis in memory is contiguous, and treated alike. */
    const ptrdiff_t run = to->stride[axis], step = from->stride[axis];
    const int lo = to->box.lo[axis], hi = to->box.hi[axis];
    hw_box lines = to->box;
    for (int inner = 0; inner <= axis; inner++)
        lines.hi[inner] = lines.lo[inner] + 1;
    HW_FOR_CELLS(cell, lines) {
        int first[3] = {cell[0], cell[1], cell[2]};
        first[axis] = hw_half(lo + 1) - points / 2;
        const hw_number *coarse = hw_view_at(from, first);
        hw_number *fine = hw_view_at(to, cell);
        for (int j = hw_half(lo + 1); 2 * j - 1 < hi; j++, coarse += step)
            for (ptrdiff_t i = 0; i < run; i += HW_LANES) {
                hw_vector sum[2] = {w[0][0] * hw_load(coarse + i), w[1][0] * hw_load(coarse + i)};
                for (int k = 1; k < points; k++)
                    for (int side = 0; side < 2; side++)
                        sum[side] += w[side][k] * hw_load(coarse + i + k * step);
                if (2 * j - 1 >= lo)
                    hw_store(fine + (2 * j - 1 - lo) * run + i, sum[0]);
                if (2 * j < hi)
                    hw_store(fine + (2 * j - lo) * run + i, sum[1]);
            }
    }
}

void hw_prolong(const hw_grid *grid, const hw_view *fine, const hw_view *coarse, int first_axis) {
    /* A fine cell lies a quarter of a spacing below or above its parent's centre. */
    double even[3][HW_MAX_NODES], odd[3][HW_MAX_NODES];
    hw_lagrange_weights(2 * grid->ghosts, grid->ghosts - 0.25, even);
    hw_lagrange_weights(2 * grid->ghosts, grid->ghosts - 0.75, odd);

    hw_view from = *coarse;
    hw_number *room = hw_scratch(bytes_between_passes(grid, fine->box, first_axis));
    for (int pass = 0; pass < grid->axes; pass++) {
        const int axis = (first_axis + pass) % grid->axes;
        const bool last = pass == grid->axes - 1;
        const hw_view to = last ? *fine : refined_along(grid, room, from.box, fine->box, axis);
        HW_WITH_NODES(2 * grid->ghosts, prolong_axis, &to, &from, axis, even[0], odd[0]);
        room += last ? 0 : to.size;
        from = to;
    }
}

static inline __attribute__((always_inline)) void halve_row(hw_number *restrict to,
                                                            const hw_number *restrict from,
                                                            int length, const double *weight,
                                                            int points) {
    for (int i = 0; i < length; i++) {
        hw_number sum = 0;
        for (int k = 0; k < points / 2; k++)
            sum += (hw_number)weight[k] * (from[2 * i + k] + from[2 * i + points - 1 - k]);
        to[i] = sum;
    }
}

void hw_restrict(const hw_grid *grid, const hw_view *coarse, const hw_view *fine) {
    const int points = 2 * grid->ghosts, length = hw_box_size(coarse->box, 0);
    const ptrdiff_t row_size = fine->stride[1];
    const ptrdiff_t plane_size =
        grid->axes == 3 ? (2 * hw_box_size(coarse->box, 1) + points - 2) * row_size : 0;
    hw_number *one_row = hw_scratch((size_t)(row_size + plane_size) * sizeof *one_row);
    hw_number *one_plane = one_row + row_size;
    double weights[3][HW_MAX_NODES];
    hw_lagrange_weights(points, grid->ghosts - 0.5, weights);

    HW_FOR_ROWS(cell, coarse->box) {
        ptrdiff_t first[3];
        HW_FOR_AXES(axis)
            first[axis] =
                axis < grid->axes ? 2 * cell[axis] + 1 - grid->ghosts - fine->box.lo[axis] : 0;

        /* Collapse the planes to one, that plane's rows to one, and then halve that row. */
        const hw_number *row =
            (const hw_number *)fine->data + first[2] * fine->stride[2] + first[1] * row_size;
        if (grid->axes == 3) {
            const ptrdiff_t rows_done = cell[1] - coarse->box.lo[1];
            if (rows_done == 0)
                combine(one_plane, row, fine->stride[2], plane_size, weights[0], points);
            row = one_plane + 2 * rows_done * row_size;
        }
        if (grid->axes > 1) {
            combine(one_row, row, row_size, row_size, weights[0], points);
            row = one_row;
        }
        for (int v = 0; v < grid->variables; v++) {
            hw_number *to = hw_view_at(coarse, cell) + v * coarse->variable_stride;
            const hw_number *from = row + v * fine->variable_stride + first[0];
            HW_WITH_NODES(points, halve_row, to, from, length, weights[0]);
        }
    }
}
