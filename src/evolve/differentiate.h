/* Walks over a region, a vector of cells at a time, and differentiates every variable there. */
#pragma once

#include "evolve/kernels.h"
#include "evolve/stencils.h"
#include "physics/fields.h"

#include <string.h>

/* Mixed derivatives are differences of rows of first derivatives, which are kept for the purpose:
 * along axis 1 for the current row, and along axis 2 for a ring of the rows around it. */
enum { RING = HW_SCRATCH_ROWS - 1 };

/* Rows along axis 1 that are swept through all planes together, so as to stay in cache. */
enum { TILE_ROWS = 16 };

#define VARIABLE(member) ((int)(offsetof(bssn_values, member) / sizeof(real)))

typedef struct {
    stencils weights;
    bool careful_on_axis;
    odd_stencil odd;
    real inverse_z;
    double inverse_spacing;
    const hw_sweep *sweep;
    const hw_view *input;
    ptrdiff_t stride[3], variable_stride, row_length;
    const double *along_1, *along_2[2 * REACH + 1];
    int cell[3]; /* the first of the current vector */
    int lanes;   /* how many of its cells lie in the region */
} walker;

/* A variable of the input, at the current cells. */
INLINE const double *input_at(const walker *w, int v) {
    return hw_view_at(w->input, w->cell) + v * w->variable_stride;
}

/* Fills a scratch row with the CURVED variables' derivative along an axis. */
static const double *keep_derivative(const walker *w, int slot, int row, int axis) {
    const int length = hw_box_size(w->sweep->region, 0);
    const int start[3] = {w->sweep->region.lo[0], row, w->cell[2]};
    const double *from = hw_view_at(w->input, start) + FIRST_CURVED * w->variable_stride;
    double *const kept = w->sweep->scratch + slot * CURVED * w->row_length + HW_LANES + REACH;
    const stencils weights = w->weights;
    const ptrdiff_t stride = w->stride[axis];
    for (int v = 0; v < CURVED; v++, from += w->variable_stride) {
        double *to = kept + v * w->row_length;
        for (int i = -REACH; i < length + REACH; i += HW_LANES)
            hw_store(to + i, first_derivative(&weights, from + i, stride));
    }
    return kept;
}

/* z changes along a row only in d = 1. */
INLINE void update_z(walker *w) {
    const real index = GRID == 1 ? hw_lane_numbers() + (double)w->cell[0] : hw_splat(w->cell[Z]);
    const real z = (index + 0.5) * w->sweep->spacing;
    w->inverse_z = 1 / z;
    if (w->careful_on_axis)
        w->odd = odd_stencil_at(z, w->sweep->spacing);
}

static void begin_row(walker *w, bool first_of_tile) {
    const int row = w->cell[1];
    update_z(w);
    if (GRID > 1)
        w->along_1 = keep_derivative(w, RING, row, 1);
    if (GRID < 3)
        return;
    for (int k = 0; k <= 2 * REACH; k++) {
        const int other = row + k - REACH;
        w->along_2[k] = first_of_tile || k == 2 * REACH
                            ? keep_derivative(w, other & (RING - 1), other, 2)
                            : w->along_2[k + 1];
    }
}

/* `kept` is where this cell and variable lie in the scratch rows. */
INLINE void differentiate_twice(const walker *w, const double *u, ptrdiff_t kept, field *f) {
    const stencils *s = &w->weights;
    FOR_GRID(a)
        f->dd[IJ(a, a)] = second_derivative(s, u, a == 0 ? 1 : w->stride[a]);
    f->d[0] = first_derivative(s, u, 1);
#if HW_GRID == 1
    (void)kept;
#else
    f->d[1] = hw_load(w->along_1 + kept);
    f->dd[IJ(0, 1)] = first_derivative(s, w->along_1 + kept, 1);
#endif
#if HW_GRID > 2
    f->d[2] = hw_load(w->along_2[REACH] + kept);
    f->dd[IJ(0, 2)] = first_derivative(s, w->along_2[REACH] + kept, 1);
    real sum = ZERO;
    UNROLLED(k, 1, REACH + 1)
        sum += s->first[k] *
               (hw_load(w->along_2[REACH + k] + kept) - hw_load(w->along_2[REACH - k] + kept));
    f->dd[IJ(1, 2)] = sum;
#endif
}

