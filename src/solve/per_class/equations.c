/* With c = 4 (n-1) / k, q = (n-1) / n, and a bar for the data as they were given, which have the
 * constraints H and M:
 *
 *   c D^I D_I u + w (-H psibar / Wbar^2 - R u + [(A^IJ A_IJ - q K^2) psi / W^2] ) = 0
 *   D_J (L V)^iJ + w (M^i / Wbar^n - q [W^-n] D^i K) = 0
 *
 * [X] is what the correction adds to X. The weight w is 1, but falls to 0 inside a horizon.
 *
 * Only the correction is differenced on the mesh. The data are differenced about each cell with
 * steps far below its size, so that a puncture adds no error. */
#include "solve/equations.h"

#include "initial_data/split.h"
#include "physics/bssn.h"
#include "physics/constraints.h"
#include "tensor/sample.h"

#include <float.h>
#include <string.h>

typedef struct {
    double value, d[GRID];
} sloped;

typedef struct {
    hw_background common;
    double weight, largest; /* w, and the largest g^aa */
    double W, W_to_n, A[PAIRS], A_ww, K;
    sloped g[PAIRS], g_ww, C[RANGE];
    double R, scalar_source, vector_source[RANGE], dK_U[RANGE];
} background;

/* Differences of fourth order, with this many steps in the length over which the data vary. Their
 * error is then near 1e-8, and their round-off near 1e-10. */
static const double STEPS = 256, ROUND_OFF = 16 * DBL_EPSILON;

/* So close to a puncture, that error times psi would outweigh the true source, which vanishes. */
static const double MOST_PSI = 1e3;

static cartoon cartoon_at(hw_symmetry symmetry, const double x[3]) {
    return (cartoon){1 / x[Z], hw_ww_count(symmetry), false};
}

/* The derivatives along one axis, or along the diagonal of two. */
static void difference(const hw_initial_data *data, hw_symmetry symmetry, const double x[3], int a,
                       int b, double step, bssn_fields *u) {
    static const double FIRST[] = {0, 2.0 / 3, -1.0 / 12}, SECOND[] = {0, 4.0 / 3, -1.0 / 12};
    for (int k = -2; k <= 2; k += k == -1 ? 2 : 1) {
        double y[3] = {x[0], x[1], x[2]};
        y[a] = x[a] + k * step;
        y[b] = x[b] + k * step;
        bssn_values there;
        if (a == b) {
            const hw_adm_values adm = hw_kind_of(data)->at(data, symmetry, y);
            there = split_adm(&adm, hw_ww_count(symmetry));
        } else
            there = split_metric_at(data, symmetry, y);
        for (int v = 0; v < VARIABLES; v++) {
            const double rise = there.all[v] - u->all[v].value;
            if (a == b)
                u->all[v].d[a] += (k > 0 ? FIRST[k] : -FIRST[-k]) / step * rise;
            u->all[v].dd[IJ(a, b)] += SECOND[k > 0 ? k : -k] / (step * step) * rise;
        }
    }
    for (field *f = u->all; f < u->all + VARIABLES && a != b; f++)
        f->dd[IJ(a, b)] = (f->dd[IJ(a, b)] - f->dd[IJ(a, a)] - f->dd[IJ(b, b)]) / 2;
}

/* C^i a little way along an axis, from the metric's Taylor series. */
static void connection_beside(hw_symmetry symmetry, const double x[3], const bssn_fields *u,
                              int axis, double shift, double C[RANGE]) {
    bssn_fields moved = *u;
    for (field *f = moved.all; f < moved.all + VARIABLES; f++) {
        f->value += shift * f->d[axis];
        FOR_GRID(a)
            f->d[a] += shift * f->dd[IJ(a, axis)];
    }
    double y[3] = {x[0], x[1], x[2]};
    y[axis] += shift;
    const cartoon c = cartoon_at(symmetry, y);
    if (ROTATION)
        rotate_tensor(&c, moved.g, 1);
    connection Gamma;
    compute_connection(&c, moved.g, &moved.g_ww, &Gamma);
    contract_connection(&Gamma, C);
}

