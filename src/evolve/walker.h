/* Walks over a region, a vector of cells at a time, in the order that suits the caches. */
#pragma once

#include "base/threads.h"
#include "evolve/kernels.h"
#include "evolve/runge_kutta.h"
#include "evolve/stencils.h"
#include "physics/fields.h"

#include <limits.h>
#include <string.h>

/* The loops over variables stay loops, which the processor keeps decoded. Each gets a function
 * apart from the equations, and with it all the registers. */
#define ROLLED _Pragma("GCC unroll 1")
#define APART static __attribute__((noinline))

enum {
    MIXED = GRID * (GRID - 1) / 2, /* the mixed derivatives of one variable */
    ROW_VECTORS = HW_TILE_LENGTH / HW_LANES,
    PLANE_VECTORS = ROW_VECTORS * (GRID == 3 ? HW_TILE_ROWS : 1)
};

typedef struct {
    stencils weights;
    bool careful_on_axis;
    odd_stencil odd;
    real inverse_z;
    hw_number inverse_spacing, N;
    const hw_task *task;
    const hw_view *input;
    real *mixed; /* the mixed derivatives of one row or plane of the tile */
    ptrdiff_t stride[3], variable_stride;
    hw_box tile;  /* it may begin a few cells before the region, so that its vectors are aligned */
    int vectors;  /* in each of its rows */
    int cell[3];  /* the first of the current vector */
    ptrdiff_t at; /* where it lies in every state */
} walker;

/* Variable 0 of a state, at the current cells. */
INLINE hw_number *state_at(const walker *w, int state) {
    return (hw_number *)w->task->state[state].data + w->at;
}

/* A variable of the input, at the current cells. */
INLINE const hw_number *input_at(const walker *w, int v) {
    return (const hw_number *)w->input->data + w->at + v * w->variable_stride;
}

/* What the first three stages have added up of a variable's new value, at the current cells. */
INLINE real step_so_far(const walker *w, int v) {
    const ptrdiff_t at = v * w->variable_stride;
    return HW_STEP_SO_FAR(hw_load(state_at(w, 0) + at), hw_load(state_at(w, 1) + at),
                          hw_load(state_at(w, 2) + at), hw_load(state_at(w, 3) + at));
}

/* The lanes of the current vector that lie in the region are first <= lane < end. */
INLINE int first_lane(const walker *w) {
    const int before = w->task->region.lo[0] - w->cell[0];
    return before > 0 ? before : 0;
}

INLINE int end_lane(const walker *w) {
    const int left = w->tile.hi[0] - w->cell[0];
    return left < HW_LANES ? left : HW_LANES;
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
    walker w = {
        .weights = stencils_for(task->spacing),
        .inverse_spacing = (hw_number)(1 / task->spacing),
        .N = (hw_number)hw_ww_count(task->scheme->symmetry),
        .careful_on_axis = hw_ww_count(task->scheme->symmetry) >= ODD_STENCIL_FROM_N,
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
