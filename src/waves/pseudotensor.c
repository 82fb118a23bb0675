#include "waves/pseudotensor.h"

#include "base/point.h"
#include "tensor/classes.h"

#include <math.h>

enum { MOST = HW_MOST_FLUX_DIMENSIONS - 1 };

#define FOR_SPACE(i) for (int i = 0; (i) < s->n; (i)++)

/* The fields along all the directions of space. A derivative's index comes last. */
typedef struct {
    int n;
    double lapse, d_lapse[MOST], shift[MOST], d_shift[MOST][MOST];
    double metric[MOST][MOST], d_metric[MOST][MOST][MOST], curvature[MOST][MOST];
    double determinant, inverse[MOST][MOST];
    double Gamma[MOST][MOST][MOST], contracted[MOST], w[MOST];
} slice;

/* Along a direction w off the grid, the fields only turn in the z-w plane. */
static void turn(slice *s, int z, int w, double inverse_z) {
    s->d_shift[w][w] = inverse_z * s->shift[z];
    s->d_shift[z][w] = -inverse_z * s->shift[w];
    FOR_SPACE(i) {
        s->d_metric[i][w][w] += inverse_z * s->metric[i][z];
        s->d_metric[w][i][w] += inverse_z * s->metric[i][z];
        s->d_metric[i][z][w] -= inverse_z * s->metric[i][w];
        s->d_metric[z][i][w] -= inverse_z * s->metric[i][w];
    }
}

static void unfold(slice *s, hw_symmetry symmetry, const hw_adm_point *adm, const hw_sample *lapse,
                   const hw_sample *shift) {
    const int d = symmetry.grid_dimensions, range = hw_index_range(symmetry);
    s->lapse = lapse->value;
    for (int i = 0; i < range; i++) {
        s->shift[i] = shift[i].value;
        for (int k = 0; k < d; k++) {
            s->d_lapse[k] = lapse->d[k];
            s->d_shift[i][k] = shift[i].d[k];
        }
    }
    FOR_SPACE(j)
        for (int i = j < range ? 0 : j; i <= j; i++) {
            const hw_sample *metric = j < range ? &adm->metric[i][j] : &adm->metric_ww;
            const hw_sample *curvature = j < range ? &adm->curvature[i][j] : &adm->curvature_ww;
            s->metric[i][j] = s->metric[j][i] = metric->value;
            s->curvature[i][j] = s->curvature[j][i] = curvature->value;
            for (int k = 0; k < d; k++)
                s->d_metric[i][j][k] = s->d_metric[j][i][k] = metric->d[k];
        }
    for (int w = d; w < s->n; w++)
        turn(s, d - 1, w, 1 / adm->position[d - 1]);
}

/* By Gauss and Jordan, in place. A metric needs no pivoting. */
static void invert(slice *s) {
    double(*a)[MOST] = s->inverse;
    FOR_SPACE(i)
        FOR_SPACE(j)
            a[i][j] = s->metric[i][j];
    s->determinant = 1;
    FOR_SPACE(k) {
        const double pivot = a[k][k];
        s->determinant *= pivot;
        a[k][k] = 1;
        FOR_SPACE(j)
            a[k][j] /= pivot;
        FOR_SPACE(i) {
            const double factor = i == k ? 0 : a[i][k];
            a[i][k] -= factor;
            FOR_SPACE(j)
                a[i][j] -= factor * a[k][j];
        }
    }
}

static void connect(slice *s) {
    FOR_SPACE(i)
        FOR_SPACE(m) {
            if (s->inverse[i][m] == 0)
                continue;
            FOR_SPACE(j)
                FOR_SPACE(k)
                    s->Gamma[i][j][k] +=
                        0.5 * s->inverse[i][m] *
                        (s->d_metric[m][j][k] + s->d_metric[m][k][j] - s->d_metric[j][k][m]);
        }
    FOR_SPACE(i)
        FOR_SPACE(j)
            s->contracted[i] += s->Gamma[j][i][j];
    FOR_SPACE(i)
        FOR_SPACE(j)
            s->w[i] +=
                hw_dot(s->inverse[j], s->Gamma[i][j], s->n) - s->inverse[i][j] * s->contracted[j];
}

