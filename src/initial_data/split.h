/* W, g, A and K from gamma_IJ and K_IJ, by (2.4), in the class that is being compiled. */
#pragma once

#include "initial_data/kind.h"
#include "physics/fields.h"
#include "tensor/metric.h"

static inline bssn_values split_adm(const hw_adm_values *adm, double N) {
    metric h = {.ww = adm->metric.ww};
    FOR_SYM(i, j)
        h.LL[IJ(i, j)] = adm->metric.ij[i][j];
    invert_metric(&h, N);
    const double factor = pow(h.determinant * pow(h.ww, N), -1 / (RANGE + N));
    bssn_values u = {.W = adm->scale * sqrt(factor), .g_ww = factor * h.ww};
    FOR_SYM(i, j) {
        u.g[IJ(i, j)] = factor * h.LL[IJ(i, j)];
        u.A[IJ(i, j)] = u.W * u.W * adm->curvature.ij[i][j];
    }
    u.A_ww = u.W * u.W * adm->curvature.ww;

    metric g;
    set_metric(&g, u.g, HAS_WW ? u.g_ww : 0, N);
    u.K = trace(&g, u.A, u.A_ww);
    remove_trace(&g, 1 / (RANGE + N), u.A, &u.A_ww);
    return u;
}

/* Without A and K, if that is faster. */
static inline bssn_values split_metric_at(const hw_initial_data *data, hw_symmetry symmetry,
                                          const double x[3]) {
    const hw_data_kind *kind = hw_kind_of(data);
    const hw_adm_values adm = (kind->metric_at ? kind->metric_at : kind->at)(data, symmetry, x);
    return split_adm(&adm, hw_ww_count(symmetry));
}
