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
    SMALL_PAGE = 4096 / sizeof(hw_number)
};

typedef struct {
    const hw_number *row[NEW_ROWS];
    const ptrdiff_t *next; /* where the lines of the next batch lie in those */
} coming_rows;

#define coming VARIANT(hw_coming)
extern _Thread_local coming_rows coming;

INLINE void prefetch_batch(void) {
    UNROLLED(i, 0, BATCH)
        UNROLLED(k, 0, NEW_ROWS)
            hw_prefetch(coming.row[k], coming.next[i]);
    coming.next += BATCH;
}

/* For physics/geometry.h, which must be included after this. */
#define MEANWHILE() prefetch_batch()
