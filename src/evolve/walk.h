/* Leads a walker over a region, in the order that suits the caches, and foresees what it will read.
 */
#pragma once

#include "base/threads.h"
#include "evolve/mixed.h"
#include "evolve/prefetch.h"

#include <limits.h>
#include <string.h>

/* Where a tile's cache lines lie in any row, and then zeros. */
static _Thread_local ptrdiff_t tile_lines[BATCHES * BATCH * ROW_VECTORS];

static void list_lines(const walker *w) {
    const int length = hw_box_size(w->tile, 0);
    ptrdiff_t *line = tile_lines, at = -WIDEST;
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
    coming.next = tile_lines;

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

typedef void row_action(walker *w, const void *context);

static void walk_tile(walker *w, row_action *act, const void *context) {
    HW_FOR_ROWS(cell, w->tile) {
        memcpy(w->cell, cell, sizeof w->cell);
        w->at = hw_view_index(w->input, cell);
        act(w, context);
    }
}

/* The size of the fewest equal pieces, each at most `most` and a multiple of `unit`. */
static int piece_size(int size, int most, int unit) {
    const int pieces = (size - 1) / most + 1;
    return ((size - 1) / (pieces * unit) + 1) * unit;
}

/* Calls `act` at the start of every row of every tile. It goes on with FOR_ROW. */
static void walk(const hw_task *task, int state, row_action *act, const void *context) {
    const hw_view *input = &task->state[state];
    hw_box region = task->region;
    if (hw_box_is_empty(region))
        return;
    region.lo[0] -= hw_lane_of(hw_view_at(input, region.lo));
    struct weights weights = {.plain = stencils_for(task->spacing),
                              .careful_on_axis =
                                  hw_ww_count(task->scheme->symmetry) >= ODD_STENCIL_FROM_N};
    walker w = {
        .weights = &weights,
        .inverse_spacing = (hw_number)(1 / task->spacing),
        .N = (hw_number)hw_ww_count(task->scheme->symmetry),
        .task = task,
        .input = input,
        .mixed = hw_scratch(sizeof(real) * PLANE_VECTORS * DD_COUNT * MIXED),
        .stride = {1, input->stride[1], input->stride[2]},
        .variable_stride = input->variable_stride,
    };
    const int length = piece_size(hw_box_size(region, 0), HW_TILE_LENGTH, HW_LINE);
    const int rows = piece_size(hw_box_size(region, 1), GRID == 3 ? HW_TILE_ROWS : INT_MAX / 2, 1);
    for (int j = region.lo[1]; j < region.hi[1]; j += rows)
        for (int i = region.lo[0]; i < region.hi[0]; i += length) {
            const hw_box tile = {{i, j, region.lo[2]}, {i + length, j + rows, region.hi[2]}};
            w.tile = hw_box_intersect(tile, region);
            w.vectors = (hw_box_size(w.tile, 0) - 1) / HW_LANES + 1;
            walk_tile(&w, act, context);
        }
}
