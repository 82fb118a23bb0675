/* Fetches the next row's cells while the equations, which leave the memory idle, work on this one.
 * A stage reads too many short rows at once for the processor to foresee them. The lines are asked
 * for a few at a time, between the parts of the equations, since many at once would stall it. */
#pragma once

#include "evolve/walker.h"

enum {
    NEW_ROWS = HW_STAGES + (GRID == 3), /* the most that one row is the first to need */
    BATCHES = 7,                        /* for each vector of cells */
    /* The lines of each new row in a batch, with an eighth more for its ghost cells. */
    BATCH = (9 * VARIABLES * HW_LANES - 1) / (8 * BATCHES * HW_LINE) + 1,
    MOST_LINES = BATCHES * BATCH * HW_TILE_LENGTH / HW_LANES,
    SMALL_PAGE = 4096 / sizeof(hw_number)
};

static _Thread_local struct {
    const hw_number *row[NEW_ROWS];
    ptrdiff_t lines[MOST_LINES]; /* where a tile's cache lines lie in any row, and then zeros */
    const ptrdiff_t *next;       /* the first of them in the next batch */
} coming;

static void list_lines(const walker *w) {
    const int length = hw_box_size(w->tile, 0);
    ptrdiff_t *line = coming.lines, at = -WIDEST;
    const ptrdiff_t *end = line + (ptrdiff_t)BATCHES * BATCH * w->vectors;
    for (int v = 0; v < VARIABLES; v++) {
        const ptrdiff_t start = v * w->variable_stride;
        at = at > start - WIDEST ? at : start - WIDEST;
        for (; at < start + length + WIDEST && line < end; at += HW_LINE)
            *line++ = at;
    }
    while (line < end)
        *line++ = 0;
}

/* Looking up a page stalls the processor, even in a prefetch, but several look-ups overlap. */
INLINE void look_up_pages(const walker *w, const hw_number *row) {
    const ptrdiff_t step = w->variable_stride > SMALL_PAGE ? w->variable_stride : SMALL_PAGE;
    for (ptrdiff_t i = 0; i < w->stride[1]; i += step)
        hw_prefetch(row, w->stride[1] + i);
}

/* Call at the start of each row. */
APART void foresee_rows(const walker *w, int stage) {
    const int first = w->tile.lo[1];
    if (w->cell[1] == first && w->cell[2] == w->tile.lo[2])
        list_lines(w);
    coming.next = coming.lines;

    ptrdiff_t next = w->stride[1], aside = 0;
#if HW_GRID == 3
    const int last = w->tile.hi[1] - 1, row = w->cell[1] == last ? first : w->cell[1] + 1;
    if (row == first)
        next = w->stride[2] - (last - first) * w->stride[1];
    /* Near a tile's sides, the stencils also read rows beyond them. */
    aside = (row - WIDEST < first ? -WIDEST : row + WIDEST > last ? WIDEST : 0) * w->stride[1];
#endif
    int count = 0;
    coming.row[count++] = hw_ahead(input_at(w, 0), next + WIDEST * w->stride[Z]);
    if (aside != 0)
        coming.row[count++] = hw_ahead(coming.row[0], aside);
    for (int s = 0; s < HW_STAGES; s++)
        if (s != stage && (s == 0 || s == stage + 1 || stage == HW_STAGES - 1))
            coming.row[count++] = hw_ahead(state_at(w, s), next);

    for (int k = 0; k < count; k++)
        look_up_pages(w, coming.row[k]);
    for (; count < NEW_ROWS; count++)
        coming.row[count] = coming.row[count - 1];
}

INLINE void prefetch_batch(void) {
    UNROLLED(i, 0, BATCH)
        UNROLLED(k, 0, NEW_ROWS)
            hw_prefetch(coming.row[k], coming.next[i]);
    coming.next += BATCH;
}

/* For physics/geometry.h, which must be included after this. */
#define MEANWHILE() prefetch_batch()