/* Sets P^ij, and returns K_ij P^ij. */
static double momentum_of(const slice *s, double P[MOST][MOST]) {
    double mixed[MOST][MOST], trace = 0, square = 0;
    FOR_SPACE(i)
        FOR_SPACE(j)
            mixed[i][j] = hw_dot(s->inverse[i], s->curvature[j], s->n);
    FOR_SPACE(i)
        trace += mixed[i][i];
    FOR_SPACE(i)
        FOR_SPACE(j) {
            P[i][j] = hw_dot(mixed[i], s->inverse[j], s->n) - trace * s->inverse[i][j];
            square += s->curvature[i][j] * P[i][j];
        }
    return square;
}

static double quadratic_term(const slice *s) {
    double G = 0;
    FOR_SPACE(j)
        FOR_SPACE(k) {
            if (s->inverse[j][k] == 0)
                continue;
            FOR_SPACE(m) {
                G -= s->inverse[j][k] * s->Gamma[m][j][k] * s->contracted[m];
                FOR_SPACE(l)
                    G += s->inverse[j][k] * s->Gamma[m][j][l] * s->Gamma[l][k][m];
            }
        }
    return G;
}

/* The terms of the header's second line, for one i. */
static double shift_terms(const slice *s, int i) {
    double sum = -hw_dot(s->w, s->d_shift[i], s->n);
    FOR_SPACE(j) {
        sum -= s->w[i] * s->d_shift[j][j];
        FOR_SPACE(k)
            sum -= s->d_shift[k][j] * (2 * s->contracted[k] * s->inverse[i][j] -
                                       hw_dot(s->Gamma[i][k], s->inverse[j], s->n) -
                                       hw_dot(s->Gamma[j][k], s->inverse[i], s->n));
    }
    return sum;
}

double hw_pseudotensor_flux(hw_symmetry symmetry, const hw_adm_point *adm, const hw_sample *lapse,
                            const hw_sample *shift) {
    slice *s = &(slice){.n = symmetry.dimensions - 1};
    unfold(s, symmetry, adm, lapse, shift);
    invert(s);
    connect(s);
    double P[MOST][MOST], flux = 0;
    const double density =
        momentum_of(s, P) - quadratic_term(s) + hw_dot(s->contracted, s->w, s->n);
    const int d = symmetry.grid_dimensions;
    for (int i = 0; i < d; i++) {
        double F = shift_terms(s, i) - s->shift[i] * density;
        FOR_SPACE(j)
            F += 2 * P[i][j] * (s->d_lapse[j] + s->lapse * s->contracted[j]) -
                 2 * s->lapse * hw_dot(s->Gamma[i][j], P[j], s->n);
        flux += adm->position[i] * F;
    }
    return s->determinant * flux / (16 * M_PI * sqrt(hw_dot(adm->position, adm->position, d)));
}

static hw_sample sample_of(const hw_fields *fields, hw_field field) {
    return (hw_sample){.value = fields->value[field], .d = {fields->d_r[field]}};
}

double hw_spherical_flux(int D, double radius, const hw_fields *mean) {
    const hw_adm_point adm = {.position = {radius},
                              .metric = {{sample_of(mean, HW_FIELD_METRIC_RR)}},
                              .metric_ww = sample_of(mean, HW_FIELD_METRIC_MEAN),
                              .curvature = {{sample_of(mean, HW_FIELD_CURVATURE_RR)}},
                              .curvature_ww = sample_of(mean, HW_FIELD_CURVATURE_MEAN)};
    const hw_sample lapse = sample_of(mean, HW_FIELD_LAPSE);
    const hw_sample shift = sample_of(mean, HW_FIELD_SHIFT_R);
    return hw_pseudotensor_flux((hw_symmetry){.dimensions = D, .grid_dimensions = 1}, &adm, &lapse,
                                &shift);
}
