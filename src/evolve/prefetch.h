/* Fetches the next row's cells while the equations, which leave the memory idle, work on this one.
 * A stage reads too many short rows at once for the processor to foresee them. */
#pragma once

#include "evolve/walker.h"

enum { NEW_ROWS = HW_STAGES + (GRID == 3 ? 2 : 0) };

/* The ways from the input at the current cells to the rows that are not yet in cache, or 0. */
typedef struct {
    ptrdiff_t offset[NEW_ROWS];
} new_rows;

static new_rows new_rows_for(const walker *w, int stage) {
    enum { WIDEST = REACH + 1 };
    const ptrdiff_t ahead = WIDEST * w->stride[Z];
    ptrdiff_t next = w->stride[1];
    new_rows rows = {0};
#if HW_GRID == 3
    /* Near a tile's sides, the stencils also read rows beyond them. */
    const int row = w->cell[1], first = w->tile.lo[1], last = w->tile.hi[1] - 1;
    const ptrdiff_t aside = WIDEST * w->stride[1];
    rows.offset[HW_STAGES] = row - WIDEST < first ? ahead - aside : 0;
    rows.offset[HW_STAGES + 1] = row + WIDEST > last ? ahead + aside : 0;
    if (row == last)
        next = w->stride[2] - (last - first) * w->stride[1];
#endif
    for (int s = 0; s < HW_STAGES; s++)
        if (s == 0 || s == stage + 1 || stage == HW_STAGES - 1)
            rows.offset[s] = next + (w->task->state[s].data - w->input->data);
    rows.offset[stage] = next + ahead;
    return rows;
}

/* Vectors that share a cache line share out the variables. */
INLINE void prefetch(const walker *w, const new_rows *rows) {
    enum { SHARERS = HW_LINE / HW_LANES };
    const double *u = input_at(w, (int)((unsigned)w->cell[0] / HW_LANES % SHARERS));
#pragma GCC unroll 1
    for (int v = 0; v < VARIABLES; v += SHARERS, u += SHARERS * w->variable_stride)
        UNROLLED(k, 0, NEW_ROWS)
            hw_prefetch(u, rows->offset[k]);
}
