/* The modified Cartoon method: derivatives off the grid, from the symmetry that rotates z and the
 * directions w into each other (Cook et al., arXiv:1603.00362). Indices a, b lie off the grid. */
#pragma once

#include "tensor/indices.h"

typedef struct {
    real inverse_z;
    hw_number N;  /* the number of directions a */
    bool on_axis; /* z = 0; a cell-centred grid never is */
} cartoon;

/* f/z and f/z^2. On the axis these give the z^0 term of the Laurent series, as in (A.1). The poles
 * cancel among the terms of a regular expression, so this yields each limit of Appendix A. */
INLINE real over_z(const cartoon *c, real f, real dz_f) {
    return c->on_axis ? dz_f : f * c->inverse_z;
}

INLINE real over_z2(const cartoon *c, real f, real dzdz_f) {
    return c->on_axis ? 0.5 * dzdz_f : f * (c->inverse_z * c->inverse_z);
}

/* d_k (f/z) */
INLINE real d_over_z(const cartoon *c, const field *f, int k) {
    const real term = over_z(c, f->d[k], f->dd[IJ(k, Z)]);
    return k == Z ? term - over_z2(c, f->value, f->dd[IJ(Z, Z)]) : term;
}

/* a + weight b, with its derivatives along the grid. */
INLINE field field_sum(const field *a, hw_number weight, const field *b) {
    field sum = {.value = a->value + weight * b->value};
    FOR_GRID(k)
        sum.d[k] = a->d[k] + weight * b->d[k];
    UNROLLED(kl, 0, GRID * (GRID + 1) / 2)
        sum.dd[kl] = a->dd[kl] + weight * b->dd[kl];
    return sum;
}

/* ---- Without rotation. Each function gives the coefficient of delta_ab. ---- */

/* d_a d_b f = d_z f / z */
INLINE real dwdw_scalar(const cartoon *c, const field *f) {
    return over_z(c, f->d[Z], f->dd[IJ(Z, Z)]);
}

/* d_a V^b = V^z / z */
INLINE real dw_vector(const cartoon *c, const field V[RANGE]) {
    return over_z(c, V[Z].value, V[Z].d[Z]);
}

/* d_a d_b V^i = d_z V^i / z - delta_iz V^z / z^2 */
INLINE real dwdw_vector(const cartoon *c, const field V[RANGE], int i) {
    return i == Z ? d_over_z(c, &V[Z], Z) : dwdw_scalar(c, &V[i]);
}

/* T_iz - delta_iz T_ww, which is z d_a T_ib. */
INLINE field z_dw_tensor(const field T[PAIRS], const field *T_ww, int i) {
    return i == Z ? field_sum(&T[IJ(Z, Z)], -1, T_ww) : T[IJ(i, Z)];
}

/* d_a T_ib */
INLINE real dw_tensor(const cartoon *c, const field T[PAIRS], const field *T_ww, int i) {
    const field f = z_dw_tensor(T, T_ww, i);
    return over_z(c, f.value, f.d[Z]);
}

/* d_a T_ib / z. For i = z this is (T_zz - T_ww) / z^2, which also enters d_a d_b T_ce. */
INLINE real dw_tensor_over_z(const cartoon *c, const field T[PAIRS], const field *T_ww, int i) {
    const field f = z_dw_tensor(T, T_ww, i);
    return over_z2(c, f.value, f.dd[IJ(Z, Z)]);
}

/* d_a d_b T_ij = d_z T_ij / z - (delta_iz d_a T_jb + delta_jz d_a T_ib) / z */
INLINE real dwdw_tensor(const cartoon *c, const field T[PAIRS], const field *T_ww, int i, int j) {
    real result = dwdw_scalar(c, &T[IJ(i, j)]);
    if (i == Z)
        result -= dw_tensor_over_z(c, T, T_ww, j);
    if (j == Z)
        result -= dw_tensor_over_z(c, T, T_ww, i);
    return result;
}
