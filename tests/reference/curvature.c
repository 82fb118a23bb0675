#include "reference/curvature.h"

#include <string.h>

/* Gamma^a_bc = g^am (d_b g_mc + d_c g_mb - d_m g_bc) / 2, and its gradient. */
static double christoffel(int n, const jet_matrix *g, const jet_matrix *inverse, int a, int b,
                          int c, double gradient[MAX_AXES]) {
    double value = 0;
    EACH(e, n)
        gradient[e] = 0;
    EACH(m, n) {
        const jet *up = &inverse->at[a][m];
        const double low = 0.5 * (g->at[m][c].d[b] + g->at[m][b].d[c] - g->at[b][c].d[m]);
        value += up->value * low;
        EACH(e, n)
            gradient[e] += up->d[e] * low +
                           0.5 * up->value *
                               (g->at[m][c].dd[b][e] + g->at[m][b].dd[c][e] - g->at[b][c].dd[m][e]);
    }
    return value;
}

/* R^a_bcd = d_c Gamma^a_bd - d_d Gamma^a_bc + Gamma^a_mc Gamma^m_bd - Gamma^a_md Gamma^m_bc */
void reference_curvature(int n, const jet_matrix *metric, curvature *result) {
    jet_matrix inverse;
    jet_invert(n, metric, &inverse);
    memset(result, 0, sizeof *result);
    double gradient[MAX_AXES][MAX_AXES][MAX_AXES][MAX_AXES];
    double(*Gamma)[MAX_AXES][MAX_AXES] = result->christoffel;
    EACH(a, n)
        EACH(b, n) {
            result->inverse[a][b] = inverse.at[a][b].value;
            EACH(c, n)
                Gamma[a][b][c] = christoffel(n, metric, &inverse, a, b, c, gradient[a][b][c]);
        }
    EACH(a, n)
        EACH(b, n)
            EACH(c, n)
                EACH(d, n) {
                    double R = gradient[a][b][d][c] - gradient[a][b][c][d];
                    EACH(m, n)
                        R += Gamma[a][m][c] * Gamma[m][b][d] - Gamma[a][m][d] * Gamma[m][b][c];
                    result->riemann[a][b][c][d] = R;
                    result->ricci[b][d] += a == c ? R : 0;
                }
}
