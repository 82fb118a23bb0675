/* The momentum and the frequency are (A2) and (A1) of Ramos-Buades, Husa & Pratten,
 * arXiv:1810.00036, with the corrections that NRPyPN's manual makes to them. They are rewritten in
 * the masses a and b of a hole and of the other, and nu = a b. Each series is in v = r^(-1/2). */
#include "initial_data/post_newtonian.h"

#include "base/box.h"
#include "base/point.h"

/* Closer than this, the last terms of the series are as large as 1% of the first. */
static const double CLOSEST = 7;

/* An orbit is about to plunge once dL/dr has fallen to this share of Newton's. */
static const double PLUNGING = 0.3;

/* About that at which a common horizon forms. */
static const double MERGING_FREQUENCY = 0.15;

enum { TERMS = 8 };

static double sum_of(const double terms[TERMS], double v) {
    double sum = 0;
    for (int k = TERMS - 1; k >= 0; k--)
        sum = sum * v + terms[k];
    return sum;
}

/* The spins' quadrupole, which is alike in the momentum and the frequency. */
static double quadrupole_term(const hw_binary_holes *p) {
    double S[3];
    for (int i = 0; i < 3; i++)
        S[i] = p->mass[0] * p->spin[0][i] + p->mass[1] * p->spin[1][i];
    return 0.75 * (S[1] * S[1] + S[2] * S[2] - 2 * S[0] * S[0]);
}

/* Those of one hole's spin s, and half of what it does with the other's, o. */
static void add_spin_terms(double a, double b, const double s[3], const double o[3],
                           double *terms) {
    const double nu = a * b, aa = a * a, bb = b * b, x = s[0], y = s[1], z = s[2];
    terms[3] -= 0.75 * a * (4 * a + 3 * b) * z;
    terms[5] -= a * (72 * aa * a + 116 * aa * b + 60 * a * bb + 13 * bb * b) * z / 16;
    terms[6] += aa *
                ((472 * bb - 640 * aa) * x * x - (512 * bb + 640 * nu + 64 * aa) * y * y +
                 (512 * aa + 224 * nu - 108 * bb) * z * z) /
                128;
    terms[6] +=
        nu *
        ((192 + 176 * nu) * x * o[0] - (864 + 128 * nu) * y * o[1] + (480 + 104 * nu) * z * o[2]) /
        256;
    terms[7] -=
        a * z *
        (aa * a * (348 * aa + 670 * nu + 252 * bb) + bb * b * (103 * bb + 145 * nu - 27 * aa)) / 32;
    terms[7] += 0.625 * aa * a * (4 * a + b) * (4 * x * x - y * y - z * z) * z;
    terms[7] += 3.75 * a * nu *
                (((2 * a + 3 * b) * x * x - (a + 2 * b) * y * y - z * z) * o[2] +
                 ((2 * a + b) * x * o[0] + b * y * o[1]) * z);
}

static double tangential_momentum(const hw_binary_holes *p, double r) {
    const double nu = p->mass[0] * p->mass[1];
    double terms[TERMS] = {1,
                           0,
                           2,
                           0,
                           (42 - 43 * nu) / 16 + quadrupole_term(p),
                           0,
                           (480 + (163 * M_PI * M_PI - 4556) * nu + 104 * nu * nu) / 128};
    for (int i = 0; i < 2; i++)
        add_spin_terms(p->mass[i], p->mass[1 - i], p->spin[i], p->spin[1 - i], terms);
    return nu / sqrt(r) * sum_of(terms, 1 / sqrt(r));
}

/* Up to v^5, which is all that the rate of the inspiral needs. */
static double frequency(const hw_binary_holes *p, double r) {
    const double nu = p->mass[0] * p->mass[1];
    double terms[TERMS] = {1, 0, (nu - 3) / 2, 0,
                           (24 + 7 * nu + 6 * nu * nu) / 16 + quadrupole_term(p)};
    for (int i = 0; i < 2; i++) {
        const double a = p->mass[i], b = 1 - a, z = p->spin[i][2];
        terms[3] -= a * (4 * a + 3 * b) * z / 4;
        terms[5] += 3 * a * (a * a * (16 * a + 30 * b) + b * b * (34 * a + 13 * b)) * z / 16;
    }
    return pow(r, -1.5) * sum_of(terms, 1 / sqrt(r));
}

/* The spins along the orbit's axis, as the series in the frequency have them. */
typedef struct {
    double nu, S, Sigma, skew, S0;
} aligned;

