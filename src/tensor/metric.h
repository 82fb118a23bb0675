/* The inverse and the determinant of a metric, and traces taken with it. */
#pragma once

#include "tensor/departure.h"

typedef struct {
    real LL[PAIRS], ww; /* g_ij, g_ww */
    real UU[PAIRS];     /* g^ij */
    real inverse_ww;    /* g^ww */
    real N_inverse_ww;  /* N g^ww: the weight of a ww component in a trace */
    real determinant;   /* of g_ij alone */
} metric;

/* The determinant of g without some rows and columns; each list has those that stay. */
INLINE real minor_of(const real g[PAIRS], const int row[3], const int column[3]) {
#define M(r, c) g[IJ(row[r], column[c])]
    switch ((int)RANGE) {
    case 1:
        return ZERO + 1;
    case 2:
        return M(0, 0);
    case 3:
        return M(0, 0) * M(1, 1) - M(0, 1) * M(1, 0);
    default:
        return M(0, 0) * (M(1, 1) * M(2, 2) - M(1, 2) * M(2, 1)) -
               M(0, 1) * (M(1, 0) * M(2, 2) - M(1, 2) * M(2, 0)) +
               M(0, 2) * (M(1, 0) * M(2, 1) - M(1, 1) * M(2, 0));
    }
#undef M
}

INLINE real cofactor(const real g[PAIRS], int i, int j) {
    const int row[3] = {i <= 0, 1 + (i <= 1), 2 + (i <= 2)};
    const int column[3] = {j <= 0, 1 + (j <= 1), 2 + (j <= 2)};
    const real minor = minor_of(g, row, column);
    return (i + j) % 2 ? -minor : minor;
}

/* Completes a metric whose LL and ww are set, by cofactors as in (A.10). */
INLINE void invert_metric(metric *g, hw_number N) {
    g->determinant = ZERO;
    FOR(j)
        g->determinant += g->LL[IJ(0, j)] * cofactor(g->LL, 0, j);

    /* One division serves both blocks. */
    const real ww = HAS_WW ? g->ww : ZERO + 1;
    const real inverse = 1 / (g->determinant * ww);
    FOR_SYM(i, j)
        g->UU[IJ(i, j)] = cofactor(g->LL, i, j) * (inverse * ww);
    g->inverse_ww = inverse * g->determinant;
    g->N_inverse_ww = N * g->inverse_ww;
}

/* From the components as they are stored. */
INLINE void set_metric(metric *g, const real stored[PAIRS], real stored_ww, hw_number N) {
    FOR_SYM(i, j)
        g->LL[IJ(i, j)] = i == j ? whole(stored[IJ(i, j)]) : stored[IJ(i, j)];
    g->ww = HAS_WW ? whole(stored_ww) : ZERO;
    invert_metric(g, N);
}

/* g^IJ T_IJ, over all D-1 directions, as in (4.32). */
INLINE real trace(const metric *g, const real T[PAIRS], real T_ww) {
    const real on_grid = contract(g->UU, T);
    return HAS_WW ? on_grid + g->N_inverse_ww * T_ww : on_grid;
}

/* Makes T_IJ trace-free in n dimensions. */
INLINE void remove_trace(const metric *g, hw_number inverse_n, real T[PAIRS], real *T_ww) {
    const real mean = inverse_n * trace(g, T, *T_ww);
    FOR_SYM(i, j)
        T[IJ(i, j)] -= mean * g->LL[IJ(i, j)];
    *T_ww -= mean * g->ww;
}
