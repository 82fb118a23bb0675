/* The differential operators of initial_data/wave_packet.c, acting on the evolving Phi(t, r). */
#include "reference/packet.h"

#include "reference/omega.h"
#include "reference/on_grid.h"
#include "reference/spherical_wave.h"

#include <math.h>
#include <string.h>

typedef struct {
    int n;
    jet X[MAX_AXES], half_r2; /* in units of the width */
    spherical_wave Phi;
} event;

/* L^p (d / r dr)^m Phi, by the chain rule in r^2 / 2 and t. */
static jet F(const event *e, int p, int m) {
    const double *value = &e->Phi.value[p][m], *rate = &e->Phi.rate[p][m];
    const int t = e->n;
    const double dt = e->X[t].d[t];
    jet f = jet_compose(e->half_r2, value[0], value[1], value[2]);
    f.d[t] = rate[0] * dt;
    f.dd[t][t] = e->Phi.value[p + 1][m] * dt * dt;
    EACH(i, e->n)
        f.dd[t][i] = f.dd[i][t] = rate[1] * dt * e->half_r2.d[i];
    return f;
}

static jet combine(double a, jet f, double b, jet g) {
    return jet_add(jet_linear(a, f, 0), jet_linear(b, g, 0));
}

static double quadrupole(int n, int i) {
    return i == 0 ? 1 : -1.0 / (n - 1);
}

static void plus(const event *e, jet_matrix *h) {
    const int n = e->n;
    const double c = (n - 2.0) / (n - 1);
    jet q = {0};
    EACH(i, n)
        jet_accumulate(&q, quadrupole(n, i), e->X[i], e->X[i]);
    const jet with_Q = jet_add(F(e, 2, 0), combine(-2, F(e, 1, 1), 2 * c, F(e, 0, 2)));
    const jet with_Qx = combine(-1, F(e, 1, 2), 2 * c, F(e, 0, 3));
    const jet with_xx = jet_multiply(q, F(e, 0, 4));
    const jet with_delta = jet_multiply(q, combine(c, F(e, 0, 3), 1 - c, F(e, 1, 2)));
    EACH(i, n)
        EACH(j, n) {
            const jet weight = combine(quadrupole(n, i) + quadrupole(n, j), with_Qx, c, with_xx);
            h->at[i][j] = combine((i == j) * quadrupole(n, i), with_Q, i == j, with_delta);
            jet_accumulate(&h->at[i][j], 1, weight, jet_multiply(e->X[i], e->X[j]));
        }
}

static void cross(const event *e, jet_matrix *h) {
    const int n = e->n;
    jet u[MAX_AXES] = {0}, b[MAX_AXES] = {jet_subtract(F(e, 1, 1), F(e, 0, 2))};
    EACH(i, n) {
        jet_accumulate(&b[i], -1, jet_multiply(e->X[i], e->X[0]), F(e, 0, 3));
        if (i == n - 2) {
            u[i] = jet_linear(-1, e->X[i + 1], 0);
            u[i + 1] = e->X[i];
        }
    }
    EACH(i, n)
        EACH(j, n)
            h->at[i][j] = jet_add(jet_multiply(u[i], b[j]), jet_multiply(u[j], b[i]));
}

static double strength(const hw_wave_packet *wave, double n) {
    return wave->amplitude / (n + 1) *
           (wave->polarisation == HW_CROSS ? 2 : (n - 1) / (n * (n - 2)));
}

void reference_packet_perturbation(const hw_wave_packet *wave, hw_symmetry symmetry, double t,
                                   const double x[3], jet_matrix *h) {
    const int n = symmetry.dimensions - 1;
    event e = {.n = n};
    coordinates_at(symmetry, t, x, e.X);
    EACH(i, n + 1)
        e.X[i] = jet_linear(1 / wave->width, e.X[i], 0);
    EACH(i, n)
        jet_accumulate(&e.half_r2, 0.5, e.X[i], e.X[i]);
    e.Phi = spherical_wave_at(n, t / wave->width, sqrt(2 * e.half_r2.value));
    memset(h, 0, sizeof *h);
    (wave->polarisation == HW_CROSS ? cross : plus)(&e, h);
    EACH(i, n)
        EACH(j, n)
            h->at[i][j] = jet_linear(strength(wave, n), h->at[i][j], 0);
}

/* (u.d)(v.d) h(a, b), for constant vectors of spacetime. */
static double second_derivative(int n, const jet_matrix *h, const double *u, const double *v,
                                const double *a, const double *b) {
    double sum = 0;
    EACH(i, n)
        EACH(j, n)
            EACH(p, a[i] * b[j] != 0 ? n + 1 : 0)
                EACH(q, n + 1)
                    sum += a[i] * b[j] * u[p] * v[q] * h->at[i][j].dd[p][q];
    return sum;
}

/* R_ABCD = (d_B d_C h_AD + d_A d_D h_BC - d_A d_C h_BD - d_B d_D h_AC) / 2 */
hw_omega reference_packet_omega(const hw_wave_packet *wave, hw_symmetry symmetry, double t,
                                const double x[3]) {
    const int n = symmetry.dimensions - 1;
    jet_matrix h;
    double m[MAX_AXES][MAX_AXES], k[MAX_AXES] = {0}, omega[MAX_AXES][MAX_AXES] = {0};
    reference_packet_perturbation(wave, symmetry, t, x, &h);
    reference_flat_frame(symmetry, x, m);
    EACH(i, n + 1)
        k[i] = i == n ? 0.5 : -0.5 * m[0][i];
    EACH(a, n)
        EACH(b, n)
            omega[a][b] = 0.5 * (second_derivative(n, &h, m[a], k, k, m[b]) +
                                 second_derivative(n, &h, k, m[b], m[a], k) -
                                 second_derivative(n, &h, k, k, m[a], m[b]) -
                                 second_derivative(n, &h, m[a], m[b], k, k));
    return reference_omega_components(symmetry, omega);
}

/* Isaacson's energy at t = 0, Int (d_K h_IJ)^2 / (64 pi), done in Fourier space. There the square
 * of h is k^(2 derivatives) exp(-k^2) times a function of direction, whose mean is `shape`. */
double reference_packet_energy(const hw_wave_packet *wave, hw_symmetry symmetry) {
    const double n = symmetry.dimensions - 1, area = 2 * pow(M_PI, n / 2) / tgamma(n / 2);
    const bool is_cross = wave->polarisation == HW_CROSS;
    const int derivatives = is_cross ? 3 : 4;
    const double shape = (n + 1) / (n + 2) * (is_cross ? 4 / n : n * (n - 2) / ((n - 1) * (n - 1)));
    return pow(strength(wave, n), 2) * pow(wave->width, n - 2) * area * shape *
           tgamma(n / 2 + 1 + derivatives) / (128 * M_PI);
}