static bssn_fields differentiated(const hw_initial_data *data, hw_symmetry symmetry,
                                  const double x[3], const hw_adm_values *adm) {
    const bssn_values here = split_adm(adm, hw_ww_count(symmetry));
    bssn_fields u = {0};
    for (int v = 0; v < VARIABLES; v++)
        u.all[v].value = here.all[v];
    if (adm->length == 0 ||
        adm->buried == 1) /* the first says that psi is harmonic, and all else flat */
        return u;
    const double step = adm->length / STEPS;
    for (int a = 0; a < GRID; a++)
        for (int b = a; b >= 0; b--)
            difference(data, symmetry, x, a, b, step, &u);
    for (int a = 0; a < GRID; a++) {
        const double shift = fmin(step, fabs(x[Z]) / STEPS) / STEPS;
        double ahead[RANGE], behind[RANGE];
        connection_beside(symmetry, x, &u, a, shift, ahead);
        connection_beside(symmetry, x, &u, a, -shift, behind);
        FOR(i) {
            u.G[i].value = (ahead[i] + behind[i]) / 2;
            u.G[i].d[a] = (ahead[i] - behind[i]) / (2 * shift);
        }
    }
    return u;
}

static sloped slope_of(const field *f) {
    sloped s = {.value = f->value};
    FOR_GRID(a)
        s.d[a] = f->d[a];
    return s;
}

static field field_of(const sloped *s) {
    field f = {.value = s->value};
    FOR_GRID(a)
        f.d[a] = s->d[a];
    return f;
}

static void set_sources(const cartoon *c, bssn_fields *u, const geometry *x,
                        const hw_adm_values *adm, background *b) {
    const metric *g = &x->Gamma.g;
    const double q = 1 - x->inverse_n;
    b->R = trace(g, x->R, x->R_ww);
    /* Far away, round-off would have a mass that grows with the volume. */
    const double H = hamiltonian(u, x), noise = ROUND_OFF * fmax(adm->cancelling, 1) * x->n *
                                                pow(b->W * STEPS / adm->length, 2);
    b->scalar_source = (q * b->K * b->K - x->A_squared - (fabs(H) > noise ? H : 0)) /
                       (b->common.inverse_psi * b->W * b->W);
    /* M needs only d ln W, and the evolution's floor on W must not act. */
    u->W = field_sum(&(field){0}, 1 / b->W, &u->W);
    constraints broken;
    compute_constraints(c, u, &broken);
    apply(g->UU, broken.momentum, b->vector_source);
    apply(g->UU, u->K.d, b->dK_U);
    FOR(i)
        b->vector_source[i] = (b->vector_source[i] + q * b->dK_U[i]) / b->W_to_n;
}

static void sample(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                   hw_background *block) {
    const hw_adm_values adm = hw_kind_of(data)->at(data, symmetry, x);
    const cartoon c = cartoon_at(symmetry, x);
    bssn_fields u = differentiated(data, symmetry, x, &adm);
    rotate_fields(&c, &u);
    geometry shape;
    compute_geometry(&c, &u, &shape);

    background *b = (background *)block;
    *b = (background){.common.inverse_psi = pow(u.W.value, (shape.n - 2) / 2),
                      .W = u.W.value,
                      .W_to_n = pow(u.W.value, shape.n),
                      .A_ww = shape.A_ww,
                      .K = u.K.value,
                      .g_ww = slope_of(&u.g_ww)};
    FOR_SYM(i, j) {
        b->g[IJ(i, j)] = slope_of(&u.g[IJ(i, j)]);
        b->A[IJ(i, j)] = shape.A[IJ(i, j)];
    }
    FOR(i)
        b->C[i] = slope_of(&u.G[i]);
    FOR_GRID(a)
        b->largest = fmax(b->largest, shape.Gamma.g.UU[IJ(a, a)]);
    FOR_GRID(a)
        block->stiffness[a] = shape.Gamma.g.UU[IJ(a, a)] / b->largest;
    b->weight = block->inverse_psi * MOST_PSI > 1 ? 1 - adm.buried : 0;
    if (b->weight > 0)
        set_sources(&c, &u, &shape, &adm, b);
}

/* V is taken as the shift of a slice with a lapse of 1 and W = 1, on which g stands still. Its A is
 * then L V / 2, and BSSN's rate of G^i is D_J (L V)^iJ. */
static void as_slice(const cartoon *c, const background *b, const hw_sample *unknowns,
                     bssn_fields *u, geometry *x, shift_gradient *s) {
    *u = (bssn_fields){.W.value = 1, .alpha.value = 1, .g_ww = field_of(&b->g_ww)};
    FOR_SYM(i, j)
        u->g[IJ(i, j)] = field_of(&b->g[IJ(i, j)]);
    FOR(i) {
        u->beta[i] = field_from(&unknowns[1 + i]);
        u->G[i] = field_of(&b->C[i]);
    }
    rotate_fields(c, u);
    x->n = RANGE + c->N;
    x->inverse_n = 1 / x->n;
    x->inverse_W = 1;
    compute_connection(c, u->g, &u->g_ww, &x->Gamma);
    contract_connection(&x->Gamma, x->C);
    compute_shift_gradient(c, u->beta, s);

    double V[RANGE], lie[PAIRS], lie_ww;
    FOR(i)
        V[i] = u->beta[i].value;
    lie_derivative(u, x, s, x->Gamma.g.LL, x->Gamma.g.ww, lie, &lie_ww);
    FOR_SYM(i, j)
        u->A[IJ(i, j)].value = (lie[IJ(i, j)] + dot(V, u->g[IJ(i, j)].d)) / 2;
    u->A_ww.value = HAS_WW ? (lie_ww + dot(V, u->g_ww.d)) / 2 : 0;
    raise_curvature(u, c->N, x);
}

