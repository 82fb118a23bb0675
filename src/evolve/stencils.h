/* Centred differences of order HW_ORDER, for a vector of neighbouring cells at u. */
#pragma once

#include "tensor/indices.h"

#include <stddef.h>

/* How many cells a derivative reads on either side, and how many the dissipation does. */
enum { REACH = HW_ORDER / 2, WIDEST = REACH + 1 };

#if HW_ORDER == 4
static const double FIRST[] = {0, 2.0 / 3, -1.0 / 12};
static const double SECOND[] = {-2.5, 4.0 / 3, -1.0 / 12};
static const hw_number HIGH_DIFFERENCE[] = {-20, 15, -6, 1};
static const double KREISS_OLIGER = 1.0 / 64, UPWIND = 1.0 / 24;
#elif HW_ORDER == 6
static const double FIRST[] = {0, 0.75, -0.15, 1.0 / 60};
static const double SECOND[] = {-49.0 / 18, 1.5, -0.15, 1.0 / 90};
static const hw_number HIGH_DIFFERENCE[] = {-70, 56, -28, 8, -1};
static const double KREISS_OLIGER = 1.0 / 256, UPWIND = 1.0 / 120;
#else
static const double FIRST[] = {0, 0.8, -0.2, 4.0 / 105, -1.0 / 280};
static const double SECOND[] = {-205.0 / 72, 1.6, -0.2, 8.0 / 315, -1.0 / 560};
static const hw_number HIGH_DIFFERENCE[] = {-252, 210, -120, 45, -10, 1};
static const double KREISS_OLIGER = 1.0 / 1024, UPWIND = 1.0 / 560;
#endif

/* The weights above, divided by the spacing or its square. */
typedef struct {
    real first[REACH + 1], second[REACH + 1];
} stencils;

INLINE stencils stencils_for(double spacing) {
    stencils s;
    UNROLLED(k, 0, REACH + 1) {
        s.first[k] = hw_splat((hw_number)(FIRST[k] / spacing));
        s.second[k] = hw_splat((hw_number)(SECOND[k] / (spacing * spacing)));
    }
    return s;
}

/* A variable at the cells k before and k after the current ones, along some axis. */
typedef struct {
    real before[WIDEST + 1], after[WIDEST + 1];
} neighbours;

INLINE neighbours along_row(const hw_number *u, int reach) {
    neighbours n;
    UNROLLED(k, 0, reach + 1) {
        n.before[k] = hw_load_shifted(u, -k);
        n.after[k] = hw_load_shifted(u, k);
    }
    return n;
}

INLINE neighbours across_rows(const hw_number *u, ptrdiff_t stride, int reach) {
    neighbours n;
    const hw_number *before = u, *after = u;
    UNROLLED(k, 0, reach + 1) {
        n.before[k] = hw_load(before);
        n.after[k] = hw_load(after);
        before -= stride;
        after += stride;
        /* Otherwise the compiler keeps every multiple of the stride, and runs out of registers. */
        __asm__("" : "+r"(before), "+r"(after));
    }
    return n;
}

/* u[k] + u[-k], or u[0] */
INLINE real pair_sum(const neighbours *u, int k) {
    return k == 0 ? u->after[0] : u->after[k] + u->before[k];
}

/* An even stencil is a sum of these terms, from k = FIRST_TERM on. A float's rounded weights would
 * not add up to 0, so there the central cell is taken from each pair instead. */
enum { FIRST_TERM = HW_FLOATS };

INLINE real even_term(const neighbours *u, int k) {
    return HW_FLOATS ? pair_sum(u, k) - (u->after[0] + u->after[0]) : pair_sum(u, k);
}

INLINE real first_derivative(const stencils *s, const neighbours *u) {
    real sum = ZERO;
    UNROLLED(k, 1, REACH + 1)
        sum += s->first[k] * (u->after[k] - u->before[k]);
    return sum;
}

INLINE real second_derivative(const stencils *s, const neighbours *u) {
    real sum = ZERO;
    UNROLLED(k, FIRST_TERM, REACH + 1)
        sum += s->second[k] * even_term(u, k);
    return sum;
}

/* The undivided difference of order HW_ORDER + 2, with the sign that damps. */
INLINE real high_difference(const neighbours *u) {
    real sum = HIGH_DIFFERENCE[WIDEST] * even_term(u, WIDEST);
    UNROLLED(k, FIRST_TERM, WIDEST)
        sum += HIGH_DIFFERENCE[k] * even_term(u, k);
    return sum;
}

/* d_z u for a variable that is odd in z, as z d_z (u/z) + u/z. The equations hold the combination
 * N (d_z u / z - u / z^2), and with the plain stencil in it, short waves on the axis grow at a rate
 * of about N / (30 spacing). This one cuts that rate sixfold, but has the larger error, so it is
 * kept for the N at which the dissipation would not cope. */
enum { ODD_STENCIL_FROM_N = 5 };

typedef struct {
    real weight[2 * REACH + 1];
} odd_stencil;

INLINE odd_stencil odd_stencil_at(real z, double spacing) {
    odd_stencil s;
    s.weight[REACH] = 1 / z;
    UNROLLED(k, 1, REACH + 1) {
        const hw_number weight = (hw_number)(FIRST[k] / spacing);
        s.weight[REACH + k] = weight * z / (z + (hw_number)(k * spacing));
        s.weight[REACH - k] = -weight * z / (z - (hw_number)(k * spacing));
    }
    return s;
}

INLINE real odd_derivative(const odd_stencil *s, const hw_number *u, ptrdiff_t stride) {
    real sum = ZERO;
    UNROLLED(k, -REACH, REACH + 1)
        sum += s->weight[REACH + k] * hw_load(u + k * stride);
    return sum;
}

/* All that a walker needs of these. The odd stencil is that of its current cells. */
struct weights {
    stencils plain;
    odd_stencil odd;
    bool careful_on_axis;
};
