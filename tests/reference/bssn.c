/* BSSN is ADM in other variables, with three changes: alpha H is taken from the rate of K,
 * 2 alpha g^IJ M_J is added to that of G, and G stands in for C^I = g^JK Gamma^I_JK under
 * derivatives. */
#include "reference/einstein.h"

#include <math.h>

void reference_adm_from_bssn(const bssn_slice *u, adm_slice *adm) {
    const jet scale = jet_power(u->W, -2);
    adm->n = u->n;
    adm->alpha = u->alpha;
    EACH(i, u->n) {
        adm->beta[i] = u->beta[i];
        EACH(j, u->n) {
            jet K = u->A.at[i][j];
            jet_accumulate(&K, 1.0 / u->n, u->g.at[i][j], u->K);
            adm->K.at[i][j] = jet_multiply(scale, K);
            adm->gamma.at[i][j] = jet_multiply(scale, u->g.at[i][j]);
        }
    }
}

/* As det g = 1, C^I = -d_J g^IJ. */
static void contracted_connection(int n, const jet_matrix *g, jet *C) {
    jet_matrix inverse;
    jet_invert(n, g, &inverse);
    EACH(i, n) {
        C[i] = jet_constant(0);
        EACH(j, n)
            C[i] = jet_subtract(C[i], jet_derivative(inverse.at[i][j], j));
    }
}

void reference_bssn_from_adm(const adm_slice *adm, bssn_slice *u) {
    const int n = u->n = adm->n;
    jet_matrix inverse;
    u->W = jet_power(jet_invert(n, &adm->gamma, &inverse), -0.5 / n);
    u->K = jet_contract(n, &inverse, &adm->K);
    u->alpha = adm->alpha;
    const jet scale = jet_power(u->W, 2);
    EACH(i, n) {
        u->beta[i] = adm->beta[i];
        EACH(j, n) {
            jet A = adm->K.at[i][j];
            jet_accumulate(&A, -1.0 / n, adm->gamma.at[i][j], u->K);
            u->A.at[i][j] = jet_multiply(scale, A);
            u->g.at[i][j] = jet_multiply(scale, adm->gamma.at[i][j]);
        }
    }
    contracted_connection(n, &u->g, u->G);
}

/* Sets excess = G - C and returns its divergence. The Ricci tensor gains g_M(I d_J) excess^M. */
static double connection_excess(const bssn_slice *u, jet *excess) {
    double divergence = 0;
    contracted_connection(u->n, &u->g, excess);
    EACH(i, u->n) {
        excess[i] = jet_subtract(u->G[i], excess[i]);
        divergence += excess[i].d[i];
    }
    return divergence;
}

slice_constraints reference_bssn_constraints(const bssn_slice *u) {
    adm_slice adm;
    jet excess[MAX_AXES] = {0};
    reference_adm_from_bssn(u, &adm);
    slice_constraints result = reference_adm_constraints(&adm);
    result.hamiltonian += u->W.value * u->W.value * connection_excess(u, excess);
    return result;
}

static double advection(const bssn_slice *u, const jet *f) {
    double sum = 0;
    EACH(m, u->n)
        sum += u->beta[m].value * f->d[m];
    return sum;
}

static void gauge_rates(const bssn_slice *u, const hw_gauge *gauge, double slow_start,
                        bssn_slice *rate) {
    const double alpha = u->alpha.value, W = u->W.value;
    rate->alpha = jet_constant(
        advection(u, &u->alpha) -
        gauge->slicing * pow(alpha, gauge->condition == HW_SLICING_harmonic ? 2 : 1) * u->K.value -
        slow_start * W * (alpha - pow(W, gauge->slow_start_power)) -
        slow_start / gauge->slow_start * gauge->shock_avoidance * pow(1 - alpha, 2) * u->K.value);
    jet_matrix inverse;
    double flat_trace = 0;
    jet_invert(u->n, &u->g, &inverse);
    EACH(i, u->n)
        flat_trace += inverse.at[i][i].value;
    const double limiter = gauge->shift_limiter ? u->n / flat_trace : 1;
    EACH(i, u->n)
        rate->beta[i] = jet_constant(advection(u, &u->beta[i]) +
                                     limiter * (gauge->shift_driver * u->G[i].value -
                                                gauge->shift_damping * u->beta[i].value));
}

void reference_bssn_rates(const bssn_slice *u, const hw_gauge *gauge, double slow_start,
                          bssn_slice *rate) {
    const int n = rate->n = u->n;
    adm_slice adm;
    bssn_slice moving = {0};
    reference_adm_from_bssn(u, &adm);
    const slice_constraints violation = reference_adm_constraints(&adm);
    reference_adm_evolve(&adm);
    reference_bssn_from_adm(&adm, &moving);

    jet excess[MAX_AXES] = {0};
    jet_matrix inverse;
    jet_invert(n, &u->g, &inverse);
    const double alpha = u->alpha.value, divergence = connection_excess(u, excess);
    rate->W = jet_constant(moving.W.d[n]);
    rate->K = jet_constant(moving.K.d[n] - alpha * violation.hamiltonian);
    EACH(i, n) {
        rate->G[i] = jet_constant(moving.G[i].d[n] + advection(u, &excess[i]));
        EACH(j, n) {
            rate->G[i].value += 2 * alpha * inverse.at[i][j].value * violation.momentum[j];
            double ricci = -u->g.at[i][j].value * divergence / n;
            EACH(m, n)
                ricci += 0.5 * (u->g.at[m][i].value * excess[m].d[j] +
                                u->g.at[m][j].value * excess[m].d[i]);
            rate->g.at[i][j] = jet_constant(moving.g.at[i][j].d[n]);
            rate->A.at[i][j] =
                jet_constant(moving.A.at[i][j].d[n] + alpha * u->W.value * u->W.value * ricci);
        }
    }
    gauge_rates(u, gauge, slow_start, rate);
}
