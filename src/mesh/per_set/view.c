/* The loops over a view's cells. Where a length is no whole number of vectors, the last vector
 * overlaps the one before it. */
#include "mesh/view.h"

#include "base/vector.h"

#include <math.h>
#include <string.h>

typedef hw_number hw_quartet __attribute__((vector_size(4 * sizeof(hw_number))));

/* Declares `i`, and visits the starts of vectors that cover a length of at least one vector. */
#define FOR_VECTORS(i, length)                                                                     \
    for (int i = 0, last_##i = (length)-HW_LANES; (i) <= last_##i;                                 \
         (i) = (i) == last_##i             ? (i) + 1                                               \
               : (i) + HW_LANES < last_##i ? (i) + HW_LANES                                        \
                                           : last_##i)

/* Calls an inline function whose last argument is the cells of the next vector, if `left` remain.
 * The usual numbers are constants to it: a whole vector, or the ghost cells at orders 6 and 8. */
#define WITH_CELLS(left, function, ...)                                                            \
    ((left) >= HW_LANES            ? function(__VA_ARGS__, HW_LANES)                               \
     : HW_LANES > 4 && (left) == 4 ? function(__VA_ARGS__, 4)                                      \
     : HW_LANES > 5 && (left) == 5 ? function(__VA_ARGS__, 5)                                      \
                                   : function(__VA_ARGS__, left))

/* With a constant `count`, that takes one or two stores. */
static inline __attribute__((always_inline)) void store_first(hw_number *to, hw_vector value,
                                                              int count) {
    if (HW_VECTOR_BYTES == 32 && HW_FLOATS && (count == 4 || count == 5)) {
        const hw_quartet low = {value[0], value[1], value[2 % HW_LANES], value[3 % HW_LANES]};
        memcpy(to, &low, sizeof low);
        hw_store_lanes(to, value, 4, count);
    } else
        hw_store_lanes(to, value, 0, count);
}

/* Less than a vector, as most runs of ghost cells are. Only AVX-512 masks its stores cheaply. */
static inline void copy_short_run(hw_number *to, const hw_number *from, int length) {
    enum { HALF = HW_LANES / 2 };
    if (HW_VECTOR_BYTES == 64 || length < HALF) {
        hw_store_lanes(to, hw_load_lanes(from, length), 0, length);
        return;
    }
    memcpy(to, from, HALF * sizeof *to);
    memcpy(to + length - HALF, from + length - HALF, HALF * sizeof *to);
}

static inline void copy_run(hw_number *to, const hw_number *from, int length) {
    if (length >= HW_LANES)
        FOR_VECTORS(i, length)
            hw_store(to + i, hw_load(from + i));
    else
        copy_short_run(to, from, length);
}

static inline void scale_run(hw_number *to, const hw_number *from, hw_number factor, int length) {
    if (length >= HW_LANES)
        FOR_VECTORS(i, length)
            hw_store(to + i, factor * hw_load(from + i));
    else
        hw_store_lanes(to, factor * hw_load_lanes(from, length), 0, length);
}

/* to[i to_step + j] = from[j from_step + i], for i < rows and j < columns. */
static void transpose(hw_number *to, ptrdiff_t to_step, const hw_number *from, ptrdiff_t from_step,
                      int rows, int columns) {
    if (rows < HW_LANES || columns < HW_LANES) {
        for (int j = 0; j < columns; j++)
            for (int i = 0; i < rows; i++)
                to[i * to_step + j] = from[j * from_step + i];
        return;
    }
    FOR_VECTORS(j, columns)
        FOR_VECTORS(i, rows) {
            hw_vector block[HW_LANES];
            HW_FOR_LANES(k)
                block[k] = hw_load(from + (j + k) * from_step + i);
            hw_transpose(block);
            HW_FOR_LANES(k)
                hw_store(to + (i + k) * to_step + j, block[k]);
        }
}

static bool is_by_rows(const hw_view *view) {
    return view->stride[0] == 1;
}

void hw_view_copy(const hw_view *to, const hw_view *from, hw_box box, int variables) {
    const int length = hw_box_size(box, 0);
    const ptrdiff_t to_cell = to->stride[0], to_variable = to->variable_stride;
    const ptrdiff_t from_cell = from->stride[0], from_variable = from->variable_stride;
    HW_FOR_ROWS(cell, box) {
        hw_number *target = hw_view_at(to, cell);
        const hw_number *source = hw_view_at(from, cell);
        if (is_by_rows(to) && is_by_rows(from))
            for (int v = 0; v < variables; v++)
                copy_run(target + v * to_variable, source + v * from_variable, length);
        else if (is_by_rows(from))
            transpose(target, to_cell, source, from_variable, length, variables);
        else if (is_by_rows(to))
            transpose(target, to_variable, source, from_cell, variables, length);
        else
            for (int i = 0; i < length; i++)
                copy_run(target + i * to_cell, source + i * from_cell, variables);
    }
}

typedef struct {
    hw_vector weights[HW_PARENT_STATES];
    const hw_number *terms[HW_PARENT_STATES];
    int count;
    ptrdiff_t step; /* from a cell to the next */
} weighted_sum;

/* At most a vector of neighbouring cells, from `at` on in the terms. */
static inline __attribute__((always_inline)) void combine_cells(hw_number *target, ptrdiff_t stride,
                                                                const weighted_sum *sum,
                                                                ptrdiff_t at, int variables,
                                                                int cells) {
    for (int v = 0; v < variables; v += HW_LANES) {
        hw_vector block[HW_LANES];
        HW_FOR_LANES(k)
            block[k] = hw_splat(0);
        for (int t = 0; t < sum->count; t++)
            HW_FOR_LANES(k)
                if (k < cells)
                    block[k] += sum->weights[t] * hw_load(sum->terms[t] + at + v + k * sum->step);
        hw_transpose(block);
        HW_FOR_LANES(k)
            if (v + k < variables)
                store_first(target + (v + k) * stride, block[k], cells);
    }
}

void hw_view_combine(const hw_view *to, const hw_view terms[HW_PARENT_STATES],
                     const double weights[HW_PARENT_STATES], hw_box box, int variables) {
    weighted_sum sum = {.step = terms->stride[0]};
    for (int t = 0; t < HW_PARENT_STATES; t++)
        if (weights[t] != 0) {
            sum.weights[sum.count] = hw_splat((hw_number)weights[t]);
            sum.terms[sum.count++] = terms[t].data;
        }
    const int length = hw_box_size(box, 0);
    HW_FOR_ROWS(cell, box) {
        const ptrdiff_t row = hw_view_index(terms, cell);
        hw_number *target = hw_view_at(to, cell);
        for (int i = 0; i < length; i += HW_LANES)
            WITH_CELLS(length - i, combine_cells, target + i, to->variable_stride, &sum,
                       row + i * sum.step, variables);
    }
}

static inline void reverse_run(hw_number *restrict to, const hw_number *restrict from,
                               hw_number sign, int length) {
    for (int i = 0; i < length; i++)
        to[i] = sign * from[-i];
}

void hw_view_copy_image(const hw_view *to, const hw_view *from, hw_box box, hw_image image,
                        const hw_grid *grid) {
    const hw_box target_box = hw_box_image(box, image);
    if (image.reversed == 0) {
        hw_view shifted = *from;
        shifted.box = hw_box_image(from->box, image);
        hw_view_copy(to, &shifted, target_box, grid->variables);
        return;
    }
    hw_number signs[HW_MAX_MESH_VARIABLES];
    for (int v = 0; v < grid->variables; v++)
        signs[v] = (hw_number)hw_grid_sign(grid, v, image.reversed);
    const int length = hw_box_size(box, 0);
    const ptrdiff_t step = hw_has_axis(image.reversed, 0) ? -from->stride[0] : from->stride[0];
    HW_FOR_ROWS(cell, target_box) {
        const hw_box original = hw_box_original(hw_box_of_cell(cell), image);
        hw_number *target = hw_view_at(to, cell);
        const hw_number *source = hw_view_at(from, original.lo);
        for (int v = 0; v < grid->variables; v++) {
            if (is_by_rows(to) && step == -1)
                reverse_run(target, source, signs[v], length);
            else
                for (int i = 0; i < length; i++)
                    target[i * to->stride[0]] = signs[v] * source[i * step];
            target += to->variable_stride;
            source += from->variable_stride;
        }
    }
}

/* `to` and `from` are the first cell of a row and its image. */
static inline void reflect_row(const hw_view *view, hw_number *to, const hw_number *from, int axis,
                               int length, const hw_grid *grid) {
    const ptrdiff_t stride = view->variable_stride, step = view->stride[0];
    const int variables = grid->variables;
    if (!is_by_rows(view))
        for (int v = 0; v < variables; v += HW_LANES) {
            hw_vector sign = {0};
            HW_FOR_LANES(lane)
                sign[lane] = (hw_number)grid->parity[v + lane][axis];
            for (int i = 0; i < length; i++)
                hw_store(to + v + i * step, sign * hw_load(from + v + (axis ? i : -i) * step));
        }
    else if (axis > 0)
        for (int v = 0; v < variables; v++, to += stride, from += stride)
            scale_run(to, from, (hw_number)grid->parity[v][axis], length);
    else if (length == 4) /* the usual case, worth unrolling */
        for (int v = 0; v < variables; v++, to += stride, from += stride)
            reverse_run(to, from, (hw_number)grid->parity[v][axis], 4);
    else
        for (int v = 0; v < variables; v++, to += stride, from += stride)
            reverse_run(to, from, (hw_number)grid->parity[v][axis], length);
}

/* In the mirrors of this axis and the later ones. */
static void reflect_from(const hw_view *view, const hw_grid *grid, hw_box box, int first_axis) {
    for (int axis = first_axis; axis < 3; axis++) {
        const int lowest = view->box.lo[axis];
        if (!hw_grid_has_mirror(grid, axis) || box.lo[axis] >= -lowest)
            continue;
        hw_box images = box;
        images.lo[axis] = -box.hi[axis] > lowest ? -box.hi[axis] : lowest;
        images.hi[axis] = -box.lo[axis];
        HW_FOR_ROWS(cell, images) {
            hw_number *to = hw_view_at(view, cell);
            reflect_row(view, to, to + (-1 - 2 * cell[axis]) * view->stride[axis], axis,
                        hw_box_size(images, 0), grid);
        }
        if (box.lo[axis] == 0)
            box.lo[axis] = images.lo[axis];
        else
            reflect_from(view, grid, images, axis + 1);
    }
}

void hw_view_reflect(const hw_view *view, const hw_grid *grid, hw_box box) {
    box = hw_grid_clip(grid, box);
    if (!hw_box_is_empty(box))
        reflect_from(view, grid, box, 0);
}

/* The sum of a row's variables is finite only if each is. */
bool hw_view_row_is_finite(const hw_view *view, const int cell[3], int length, int variables) {
    const hw_number *u = hw_view_at(view, cell);
    hw_vector sums = {0};
    for (int v = 0; v < variables; v++, u += view->variable_stride) {
        hw_vector part = {0};
        if (length < HW_LANES)
            part = hw_load_lanes(u, length);
        FOR_VECTORS(i, length)
            part += hw_load(u + i);
        sums += part;
    }
    hw_number sum = 0;
    HW_FOR_LANES(lane)
        sum += sums[lane];
    return isfinite(sum);
}
