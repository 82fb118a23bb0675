/* A walker stands on one vector of neighbouring cells at a time, and knows where their data are. */
#pragma once

#include "evolve/kernels.h"
#include "evolve/runge_kutta.h"
#include "physics/fields.h"

/* The name of something that exists for each class, precision and instruction set. */
#define VARIANT(name) HW_CHOSEN(HW_JOIN(HW_CLASS_NAME(name), HW_NUMBER))

/* The loops over variables stay loops, which the processor keeps decoded. Each gets a function
 * apart from the equations, and with it all the registers. */
#define ROLLED _Pragma("GCC unroll 1")
#define APART static __attribute__((noinline))

typedef struct {
    real inverse_z;
    struct weights *weights; /* of evolve/stencils.h */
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

/* For the cells that were last differentiated. */
INLINE cartoon cartoon_at(const walker *w) {
    return (cartoon){.inverse_z = w->inverse_z, .N = w->N};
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