static aligned aligned_of(const hw_binary_holes *p) {
    const double *m = p->mass, first = m[0] * p->spin[0][2], second = m[1] * p->spin[1][2];
    return (aligned){.nu = m[0] * m[1],
                     .S = m[0] * m[0] * p->spin[0][2] + m[1] * m[1] * p->spin[1][2],
                     .Sigma = second - first,
                     .skew = (m[0] - m[1]) * (second - first),
                     .S0 = first + second};
}

typedef struct {
    double terms[TERMS];
} series;

/* The waves' power over the quadrupole formula's, to 3.5 post-Newtonian orders without spin and 2.5
 * with it. Here v is the cube root of the frequency. */
static series power_series(const hw_binary_holes *p, double v) {
    const aligned a = aligned_of(p);
    const double nu = a.nu, S = a.S, skew = a.skew, euler = 0.5772156649015329, pi2 = M_PI * M_PI;
    return (series){
        {1, 0, -1247.0 / 336 - 35.0 / 12 * nu, 4 * M_PI - 4 * S - 1.25 * skew,
         -44711.0 / 9072 + 9271.0 / 504 * nu + 65.0 / 18 * nu * nu + 8 * S * (S + skew) +
             (33.0 / 16 - 8 * nu) * a.Sigma * a.Sigma,
         -(8191.0 / 672 + 583.0 / 24 * nu) * M_PI + (272.0 / 9 * nu - 4.5) * S +
             (10.75 * nu - 13.0 / 16) * skew,
         6643739519.0 / 69854400 + 16 * pi2 / 3 - 1712.0 / 105 * (euler + log(4 * v)) +
             nu * (41 * pi2 / 48 - 134543.0 / 7776 - nu * (94403.0 / 3024 + 775.0 / 324 * nu)),
         (-16285.0 / 504 + nu * (214745.0 / 1728 + 193385.0 / 3024 * nu)) * M_PI}};
}

static double power(const hw_binary_holes *p, double v) {
    const double nu = p->mass[0] * p->mass[1];
    return 6.4 * nu * nu * pow(v, 10) * sum_of(power_series(p, v).terms, v);
}

/* The binding energy over Newton's, to the same orders. */
static series energy_series(const hw_binary_holes *p) {
    const aligned a = aligned_of(p);
    const double nu = a.nu;
    return (series){{1, 0, -(9 + nu) / 12, 14.0 / 3 * a.S + 2 * a.skew,
                     -(81 - 57 * nu + nu * nu) / 24 - a.S0 * a.S0,
                     (11 - 61.0 / 9 * nu) * a.S + (3 - 10.0 / 3 * nu) * a.skew,
                     -675.0 / 64 + nu * (34445.0 / 576 - 205.0 / 96 * M_PI * M_PI -
                                         nu * (155.0 / 96 + 35.0 / 5184 * nu))}};
}

static double angular_momentum_slope(const hw_binary_holes *p, double r) {
    const double inner = 0.999 * r, outer = 1.001 * r;
    return (outer * tangential_momentum(p, outer) - inner * tangential_momentum(p, inner)) /
           (outer - inner);
}

static bool plunges(const hw_binary_holes *p, double r) {
    return angular_momentum_slope(p, r) < PLUNGING * p->mass[0] * p->mass[1] / (2 * sqrt(r));
}

/* -dr/dt. From one circular orbit to the next, dE = frequency dL. */
static double closing_speed(const hw_binary_holes *p, double r) {
    const double omega = frequency(p, r);
    return power(p, cbrt(omega)) / (omega * angular_momentum_slope(p, r));
}

/* p_r over dr/dt, from the Hamiltonian without spin, to second order. */
static double radial_inertia(const hw_binary_holes *p, double r) {
    const double nu = p->mass[0] * p->mass[1], u = 1 / r,
                 w = pow(tangential_momentum(p, r) / nu, 2);
    return nu / (1 + (3 * nu - 1) * w / 2 - (3 + 2 * nu) * u +
                 3 * (1 - 5 * nu + 5 * nu * nu) * w * w / 8 +
                 (5 - 20 * nu - 4 * nu * nu) * w * u / 2 + (5 + 11 * nu) * u * u);
}

/* Holes that are closer than the last orbit that the series describe get its radial momentum. */
hw_orbit hw_circular_orbit(const hw_binary_holes *pair, double separation) {
    double r = fmax(separation, CLOSEST - 1);
    while (plunges(pair, r))
        r *= 1.01;
    return (hw_orbit){.tangential = tangential_momentum(pair, separation),
                      .radial = radial_inertia(pair, r) * closing_speed(pair, r),
                      .frequency = frequency(pair, separation),
                      .trusted = r == separation && separation >= CLOSEST};
}

