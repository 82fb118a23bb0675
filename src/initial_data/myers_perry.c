#include "initial_data/myers_perry.h"

#include "base/box.h"
#include "base/point.h"
#include "physics/tangherlini.h"

#include <stddef.h>

/* In ln r. The Runge-Kutta method then errs by less than rounding does. */
static const double LONGEST_STEP = 4e-4;

static const double NEGLIGIBLE = 1e-14;

bool hw_has_horizon(int D, double mu, double a) {
    return D == 4 ? fabs(a) < mu / 2 : D > 5 || a * a < mu;
}

/* The outer root of Delta, for mu = 1. */
static double horizon_R(int D, double a) {
    double inside = D == 4 ? 0.5 : 0, outside = 1;
    for (int i = 0; i < 200; i++) {
        const double R = (inside + outside) / 2;
        *(R * R + a * a < pow(R, 5 - D) ? &inside : &outside) = R;
    }
    return outside;
}

/* R'' = (dDelta/dR) / 2, for mu = 1 and with a prime for d/d(ln r). */
static double acceleration(int D, double R) {
    return R + 0.5 * (D - 5) * pow(R, 4 - D);
}

static void advance(int D, double span, double *R, double *slope) {
    const int steps = (int)ceil(span / LONGEST_STEP);
    const double h = span / steps;
    for (int i = 0; i < steps; i++) {
        const double first = acceleration(D, *R);
        const double middle = acceleration(D, *R + h / 2 * *slope + h * h / 8 * first);
        const double last = acceleration(D, *R + h * *slope + h * h / 2 * middle);
        *R += h * *slope + h * h / 6 * (first + 2 * middle);
        *slope += h / 6 * (first + 4 * middle + last);
    }
}

/* The series, and its derivative, by Clenshaw's recurrence. */
static double sum_series(const hw_radial_profile *profile, double w, double *derivative) {
    const double x = 2 * w - 1, *terms = profile->terms;
    double b[2] = {0}, db[2] = {0};
    for (int k = profile->count - 1; k > 0; k--) {
        const double next = terms[k] + 2 * x * b[0] - b[1], d_next = 2 * (b[0] + x * db[0]) - db[1];
        b[1] = b[0], db[1] = db[0];
        b[0] = next, db[0] = d_next;
    }
    *derivative = 2 * (b[0] + x * db[0] - db[1]);
    return terms[0] + x * b[0] - b[1];
}

hw_radial_profile hw_radial_profile_of(int D, double mu, double a) {
    const double unit = hw_horizon_radius(D, mu);
    hw_radial_profile profile = {.count = HW_PROFILE_TERMS};
    double R = horizon_R(D, a / unit), slope = 0, reached = 0;
    profile.horizon_R = unit * R;
    for (int node = 0; node < HW_PROFILE_TERMS; node++) {
        const double angle = M_PI * (node + 0.5) / HW_PROFILE_TERMS, w = pow(cos(angle / 2), 2);
        advance(D, -log(w) - reached, &R, &slope);
        reached = -log(w);
        for (int k = 0; k < HW_PROFILE_TERMS; k++)
            profile.terms[k] += (k > 0 ? 2 : 1) * unit * R * w * cos(k * angle) / HW_PROFILE_TERMS;
    }
    while (fabs(profile.terms[profile.count - 1]) < NEGLIGIBLE * profile.terms[0])
        profile.count--;
    profile.horizon = sum_series(&profile, 0, &slope); /* since R / r tends to 1 */
    return profile;
}

static double power(double base, int exponent) {
    double result = 1;
    for (int i = 0; i < exponent; i++)
        result *= base;
    return result;
}

/* R, and the signed root of Delta. */
static double radius_at(int D, double mu, const hw_radial_profile *profile, double r,
                        double *root) {
    if (!profile) {
        const double m = mu / (4 * power(r, D - 3)), R = r * pow(1 + m, 2.0 / (D - 3));
        *root = R * (1 - m) / (1 + m);
        return R;
    }
    const double w = fmin(r / profile->horizon, profile->horizon / r);
    double derivative;
    const double R = sum_series(profile, w, &derivative) / w;
    *root = r > profile->horizon ? R - derivative : derivative - R;
    return R;
}

/* Here u and omega hold a and 1 / a in them, so that all is regular without the spin. */
void hw_myers_perry(int D, double mu, const double spin[3], const hw_radial_profile *profile,
                    const double x[3], bool derivatives, hw_stationary *s) {
    const double r2 = hw_dot(x, x, 3), a2 = hw_dot(spin, spin, 3), along = hw_dot(spin, x, 3);
    double root, u[3];
    const double R = radius_at(D, mu, a2 > 0 ? profile : NULL, sqrt(r2), &root);
    const double m = mu * R / power(R, D - 4), a2_cos2 = along * along / r2, a2_sin2 = a2 - a2_cos2;
    const double Sigma = R * R + a2_cos2, B = Sigma * (R * R + a2) + m * a2_sin2;
    const double p = (1 + m / Sigma) / (r2 * r2), omega = m / B, per_root = sqrt(Sigma / B);
    hw_cross(spin, x, u);
    s->ww = R * R / r2;
    s->lapse = root * per_root;
    HW_FOR_AXES(i) {
        s->shift[i] = -omega * u[i];
        HW_FOR_AXES(j)
            s->metric[i][j] = (i == j ? Sigma / r2 : 0) + p * (u[i] * u[j]);
    }
    if (!derivatives)
        return;

    const double m_R = (5 - D) * m / R, Delta_R = 2 * R - m_R;
    const double B_R = 4 * R * (R * R + a2) - Delta_R * a2_sin2;
    double twist[3]; /* d omega / alpha, with the root cancelled */
    HW_FOR_AXES(k) {
        const double d_ln_r = x[k] / r2, dR = root * d_ln_r;
        const double d_a2_cos2 = 2 * (along * spin[k] / r2 - a2_cos2 * d_ln_r);
        const double dSigma = 2 * R * dR + d_a2_cos2, dB = B_R * dR + root * root * d_a2_cos2;
        const double dp = (m_R * dR - m * dSigma / Sigma) / (Sigma * r2 * r2) - 4 * p * d_ln_r;
        double unit[3] = {0}, du[3];
        unit[k] = 1;
        hw_cross(spin, unit, du);
        twist[k] = ((m_R * B - m * B_R) * d_ln_r - m * root * d_a2_cos2) / (B * B * per_root);
        s->d_ww[k] = 2 * s->ww * (root / R - 1) * d_ln_r;
        s->d_lapse[k] = per_root / 2 * (Delta_R * d_ln_r + root * (dSigma / Sigma - dB / B));
        HW_FOR_AXES(i) {
            s->d_shift[k][i] = -s->lapse * twist[k] * u[i] - omega * du[i];
            HW_FOR_AXES(j)
                s->d_metric[k][i][j] = (i == j ? (dSigma - 2 * Sigma * d_ln_r) / r2 : 0) +
                                       dp * (u[i] * u[j]) + p * (du[i] * u[j] + u[i] * du[j]);
        }
    }
    HW_FOR_AXES(i)
        HW_FOR_AXES(j)
            s->curvature[i][j] = -B / (2 * Sigma * r2) * (u[i] * twist[j] + u[j] * twist[i]);
}
