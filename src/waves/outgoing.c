/* The master function obeys Phi'' = (V - omega^2) Phi, where ' = f d/dR and f = 1 - x (Kodama &
 * Ishibashi, hep-th/0305147). For the outgoing solution, y = Phi' / Phi tends to i omega, and
 * ln(Phi exp(-i omega r*)) is minus the integral of y - i omega from the sphere to infinity. */
#include "waves/outgoing.h"

#include <math.h>

/* No wave reaches a sphere within this share of its radius. */
static const double quiet_share = 0.1;

static double x_of(const hw_outgoing *wave) {
    return wave->mu / pow(wave->radius, wave->dimensions - 3);
}

double hw_outgoing_k2(const hw_outgoing *wave) {
    return wave->l * (wave->l + wave->dimensions - 3.0);
}

static double H_of(const hw_outgoing *wave, double x) {
    const double D2 = wave->dimensions - 2;
    return hw_outgoing_k2(wave) - D2 + D2 * (D2 + 1) * x / 2;
}

double hw_outgoing_H(const hw_outgoing *wave) {
    return H_of(wave, x_of(wave));
}

/* V = f Q / (4 R H)^2, where Q and H are polynomials in x. */
typedef struct {
    int dimensions;
    double mu, Q[4], H[2];
} potential;

static potential potential_of(const hw_outgoing *wave) {
    const double D2 = wave->dimensions - 2, m = hw_outgoing_k2(wave) - D2;
    return (potential){
        wave->dimensions,
        wave->mu,
        {16 * m * m * m + 4 * D2 * (D2 + 2) * m * m,
         -12 * D2 * ((D2 - 4) * m + D2 * (D2 + 1) * (D2 - 2)) * m,
         D2 * (D2 + 1) * (4 * (2 * D2 * D2 - 3 * D2 + 4) * m + D2 * (D2 - 2) * (D2 - 4) * (D2 + 1)),
         D2 * D2 * D2 * D2 * (D2 + 1) * (D2 + 1)},
        {H_of(wave, 0), H_of(wave, 1) - H_of(wave, 0)}};
}

typedef struct {
    double f, inverse_f, V;
} barrier;

/* Much of an analysis is spent here, so it does without pow(). */
static inline barrier barrier_at(const potential *p, double R) {
    const double inverse_R = 1 / R;
    double x = p->mu;
    for (int i = 0; i < p->dimensions - 3; i++)
        x *= inverse_R;
    const double Q = p->Q[0] + x * (p->Q[1] + x * (p->Q[2] + x * p->Q[3]));
    const double f = 1 - x, H = p->H[0] + x * p->H[1];
    return (barrier){f, 1 / f, f * Q / (16 * R * R * H * H)};
}

typedef struct {
    double complex Phi; /* over exp(i omega r*), and 1 at infinity */
    double complex y;
} solution;

/* WKB's Phi = exp(i Int p dr*) / sqrt(p), with p^2 = omega^2 - V. The integral is over 1/R, by
 * Gauss's rule with two nodes. */
static solution far_solution(const potential *U, double complex omega, double R) {
    double complex phase = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double node = 2 * R / (1 + side / sqrt(3));
        const barrier b = barrier_at(U, node);
        phase +=
            b.V / (omega * (1 + csqrt(1 - b.V / (omega * omega)))) * node * node / (2 * R * b.f);
    }
    const barrier here = barrier_at(U, R);
    const double nudge = 1e-6 * R;
    const double V_slope = here.f * (barrier_at(U, R + nudge).V - here.V) / nudge;
    const double complex ratio = csqrt(1 - here.V / (omega * omega)), p = omega * ratio;
    return (solution){cexp(I * phase) / csqrt(ratio), I * p + V_slope / (4 * p * p)};
}

/* dy/dR */
static inline double complex slope(barrier b, double complex omega, double complex y) {
    return (b.V - omega * omega - y * y) * b.inverse_f;
}

