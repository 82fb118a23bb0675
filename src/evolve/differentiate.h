/* Differentiates every variable at the cells that a walker has reached. */
#pragma once

#include "evolve/mixed.h"

/* z changes along a row only in d = 1. */
INLINE void update_z(walker *w) {
    const real index =
        GRID == 1 ? hw_lane_numbers() + (hw_number)w->cell[0] : hw_splat((hw_number)w->cell[Z]);
    const real z = (index + 0.5) * (hw_number)w->task->spacing;
    w->inverse_z = 1 / z;
    if (w->weights->careful_on_axis)
        w->weights->odd = odd_stencil_at(z, w->task->spacing);
}

static void begin_row(walker *w) {
    update_z(w);
    find_mixed(w);
}

/* The derivatives of some variables. `damping` gets Sum_a strength[a] times the high difference
 * along a, which shares its loads with them. */
INLINE void differentiate_some(const walker *w, int first, int count, bool twice,
                               const real strength[GRID], field *restrict fields,
                               real *restrict damping) {
    const stencils s = w->weights->plain;
    const hw_number *u = input_at(w, first);
    const real *mixed = mixed_at(w);
    ROLLED for (int v = 0; v < count; v++, u += w->variable_stride) {
        real value = hw_load(u), sum = ZERO, d[GRID], dd[GRID];
        FOR_GRID(a) {
            const neighbours n =
                a == 0 ? along_row(u, WIDEST) : across_rows(u, w->stride[a], WIDEST);
            sum += strength[a] * high_difference(&n);
            d[a] = first_derivative(&s, &n);
            dd[a] = second_derivative(&s, &n);
        }

        /* Stored last, since the compiler cannot know that these are not the input. */
        field *f = &fields[v];
        damping[v] = sum;
        f->value = value;
        FOR_GRID(a) {
            f->d[a] = d[a];
            if (twice)
                f->dd[IJ(a, a)] = dd[a];
        }
        FOR_GRID(b)
            FOR_GRID(a)
                if (twice && a < b)
                    f->dd[IJ(a, b)] = *mixed++;
    }
}

/* The derivatives along the grid of all variables, at the current cells. */
APART void differentiate(walker *restrict w, const real strength[restrict GRID],
                         bssn_fields *restrict u, bssn_values *restrict damping) {
    _Static_assert(DD_FIRST + DD_COUNT + HAS_WW == VARIABLES, "only A_ww comes after them");
    enum { LAST = DD_FIRST + DD_COUNT };
    differentiate_some(w, 0, DD_FIRST, false, strength, u->all, damping->all);
    differentiate_some(w, DD_FIRST, DD_COUNT, true, strength, u->all + DD_FIRST,
                       damping->all + DD_FIRST);
    differentiate_some(w, LAST, HAS_WW, false, strength, u->all + LAST, damping->all + LAST);

    if (GRID == 1)
        update_z(w);
    if (!HAS_WW || !w->weights->careful_on_axis)
        return;
    FOR_GRID(i) {
        const int odd = i == Z ? VARIABLE(beta) + Z : VARIABLE(g) + IJ(i, Z);
        u->all[odd].d[Z] = odd_derivative(&w->weights->odd, input_at(w, odd), w->stride[Z]);
    }
}

/* Visits the vectors of a row, with all that differentiate() needs at hand. */
#define FOR_ROW(w)                                                                                 \
    for (begin_row(w); (w)->cell[0] < (w)->tile.hi[0];                                             \
         (w)->cell[0] += HW_LANES, (w)->at += HW_LANES)
