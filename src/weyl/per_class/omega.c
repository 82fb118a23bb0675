/* Omega'_ab = R(k, m_a, k, m_b) with k = (n - m_1) / 2, which is (4.54). In (4.52) the paper
 * has sqrt(2) in the place of 2, but (4.55), (4.57) and the energy (3.6) need 2. */
#include "weyl/omega.h"

#include "tensor/rotation.h"
#include "weyl/frame.h"
#include "weyl/riemann.h"

/* Values of z/r below which round-off, magnified by 1/z or by 1/z^2, would be the larger error:
 * on the axis every term takes its limit, and near it one term takes its series. */
static const double ON_AXIS = 1e-8, NEAR_AXIS = 1e-3;

static field field_from(const hw_sample *sample, int order) {
    field f = {.value = sample->value};
    FOR_GRID(i) {
        f.d[i] = sample->d[i];
        for (int j = i; j < GRID && order > 1; j++)
            f.dd[IJ(i, j)] = sample->dd[i][j];
    }
    return f;
}

static void load_fields(const cartoon *c, const hw_adm_point *point, adm_fields *u) {
    FOR_SYM(i, j) {
        u->g[IJ(i, j)] = field_from(&point->metric[i][j], 2);
        u->K[IJ(i, j)] = field_from(&point->curvature[i][j], 1);
    }
    if (HAS_WW) {
        u->g_ww = field_from(&point->metric_ww, 2);
        u->K_ww = field_from(&point->curvature_ww, 1);
    }
    if (ROTATION) {
        rotate_tensor(c, u->g, 2);
        rotate_tensor(c, u->K, 1);
    }
}

/* R(k, d_i, k, d_j), with r the radial unit vector: (4.55), or (4.58) with rotation. */
static real null_projection(const riemann *R, const real r[RANGE], int i, int j) {
    real sum = R->i0j0[IJ(i, j)];
    FOR(m) {
        sum -= (R->i0kl[i][j][m] + R->i0kl[j][i][m]) * r[m];
        FOR(k)
            sum += R->ijkl[i][m][j][k] * r[m] * r[k];
    }
    return sum / 4;
}

/* R(k, d_w, k, d_w), which is (4.57) times gamma_ww. */
static real null_projection_ww(const riemann *R, const real r[RANGE]) {
    real R_r[RANGE];
    apply(R->iwjw, r, R_r);
    return (R->w0w0 - 2 * dot(R->w0wk, r) + dot(R_r, r)) / 4;
}

/* The name of the component along m[a] and m[b], for 0 < a <= b. */
static hw_omega_component component_of(int a, int b) {
    if (b == GRID)
        return a == GRID ? HW_OMEGA_WW : a == 1 ? HW_OMEGA_2W : HW_OMEGA_3W;
    return a == 2 ? HW_OMEGA_33 : b == 2 ? HW_OMEGA_23 : HW_OMEGA_22;
}

bool HW_CLASS_NAME(hw_omega_in)(int ww_count, double z_over_r, const hw_adm_point *point,
                                hw_omega *omega) {
    const bool on_axis = z_over_r < ON_AXIS;
    const cartoon c = {
        .inverse_z = on_axis ? 0 : 1 / point->position[Z], .N = ww_count, .on_axis = on_axis};
    adm_fields u = {0};
    connection Gamma;
    riemann R;
    real m[RANGE][RANGE];
    load_fields(&c, point, &u);
    compute_connection(&c, u.g, &u.g_ww, &Gamma);
    compute_riemann(&c, &u, &Gamma, z_over_r < NEAR_AXIS, &R);
    flat_frame(point->position, m);
    if (!orthonormalise(&Gamma.g, m))
        return false;

    real Omega[PAIRS];
    FOR_SYM(i, j)
        Omega[IJ(i, j)] = null_projection(&R, m[0], i, j);
    for (int a = 1; a < RANGE; a++) {
        real Omega_a[RANGE];
        apply(Omega, m[a], Omega_a);
        for (int b = a; b < RANGE; b++)
            omega->component[component_of(a, b)] = dot(Omega_a, m[b]);
    }
    if (HAS_WW)
        omega->component[HW_OMEGA_WW] = Gamma.g.inverse_ww * null_projection_ww(&R, m[0]);
    return true;
}
