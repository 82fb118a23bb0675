/* The covariant equations of Z4 (Bona et al., gr-qc/0302083), with a damping kappa that lacks the
 * factor alpha, and a tenth of it, k, for Theta. The rates of CCZ4 follow by differentiating the
 * definitions of its variables.
 *
 *   d_t K_ij  = ADM's + alpha (D_i Z_j + D_j Z_i - 2 Theta K_ij) - 2 k Theta gamma_ij / (n-1)
 *   d_t Theta = Lie Theta + alpha (H / 2 + D_i Z^i - K Theta) - Z^i d_i alpha - 2 k Theta
 *   d_t Z_i   = Lie Z_i + alpha (M_i + d_i Theta - 2 K_ij Z^j) - Theta d_i alpha - kappa Z_i */
#include "reference/curvature.h"
#include "reference/einstein.h"

/* G^i = C^i + 2 g^ij Z_j */
static void find_z(const bssn_slice *u, const adm_slice *adm, jet *Z) {
    static bssn_slice exact;
    reference_bssn_from_adm(adm, &exact);
    EACH(i, u->n) {
        Z[i] = jet_constant(0);
        EACH(j, u->n)
            jet_accumulate(&Z[i], 0.5, u->g.at[i][j], jet_subtract(u->G[j], exact.G[j]));
    }
}

static double gradient(int n, const curvature *c, const jet *Z, int i, int j) {
    double sum = Z[j].d[i];
    EACH(m, n)
        sum -= c->christoffel[m][i][j] * Z[m].value;
    return sum;
}

/* Gives gamma, K and Z their time derivatives, and returns that of Theta. */
static double evolve(adm_slice *adm, jet *Z, jet Theta, double kappa) {
    static curvature c;
    const int n = adm->n;
    const double alpha = adm->alpha.value, k = kappa / 10;
    const slice_constraints violation = reference_adm_constraints(adm);
    reference_curvature(n, &adm->gamma, &c);
    reference_adm_evolve(adm);
    double Theta_rate = alpha * violation.hamiltonian / 2 - 2 * k * Theta.value;
    EACH(i, n) {
        Theta_rate += adm->beta[i].value * Theta.d[i];
        Z[i].d[n] = alpha * (violation.momentum[i] + Theta.d[i]) - Theta.value * adm->alpha.d[i] -
                    kappa * Z[i].value;
        EACH(j, n) {
            const double K = adm->K.at[i][j].value, DZ = gradient(n, &c, Z, i, j);
            adm->K.at[i][j].d[n] += alpha * (DZ + gradient(n, &c, Z, j, i) - 2 * Theta.value * K) -
                                    2 * k * Theta.value * adm->gamma.at[i][j].value / (n - 1);
            Theta_rate +=
                c.inverse[i][j] * (alpha * (DZ - K * Theta.value) - Z[j].value * adm->alpha.d[i]);
            Z[i].d[n] += adm->beta[j].value * Z[i].d[j] + Z[j].value * adm->beta[j].d[i];
            EACH(m, n)
                Z[i].d[n] -= 2 * alpha * K * c.inverse[j][m] * Z[m].value;
        }
    }
    return Theta_rate;
}

double reference_ccz4_rates(const bssn_slice *u, jet Theta, double kappa, const hw_gauge *gauge,
                            bssn_slice *rate) {
    static adm_slice adm;
    static bssn_slice moving;
    static jet_matrix inverse;
    const int n = u->n;
    jet Z[MAX_AXES] = {0};
    reference_adm_from_bssn(u, &adm);
    find_z(u, &adm, Z);
    const double Theta_rate = evolve(&adm, Z, Theta, kappa);
    reference_bssn_from_adm(&adm, &moving);
    jet_invert(n, &moving.g, &inverse);

    rate->alpha.value += 2 * gauge->slicing *
                         pow(u->alpha.value, gauge->condition == HW_SLICING_harmonic ? 2 : 1) *
                         Theta.value;
    rate->W = jet_constant(moving.W.d[n]);
    rate->K = jet_constant(moving.K.d[n]);
    EACH(i, n) {
        EACH(j, n) {
            jet_accumulate(&moving.G[i], 2, inverse.at[i][j], Z[j]);
            rate->g.at[i][j] = jet_constant(moving.g.at[i][j].d[n]);
            rate->A.at[i][j] = jet_constant(moving.A.at[i][j].d[n]);
        }
        rate->G[i] = jet_constant(moving.G[i].d[n]);
    }
    return Theta_rate;
}