/* `damping` gets Sum_a strength[a] roughness_a, which shares its loads with the derivatives. */
INLINE void differentiate_variable(const walker *w, const double *u, ptrdiff_t kept, bool twice,
                                   const real strength[GRID], field *result, real *damping) {
    field f;
    real sum = ZERO;
    f.value = hw_load(u);
    FOR_GRID(a) {
        const ptrdiff_t stride = a == 0 ? 1 : w->stride[a];
        sum += strength[a] * roughness(u, stride);
        if (!twice)
            f.d[a] = first_derivative(&w->weights, u, stride);
    }
    if (twice)
        differentiate_twice(w, u, kept, &f);

    /* Stored last, since the compiler cannot know that `result` is not the input. */
    *damping = sum;
    result->value = f.value;
    FOR_GRID(a)
        result->d[a] = f.d[a];
    if (twice)
        UNROLLED(ab, 0, GRID * (GRID + 1) / 2)
            result->dd[ab] = f.dd[ab];
}

/* The derivatives along the grid of all variables, at the current cells. These loops are left
 * rolled: their bodies then stay in the processor's cache of decoded instructions. */
INLINE void differentiate(walker *w, const real strength[GRID], bssn_fields *u,
                          bssn_values *damping) {
    const double *from = input_at(w, 0);
    ptrdiff_t kept = w->cell[0] - w->sweep->region.lo[0];
    int v = 0;
#pragma GCC unroll 1
    for (; v < FIRST_CURVED; v++, from += w->variable_stride)
        differentiate_variable(w, from, 0, false, strength, &u->all[v], &damping->all[v]);
#pragma GCC unroll 1
    for (; v < FIRST_CURVED + CURVED; v++, from += w->variable_stride, kept += w->row_length)
        differentiate_variable(w, from, kept, true, strength, &u->all[v], &damping->all[v]);
    if (!HAS_WW)
        return;
    differentiate_variable(w, from, 0, false, strength, &u->A_ww, &damping->A_ww);

    if (GRID == 1)
        update_z(w);
    if (!w->careful_on_axis)
        return;
    FOR_GRID(i) {
        const int odd = i == Z ? VARIABLE(beta) + Z : VARIABLE(g) + IJ(i, Z);
        u->all[odd].d[Z] = odd_derivative(&w->odd, input_at(w, odd), w->stride[Z]);
    }
}

/* For the cells that were last differentiated. */
INLINE cartoon cartoon_at(const walker *w) {
    return (cartoon){.inverse_z = w->inverse_z, .N = hw_ww_count(w->sweep->scheme->symmetry)};
}

typedef void row_action(walker *w, const void *context);

/* Calls `act` at the start of every row. It goes on with FOR_ROW. */
static void walk(const hw_sweep *sweep, int state, row_action *act, const void *context) {
    const hw_view *input = &sweep->state[state];
    const hw_box region = sweep->region;
    walker w = {.weights = stencils_for(sweep->spacing),
                .inverse_spacing = 1 / sweep->spacing,
                .careful_on_axis = hw_ww_count(sweep->scheme->symmetry) >= ODD_STENCIL_FROM_N,
                .sweep = sweep,
                .input = input,
                .stride = {1, input->stride[1], input->stride[2]},
                .variable_stride = input->variable_stride,
                .row_length = input->variable_stride + 3 * (ptrdiff_t)HW_LANES};
    for (int first = region.lo[1]; first < region.hi[1]; first += TILE_ROWS) {
        hw_box tile = region;
        tile.lo[1] = first;
        tile.hi[1] = first + TILE_ROWS;
        tile = hw_box_intersect(tile, region);
        HW_FOR_ROWS(cell, tile) {
            memcpy(w.cell, cell, sizeof w.cell);
            begin_row(&w, cell[1] == first);
            act(&w, context);
        }
    }
}

#define FOR_ROW(w)                                                                                 \
    for (; ((w)->lanes = (w)->sweep->region.hi[0] - (w)->cell[0]) > 0; (w)->cell[0] += HW_LANES)
