/* Differentiates every variable at the cells that a walker has reached. */
#pragma once

#include "evolve/walker.h"

/* Fills a scratch row with the derivative along an axis of the variables that have a dd. */
static const double *keep_derivative(const walker *w, int buffer, int row, int axis) {
    enum { LEAD = HW_ROUND_UP(REACH, HW_LANES) }; /* keeps the vectors aligned */
    const int length = hw_box_size(w->tile, 0);
    const int start[3] = {w->tile.lo[0], row, w->cell[2]};
    const double *from = hw_view_at(w->input, start) + DD_FIRST * w->variable_stride;
    double *const kept =
        w->task->scratch + (ptrdiff_t)buffer * DD_COUNT * HW_SCRATCH_LENGTH + HW_LINE;
    const stencils weights = w->weights;
    const ptrdiff_t stride = w->stride[axis];
    for (int v = 0; v < DD_COUNT; v++, from += w->variable_stride) {
        double *to = kept + (ptrdiff_t)v * HW_SCRATCH_LENGTH;
        for (int i = -LEAD; i < length + REACH; i += HW_LANES)
            hw_store(to + i, first_derivative(&weights, from + i, stride));
    }
    return kept;
}

/* z changes along a row only in d = 1. */
INLINE void update_z(walker *w) {
    const real index = GRID == 1 ? hw_lane_numbers() + (double)w->cell[0] : hw_splat(w->cell[Z]);
    const real z = (index + 0.5) * w->task->spacing;
    w->inverse_z = 1 / z;
    if (w->careful_on_axis)
        w->odd = odd_stencil_at(z, w->task->spacing);
}

static void begin_row(walker *w) {
    const int row = w->cell[1];
    update_z(w);
    if (GRID > 1)
        w->along_1 = keep_derivative(w, RING, row, 1);
    if (GRID < 3)
        return;
    for (int k = 0; k <= 2 * REACH; k++) {
        const int other = row + k - REACH;
        w->along_2[k] = row == w->tile.lo[1] || k == 2 * REACH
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

/* `damping` gets Sum_a strength[a] high_difference_a, which shares its loads with the derivatives.
 */
INLINE void differentiate_variable(const walker *w, const double *u, ptrdiff_t kept, bool twice,
                                   const real strength[GRID], field *result, real *damping) {
    field f;
    real sum = ZERO;
    f.value = hw_load(u);
    FOR_GRID(a) {
        const ptrdiff_t stride = a == 0 ? 1 : w->stride[a];
        sum += strength[a] * high_difference(u, stride);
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
    ptrdiff_t kept = w->cell[0] - w->tile.lo[0];
    int v = 0;
#pragma GCC unroll 1
    for (; v < DD_FIRST; v++, from += w->variable_stride)
        differentiate_variable(w, from, 0, false, strength, &u->all[v], &damping->all[v]);
#pragma GCC unroll 1
    for (; v < DD_FIRST + DD_COUNT; v++, from += w->variable_stride, kept += HW_SCRATCH_LENGTH)
        differentiate_variable(w, from, kept, true, strength, &u->all[v], &damping->all[v]);
    if (!HAS_WW)
        return;
    _Static_assert(DD_FIRST + DD_COUNT + HAS_WW == VARIABLES, "only A_ww is left");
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
    return (cartoon){.inverse_z = w->inverse_z, .N = w->N};
}

/* Visits the vectors of a row, with all that differentiate() needs at hand. */
#define FOR_ROW(w)                                                                                 \
    for (begin_row(w); ((w)->lanes = (w)->tile.hi[0] - (w)->cell[0]) > 0;                          \
         (w)->cell[0] += HW_LANES, (w)->at += HW_LANES)
