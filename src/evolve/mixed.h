/* The mixed derivatives, which are differences of first derivatives. They are found ahead of the
 * rest, for a whole row in d = 2 and a whole plane of the tile in d = 3. That takes one variable at
 * a time, so that its first derivatives stay in the fastest cache. */
#pragma once

#include "evolve/stencils.h"
#include "evolve/walker.h"

enum {
    MIXED = GRID * (GRID - 1) / 2, /* the mixed derivatives of one variable */
    ROW_VECTORS = HW_TILE_LENGTH / HW_LANES,
    PLANE_VECTORS = ROW_VECTORS * (GRID == 3 ? HW_TILE_ROWS : 1),
    MARGIN = (REACH - 1) / HW_LANES + 1, /* the vectors that a stencil reads beyond a row's ends */
    WIDE_ROW = ROW_VECTORS + 2 * MARGIN
};

/* Those of the current cells: 01, 02 and 12 of each variable that has a dd. */
INLINE real *mixed_at(const walker *w) {
    const int row = GRID == 3 ? w->cell[1] - w->tile.lo[1] : 0;
    const int vector = row * w->vectors + (w->cell[0] - w->tile.lo[0]) / HW_LANES;
    return w->mixed + (ptrdiff_t)vector * DD_COUNT * MIXED;
}

/* to[i] = the derivative across the rows, for the vectors first <= i < end of the row at u. */
INLINE void differentiate_row(const stencils *s, const hw_number *u, ptrdiff_t stride, int first,
                              int end, real *restrict to) {
    ROLLED for (int i = first; i < end; i++) {
        const neighbours n = across_rows(u + (ptrdiff_t)i * HW_LANES, stride, REACH);
        to[i] = first_derivative(s, &n);
    }
}

INLINE real derivative_along_row(const stencils *s, const real *values) {
    const neighbours n = along_row((const hw_number *)values, REACH);
    return first_derivative(s, &n);
}

/* Call at the start of each row. */
APART void find_mixed(const walker *w) {
    if (GRID == 1 || (GRID == 3 && w->cell[1] > w->tile.lo[1]))
        return;
    const stencils s = w->weights->plain;
    const int rows = GRID == 3 ? hw_box_size(w->tile, 1) : 1, vectors = w->vectors;
    const ptrdiff_t row_stride = w->stride[1];
    real d1[WIDE_ROW], d2[GRID == 3 ? HW_TILE_ROWS + 2 * REACH : 1][WIDE_ROW];
    for (int v = 0; v < DD_COUNT; v++) {
        const hw_number *u = input_at(w, DD_FIRST + v);
        for (int row = -REACH; GRID == 3 && row < rows + REACH; row++) {
            const int margin = row >= 0 && row < rows ? MARGIN : 0;
            differentiate_row(&s, u + row * row_stride, w->stride[2], -margin, vectors + margin,
                              &d2[REACH + row][MARGIN]);
        }
        real *to = mixed_at(w) + (ptrdiff_t)v * MIXED;
        for (int row = 0; row < rows; row++, u += row_stride) {
            differentiate_row(&s, u, row_stride, -MARGIN, vectors + MARGIN, &d1[MARGIN]);
            ROLLED for (int i = MARGIN; i < MARGIN + vectors; i++, to += DD_COUNT * MIXED) {
                to[0] = derivative_along_row(&s, &d1[i]);
#if HW_GRID == 3
                const neighbours n = across_rows((const hw_number *)&d2[REACH + row][i],
                                                 (ptrdiff_t)WIDE_ROW * HW_LANES, REACH);
                to[2] = first_derivative(&s, &n);
                to[1] = derivative_along_row(&s, &d2[REACH + row][i]);
#endif
            }
        }
    }
}
