#include "physics/adm.h"

#include <string.h>

static hw_sample product(const hw_sample *a, const hw_sample *b, int d) {
    hw_sample p = {.value = a->value * b->value};
    for (int i = 0; i < d; i++) {
        p.d[i] = a->d[i] * b->value + a->value * b->d[i];
        for (int j = 0; j <= i; j++)
            p.dd[i][j] = p.dd[j][i] = a->dd[j][i] * b->value + a->d[i] * b->d[j] +
                                      a->d[j] * b->d[i] + a->value * b->dd[j][i];
    }
    return p;
}

static hw_sample inverse_square(const hw_sample *W, int d) {
    const double inverse = 1 / W->value;
    hw_sample p = {.value = inverse * inverse};
    const double first = -2 * p.value * inverse, second = -3 * first * inverse;
    for (int i = 0; i < d; i++) {
        p.d[i] = first * W->d[i];
        for (int j = 0; j <= i; j++)
            p.dd[i][j] = p.dd[j][i] = first * W->dd[j][i] + second * W->d[i] * W->d[j];
    }
    return p;
}

typedef struct {
    int d, n;
    hw_sample factor; /* 1 / W^2 */
    const hw_sample *K;
} conversion;

/* The curvature gets first derivatives only. */
static void convert(const conversion *c, const hw_sample *g, const hw_sample *A, hw_sample *metric,
                    hw_sample *curvature) {
    *metric = product(&c->factor, g, c->d);
    *curvature = (hw_sample){0};
    curvature->value = c->factor.value * A->value + metric->value * c->K->value / c->n;
    for (int i = 0; i < c->d; i++)
        curvature->d[i] = c->factor.d[i] * A->value + c->factor.value * A->d[i] +
                          (metric->d[i] * c->K->value + metric->value * c->K->d[i]) / c->n;
}

void hw_adm_from_bssn(hw_symmetry symmetry, const hw_variables *v, const double x[3],
                      const hw_sample *u, hw_adm_point *adm) {
    const int d = symmetry.grid_dimensions;
    const conversion c = {d, symmetry.dimensions - 1, inverse_square(&u[v->W], d), &u[v->K]};
    memcpy(adm->position, x, sizeof adm->position);
    for (int j = 0; j < v->range; j++)
        for (int i = 0; i <= j; i++) {
            const int ij = hw_pair(i, j);
            convert(&c, &u[v->g + ij], &u[v->A + ij], &adm->metric[i][j], &adm->curvature[i][j]);
            adm->metric[j][i] = adm->metric[i][j];
            adm->curvature[j][i] = adm->curvature[i][j];
        }
    if (v->g_ww >= 0)
        convert(&c, &u[v->g_ww], &u[v->A_ww], &adm->metric_ww, &adm->curvature_ww);
}
