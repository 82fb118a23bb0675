/* The ADM equations, which have the same form in every dimension. */
#include "reference/curvature.h"
#include "reference/einstein.h"

#include <math.h>

static jet lie_derivative(int n, const jet *beta, const jet_matrix *T, int i, int j) {
    jet sum = {0};
    EACH(m, n) {
        jet_accumulate(&sum, 1, beta[m], jet_derivative(T->at[i][j], m));
        jet_accumulate(&sum, 1, T->at[m][j], jet_derivative(beta[m], i));
        jet_accumulate(&sum, 1, T->at[i][m], jet_derivative(beta[m], j));
    }
    return sum;
}

void reference_adm_from_spacetime(int n, const jet_matrix *metric, adm_slice *adm) {
    jet_matrix inverse;
    jet_invert(n + 1, metric, &inverse);
    const jet alpha2 = jet_divide(jet_constant(-1), inverse.at[n][n]);
    adm->n = n;
    adm->gamma = *metric;
    adm->alpha = jet_power(alpha2, 0.5);
    EACH(i, n)
        adm->beta[i] = jet_multiply(alpha2, inverse.at[n][i]);
    EACH(i, n)
        EACH(j, n)
            adm->K.at[i][j] = jet_divide(jet_subtract(lie_derivative(n, adm->beta, metric, i, j),
                                                      jet_derivative(metric->at[i][j], n)),
                                         jet_linear(2, adm->alpha, 0));
}

/* R_ij + K K_ij - squares K_im K^m_j */
static double ricci_and_squares(const adm_slice *adm, const curvature *c, double squares, int i,
                                int j) {
    const jet_matrix *K = &adm->K;
    double sum = c->ricci[i][j];
    EACH(a, adm->n)
        EACH(b, adm->n)
            sum += c->inverse[a][b] * (K->at[a][b].value * K->at[i][j].value -
                                       squares * K->at[i][a].value * K->at[b][j].value);
    return sum;
}

static void set_rate(int n, jet *f, jet rate) {
    f->d[n] = rate.value;
    EACH(m, n)
        f->dd[n][m] = f->dd[m][n] = rate.d[m];
    f->dd[n][n] = NAN;
}

/* d_t gamma_ij = Lie gamma_ij - 2 alpha K_ij
 * d_t K_ij     = Lie K_ij - D_i D_j alpha + alpha (R_ij + K K_ij - 2 K_im K^m_j) */
void reference_adm_evolve(adm_slice *adm) {
    const int n = adm->n;
    curvature c;
    reference_curvature(n, &adm->gamma, &c);
    EACH(i, n)
        EACH(j, n) {
            jet gamma_rate = lie_derivative(n, adm->beta, &adm->gamma, i, j);
            jet_accumulate(&gamma_rate, -2, adm->alpha, adm->K.at[i][j]);
            set_rate(n, &adm->gamma.at[i][j], gamma_rate);

            double K_rate = lie_derivative(n, adm->beta, &adm->K, i, j).value -
                            adm->alpha.dd[i][j] +
                            adm->alpha.value * ricci_and_squares(adm, &c, 2, i, j);
            EACH(m, n)
                K_rate += c.christoffel[m][i][j] * adm->alpha.d[m];
            adm->K.at[i][j].d[n] = K_rate;
        }
}

/* D_k K_ij */
static double gradient_of_K(const adm_slice *adm, const curvature *c, int k, int i, int j) {
    double sum = adm->K.at[i][j].d[k];
    EACH(m, adm->n)
        sum -= c->christoffel[m][k][i] * adm->K.at[m][j].value +
               c->christoffel[m][k][j] * adm->K.at[i][m].value;
    return sum;
}

slice_constraints reference_adm_constraints(const adm_slice *adm) {
    curvature c;
    reference_curvature(adm->n, &adm->gamma, &c);
    slice_constraints result = {0};
    EACH(j, adm->n)
        EACH(k, adm->n) {
            result.hamiltonian += c.inverse[j][k] * ricci_and_squares(adm, &c, 1, j, k);
            EACH(i, adm->n)
                result.momentum[i] += c.inverse[j][k] * (gradient_of_K(adm, &c, k, i, j) -
                                                         gradient_of_K(adm, &c, i, j, k));
        }
    return result;
}