/* Starts from WKB where that is good to a few parts in 10^7, and integrates inwards. */
static solution solve(const hw_outgoing *wave, const potential *U, double complex omega) {
    if (!(x_of(wave) < 0.99 && wave->radius > 0 && cabs(omega) > 0))
        return (solution){NAN, NAN};
    const double order =
        wave->l + (wave->dimensions - 3) / 2.0; /* of flat space's Hankel function */
    const double size = cabs(omega);
    double R = fmax(wave->radius, (40 + 12 * order) / size);
    const solution far = far_solution(U, omega, R);
    barrier here = barrier_at(U, R);
    double complex y = far.y, growth = 0;
    while (R > wave->radius) {
        const double next = fmax(wave->radius, R - here.f / (size + 24 * order / R)), h = next - R;
        const barrier middle = barrier_at(U, R + h / 2), end = barrier_at(U, next);
        const double complex k1 = slope(here, omega, y), k2 = slope(middle, omega, y + h / 2 * k1);
        const double complex k3 = slope(middle, omega, y + h / 2 * k2), u = y - I * omega;
        growth += h / 6 *
                  (u * here.inverse_f + (4 * u + h * (k1 + k2)) * middle.inverse_f +
                   (u + h * k3) * end.inverse_f);
        y += h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(end, omega, y + h * k3));
        here = end;
        R = next;
    }
    return (solution){far.Phi * cexp(growth), y};
}

double complex hw_outgoing_master_response(double complex frequency, const void *context) {
    const hw_outgoing *wave = context;
    const potential U = potential_of(wave);
    return 1 / solve(wave, &U, frequency / wave->clock).Phi;
}

/* Omega' is proportional to the gauge-invariant F_uu, and so to f d_u (d_u (P Phi) / f) / P, with
 * P = R^(D2/2) H and d_u = (d_t - ') / 2. For short waves that is d_t^2 Phi. */
double complex hw_outgoing_weyl_response(double complex frequency, const void *context) {
    const hw_outgoing *wave = context;
    const double complex omega = frequency / wave->clock;
    const double D2 = wave->dimensions - 2, R = wave->radius, x = x_of(wave), f = 1 - x;
    const double df_dR = (D2 - 1) * x / R;
    /* P is the sum of two powers of R, of which the second has this share. */
    const double share = 1 - H_of(wave, 0) / H_of(wave, x), a = D2 / 2, b = 1 - D2 / 2;
    const double P1 = f * ((1 - share) * a + share * b) / R; /* P' / P */
    const double P2 =
        f * f * ((1 - share) * a * (a - 1) + share * b * (b - 1)) / (R * R) + df_dR * P1;

    const potential U = potential_of(wave);
    const solution on_sphere = solve(wave, &U, omega);
    const double complex y = on_sphere.y, d_t = -I * omega;
    const double complex first = y + P1; /* (P Phi)' / (P Phi) */
    const double complex second = barrier_at(&U, R).V - omega * omega + 2 * y * P1 + P2;
    const double complex F_uu = (d_t * d_t - 2 * d_t * first + second + df_dR * (d_t - first)) / 4;
    return d_t * d_t / (F_uu * on_sphere.Phi);
}

/* Without holes there is no near field to continue. */
static void propagate(hw_signal *signal, const hw_outgoing *wave, int degree,
                      hw_response *response) {
    hw_signal_respond(signal, wave->mu > 0 ? (int)fmin(degree, HW_MAX_PAST_DEGREE) : 0,
                      quiet_share * wave->radius, response, wave);
}

void hw_propagate_master_rate(hw_signal *rate, const hw_outgoing *wave) {
    propagate(rate, wave, wave->l - 1, hw_outgoing_master_response);
}

void hw_propagate_news(hw_signal *news, const hw_outgoing *wave) {
    propagate(news, wave, wave->uniform ? wave->l + 1 : 2, hw_outgoing_weyl_response);
}

void hw_propagate_omega(hw_signal *omega, const hw_outgoing *wave) {
    propagate(omega, wave, wave->uniform ? wave->l : 1, hw_outgoing_weyl_response);
}
