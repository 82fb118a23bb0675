/* The BSSN variables from gamma_IJ and K_IJ. The shift starts at 0. */
#include "initial_data/perturbation.h"
#include "initial_data/split.h"
#include "physics/ricci.h"

#include <string.h>

/* Centred differences of eighth order. Their error and their round-off are both below 1e-11,
 * whatever the grid. */
static const double WEIGHTS[] = {0, 4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};

void HW_CLASS_NAME(hw_to_bssn)(const hw_initial_data *data, hw_symmetry symmetry,
                               const hw_gauge *gauge, const double x[3], double *values) {
    const cartoon c = {x[Z] == 0 ? 0 : 1 / x[Z], hw_ww_count(symmetry), x[Z] == 0};
    const hw_adm_values adm = hw_kind_of(data)->at(data, symmetry, x);
    bssn_values u = split_adm(&adm, c.N);

    field g[PAIRS], g_ww = {.value = u.g_ww};
    FOR_SYM(i, j)
        g[IJ(i, j)] = (field){.value = u.g[IJ(i, j)]};
    const double step = adm.length / HW_STEPS_IN_LENGTH;
    for (int axis = 0; axis < GRID && step > 0; axis++)
        for (int k = 1; k <= 4; k++) {
            double y[3] = {x[0], x[1], x[2]};
            y[axis] = x[axis] + k * step;
            const bssn_values ahead = split_metric_at(data, symmetry, y);
            y[axis] = x[axis] - k * step;
            const bssn_values behind = split_metric_at(data, symmetry, y);
            for (int ij = 0; ij < PAIRS; ij++)
                g[ij].d[axis] += WEIGHTS[k] / step * (ahead.g[ij] - behind.g[ij]);
            g_ww.d[axis] += WEIGHTS[k] / step * (ahead.g_ww - behind.g_ww);
        }
    if (ROTATION)
        rotate_tensor(&c, g, 1);
    connection Gamma;
    compute_connection(&c, g, &g_ww, &Gamma);
    contract_connection(&Gamma, u.G);

    u.W /= hw_perturbation_at(data, x);
    const double collapsed = adm.lapse > 0 ? adm.lapse : pow(u.W, symmetry.dimensions - 3);
    u.alpha = gauge->initial_lapse == HW_LAPSE_COLLAPSED ? collapsed : 1;
    memcpy(values, u.all, sizeof u.all);
}