/* By what factor u multiplies W. */
static double shrinkage(double u, double inverse_psi, double k) {
    return pow(fmax(1 + u * inverse_psi, HW_LEAST_PSI_RATIO), -2 / k);
}

static void residuals(const hw_background *block, hw_symmetry symmetry, const double x[3],
                      const hw_sample *unknowns, double *result) {
    const background *b = (const background *)block;
    const cartoon c = cartoon_at(symmetry, x);
    bssn_fields slice;
    geometry shape;
    shift_gradient s;
    bssn_values rate;
    as_slice(&c, b, unknowns, &slice, &shape, &s);
    connection_rates(&c, &slice, &shape, &s, &rate);
    FOR(i) {
        result[1 + i] = rate.G[i];
        FOR(m)
            result[1 + i] += slice.beta[m].value * slice.G[i].d[m];
    }
    field u = field_from(unknowns);
    if (ROTATION)
        rotate_scalar(&c, &u, 2);
    double DDu[PAIRS], DDu_ww;
    hessian(&c, &shape.Gamma, &u, DDu, &DDu_ww);
    result[0] = trace(&shape.Gamma.g, DDu, DDu_ww);

    if (b->weight > 0) {
        const double n = shape.n, q = 1 - shape.inverse_n;
        const double ratio = fmax(1 + u.value * block->inverse_psi, HW_LEAST_PSI_RATIO);
        const double factor = shrinkage(u.value, block->inverse_psi, n - 2), W = factor * b->W;
        const double to_n = pow(factor / ratio, 2);
        FOR_SYM(i, j)
            slice.A[IJ(i, j)].value = to_n * (b->A[IJ(i, j)] + 2 * b->W_to_n * shape.A[IJ(i, j)]);
        slice.A_ww.value = to_n * (b->A_ww + 2 * b->W_to_n * shape.A_ww);
        raise_curvature(&slice, c.N, &shape);
        result[0] += b->weight * (n - 2) / (4 * (n - 1)) *
                     (b->scalar_source - b->R * u.value +
                      (shape.A_squared - q * b->K * b->K) * ratio / (block->inverse_psi * W * W));
        FOR(i)
            result[1 + i] +=
                b->weight * (b->vector_source[i] - q * b->dK_U[i] / (to_n * b->W_to_n));
    }
    for (int v = 0; v <= RANGE; v++)
        result[v] /= b->largest;
}

static void change(const hw_background *block, hw_symmetry symmetry, const double x[3],
                   const hw_sample *unknowns, double *result) {
    const cartoon c = cartoon_at(symmetry, x);
    bssn_fields slice;
    geometry shape;
    shift_gradient s;
    as_slice(&c, (const background *)block, unknowns, &slice, &shape, &s);
    result[0] = unknowns->value;
    for (int ij = 0; ij < PAIRS; ij++)
        result[1 + ij] = 2 * shape.A[ij];
    result[1 + PAIRS] = 2 * shape.A_ww;
}

static void apply_change(hw_symmetry symmetry, const hw_gauge *gauge, const double *by,
                         double *values) {
    const double n = symmetry.dimensions - 1;
    bssn_values u = {0};
    memcpy(u.all, values, sizeof u.all);
    const double factor = shrinkage(by[0], pow(u.W, (n - 2) / 2), n - 2), W_to_n = pow(u.W, n);
    for (int ij = 0; ij < PAIRS; ij++)
        u.A[ij] = pow(factor, n) * (u.A[ij] + W_to_n * by[1 + ij]);
    u.A_ww = pow(factor, n) * (u.A_ww + W_to_n * by[1 + PAIRS]);
    u.W *= factor;
    if (gauge->initial_lapse == HW_LAPSE_COLLAPSED)
        u.alpha *= pow(factor, n - 2);
    memcpy(values, u.all, sizeof u.all);
}

const hw_constraint_equations HW_CLASS_NAME(hw_constraint_equations) = {
    sizeof(background), sample, residuals, change, apply_change};
