/* SO(2) with rotation (section 4.4): w is the last tensor index, and the Lie derivative along
 * z d_w - w d_z vanishes. With J its generator, (J V)^w = V^z and (J V)^z = -V^w,
 *
 *   d_w T = J T / z        d_i d_w T = d_i (J T / z)        d_w d_w T = d_z T / z + J J T / z^2
 *
 * The functions here fill in those derivatives, after which the equations are the plain ones. */
#pragma once

#include "tensor/cartoon.h"

enum { W_INDEX = RANGE - 1 };

/* (J V)^i = turn_sign(i) V^turned(i) */
INLINE int turned(int i) {
    return i == Z ? W_INDEX : Z;
}

INLINE hw_number turn_sign(int i) {
    return i == Z ? -1 : i == W_INDEX ? 1 : 0;
}

INLINE void turn_vector(const field V[RANGE], field JV[RANGE]) {
    const field zero = {0};
    FOR(i)
        JV[i] = i < Z ? zero : field_sum(&zero, turn_sign(i), &V[turned(i)]);
}

INLINE void turn_tensor(const field T[PAIRS], field JT[PAIRS]) {
    FOR_SYM(i, j) {
        field sum = {0};
        if (i >= Z)
            sum = field_sum(&sum, turn_sign(i), &T[IJ(turned(i), j)]);
        if (j >= Z)
            sum = field_sum(&sum, turn_sign(j), &T[IJ(i, turned(j))]);
        JT[IJ(i, j)] = sum;
    }
}

/* `order` is the highest derivative wanted, 1 or 2. */
INLINE void set_w_derivatives(const cartoon *c, field *f, const field *Jf, const field *JJf,
                              int order) {
    f->d[W_INDEX] = over_z(c, Jf->value, Jf->d[Z]);
    if (order < 2)
        return;
    FOR_GRID(k)
        f->dd[IJ(k, W_INDEX)] = d_over_z(c, Jf, k);
    f->dd[IJ(W_INDEX, W_INDEX)] = dwdw_scalar(c, f) + over_z2(c, JJf->value, JJf->dd[IJ(Z, Z)]);
}

INLINE void rotate_scalar(const cartoon *c, field *f, int order) {
    const field zero = {0};
    set_w_derivatives(c, f, &zero, &zero, order);
}

INLINE void rotate_vector(const cartoon *c, field V[RANGE], int order) {
    field JV[RANGE], JJV[RANGE];
    turn_vector(V, JV);
    turn_vector(JV, JJV);
    FOR(i)
        set_w_derivatives(c, &V[i], &JV[i], &JJV[i], order);
}

INLINE void rotate_tensor(const cartoon *c, field T[PAIRS], int order) {
    field JT[PAIRS], JJT[PAIRS];
    turn_tensor(T, JT);
    turn_tensor(JT, JJT);
    UNROLLED(ij, 0, PAIRS)
        set_w_derivatives(c, &T[ij], &JT[ij], &JJT[ij], order);
}
