#include "reference/omega.h"

#include "reference/curvature.h"

#include <math.h>

void reference_flat_frame(hw_symmetry symmetry, const double x[3], double m[MAX_AXES][MAX_AXES]) {
    EACH(a, MAX_AXES)
        EACH(i, MAX_AXES)
            m[a][i] = a == i;
    if (symmetry.grid_dimensions == 1) {
        m[0][0] = copysign(1, x[0]);
    } else if (symmetry.grid_dimensions == 2) {
        const double theta = atan2(x[1], x[0]);
        m[0][0] = m[1][1] = cos(theta);
        m[0][1] = sin(theta);
        m[1][0] = -sin(theta);
    } else {
        const double rho = hypot(x[1], x[2]);
        const double theta = atan2(rho, x[0]), phi = rho > 0 ? atan2(x[2], x[1]) : M_PI / 2;
        const double frame[3][3] = {{cos(theta), sin(theta) * cos(phi), sin(theta) * sin(phi)},
                                    {-sin(theta), cos(theta) * cos(phi), cos(theta) * sin(phi)},
                                    {0, -sin(phi), cos(phi)}};
        EACH(a, 3)
            EACH(i, 3)
                m[a][i] = frame[a][i];
    }
}

hw_omega reference_omega_components(hw_symmetry symmetry, double matrix[MAX_AXES][MAX_AXES]) {
    const int w = symmetry.grid_dimensions;
    const int row[] = {1, 1, 2, 1, 2, w}, column[] = {1, 2, 2, w, w, w};
    hw_omega omega = {0};
    EACH(c, HW_OMEGA_COMPONENTS)
        if (hw_omega_multiplicity(symmetry, c) > 0)
            omega.component[c] = matrix[row[c]][column[c]];
    return omega;
}

static double product(const adm_slice *adm, const double *u, const double *v) {
    double sum = 0;
    EACH(i, adm->n)
        EACH(j, adm->n)
            sum += adm->gamma.at[i][j].value * u[i] * v[j];
    return sum;
}

static void gram_schmidt(const adm_slice *adm, double m[MAX_AXES][MAX_AXES]) {
    EACH(a, adm->n) {
        EACH(b, a) {
            const double overlap = product(adm, m[a], m[b]);
            EACH(i, adm->n)
                m[a][i] -= overlap * m[b][i];
        }
        const double length = sqrt(product(adm, m[a], m[a]));
        EACH(i, adm->n)
            m[a][i] /= length;
    }
}

/* The metric -dt^2 + gamma_ij dx^i dx^j that the data develop into, in Gaussian coordinates. */
static void develop(const adm_slice *data, jet_matrix *metric) {
    const int n = data->n;
    adm_slice adm = *data;
    adm.alpha = jet_constant(1);
    EACH(i, n)
        adm.beta[i] = jet_constant(0);
    reference_adm_evolve(&adm);
    *metric = adm.gamma;
    metric->at[n][n] = jet_constant(-1);
    EACH(i, n) {
        metric->at[i][n] = metric->at[n][i] = jet_constant(0);
        EACH(j, n)
            metric->at[i][j].dd[n][n] = -2 * adm.K.at[i][j].d[n];
    }
}

hw_omega reference_omega(hw_symmetry symmetry, const adm_slice *adm, const double x[3]) {
    const int n = adm->n;
    jet_matrix metric;
    curvature c;
    develop(adm, &metric);
    reference_curvature(n + 1, &metric, &c);

    double m[MAX_AXES][MAX_AXES], k[MAX_AXES];
    reference_flat_frame(symmetry, x, m);
    gram_schmidt(adm, m);
    EACH(i, n + 1)
        k[i] = i == n ? 0.5 : -0.5 * m[0][i];

    /* R(k, u, k, v) = R(u, k, v, k) = u_i R^i_pjq k^p v^j k^q */
    double omega[MAX_AXES][MAX_AXES] = {0};
    EACH(b, n) {
        double tidal[MAX_AXES] = {0};
        EACH(i, n)
            EACH(j, n)
                EACH(p, n + 1)
                    EACH(q, n + 1)
                        tidal[i] += c.riemann[i][p][j][q] * k[p] * m[b][j] * k[q];
        EACH(a, n)
            omega[a][b] = product(adm, m[a], tidal);
    }
    return reference_omega_components(symmetry, omega);
}