hw_binary hw_binary_of(const hw_body bodies[2]) {
    const double mu = bodies[0].mu + bodies[1].mu;
    const double distance = hw_distance(bodies[0].position, bodies[1].position);
    hw_binary pair = {.holes.mass = {bodies[0].mu / mu, bodies[1].mu / mu}, .unit = mu / 2};
    pair.separation = distance / pair.unit;
    double *x = pair.outwards, *y = pair.forwards, z[3];
    HW_FOR_AXES(axis) {
        x[axis] = (bodies[0].position[axis] - bodies[1].position[axis]) / distance;
        y[axis] = (pair.holes.mass[1] * hw_body_energy(&bodies[0]) * bodies[0].velocity[axis] -
                   pair.holes.mass[0] * hw_body_energy(&bodies[1]) * bodies[1].velocity[axis]) /
                  mu;
    }
    pair.radial = -hw_dot(x, y, 3);
    HW_FOR_AXES(axis)
        y[axis] += pair.radial * x[axis];
    pair.tangential = hw_length(y);
    HW_FOR_AXES(axis)
        y[axis] = pair.tangential > 0 ? y[axis] / pair.tangential : 0;
    hw_cross(x, y, z);
    for (int i = 0; i < 2; i++)
        HW_FOR_AXES(axis)
            pair.holes.spin[i][axis] =
                hw_dot(bodies[i].angular_momentum, (double *[]){x, y, z}[axis], 3) /
                pow(bodies[i].mu / 2, 2);
    return pair;
}

/* Newton's orbit with this angular momentum is the wider, so the search goes inwards from it. */
double hw_mean_frequency(const hw_binary *pair) {
    const hw_binary_holes *p = &pair->holes;
    const double L = pair->separation * pair->tangential;
    double r = pow(L / (p->mass[0] * p->mass[1]), 2);
    for (int i = 0; i < 30; i++) {
        if (!(r > CLOSEST - 2) || plunges(p, r))
            return NAN;
        r -= (r * tangential_momentum(p, r) - L) / fmax(angular_momentum_slope(p, r), L / (3 * r));
    }
    return frequency(p, r);
}

/* The power over dE/dv, as one series ("Taylor T4"). A series that is cut off can fall to 0 where
 * the holes plunge, so it is kept above a half. */
double hw_chirp_rate(const hw_binary_holes *pair, double frequency) {
    const double v = cbrt(frequency);
    const series energy = energy_series(pair);
    series rate = power_series(pair, v);
    for (int k = 0; k < TERMS; k++)
        for (int j = 1; j <= k; j++)
            rate.terms[k] -= (1 + j / 2.0) * energy.terms[j] * rate.terms[k - j];
    return 256.0 / 5 * pair->mass[0] * pair->mass[1] * fmax(sum_of(rate.terms, v), 0.5);
}

double hw_time_to_merger(const hw_binary_holes *pair, double frequency) {
    enum { STEPS = 64 };
    const double last = pow(MERGING_FREQUENCY, -8.0 / 3);
    const double step = (pow(frequency, -8.0 / 3) - last) / STEPS;
    double time = 0;
    for (int i = 0; i < STEPS; i++)
        time += step / hw_chirp_rate(pair, pow(last + (i + 0.5) * step, -3.0 / 8));
    return time;
}

/* For a test mass this is Kerr's, to the order that it has. */
double hw_orbit_stability(const hw_binary_holes *pair, double frequency) {
    const aligned a = aligned_of(pair);
    const double nu = a.nu;
    const double terms[TERMS] = {1,
                                 0,
                                 -6,
                                 14 * a.S + 6 * a.skew,
                                 14 * nu - 3 * a.S0 * a.S0,
                                 -(22 + 32 * nu) * a.S - (18 + 15 * nu) * a.skew,
                                 nu * (198.5 - 123.0 / 16 * M_PI * M_PI - 14 * nu)};
    return sum_of(terms, cbrt(frequency));
}

/* More angular momentum raises the frequency at once, by Omega / L. It lowers the mean, which is
 * that of a wider circle. A radial speed then changes the frequency as a move of that circle does.
 */
hw_orbit hw_excess_momenta(const hw_binary *pair, double offset, double rate) {
    const hw_binary_holes *p = &pair->holes;
    const double r = pair->separation, omega = frequency(p, r);
    const double L_slope = angular_momentum_slope(p, r);
    const double omega_slope = (frequency(p, 1.001 * r) - frequency(p, 0.999 * r)) / (0.002 * r);
    const double per_L = 1 / (r * tangential_momentum(p, r)) - omega_slope / (omega * L_slope);
    return (hw_orbit){.tangential = offset / (per_L * r),
                      .radial = radial_inertia(p, r) * rate / (per_L * L_slope)};
}
