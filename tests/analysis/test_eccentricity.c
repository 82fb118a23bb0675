/* The orbits follow Hamilton's equations in ADM's gauge, to third post-Newtonian order, with a drag
 * that takes away the waves' power. Their eccentricity is found with the drag switched off. */
#include "analysis/eccentricity.h"
#include "base/memory.h"
#include "support/testing.h"

/* The momenta are per unit of the reduced mass. */
enum { R, PHI, P_R, L, VARIABLES };

typedef struct {
    double nu, y[VARIABLES];
} orbit;

static double complex hamiltonian(double nu, const double complex y[VARIABLES]) {
    const double complex u = 1 / y[R], n = y[P_R] * y[P_R], p = n + y[L] * y[L] * u * u;
    const double nu2 = nu * nu, nu3 = nu2 * nu, pi2 = M_PI * M_PI;
    const double complex first =
        (3 * nu - 1) * p * p / 8 - ((3 + nu) * p + nu * n) * u / 2 + u * u / 2;
    const double complex second =
        (1 - 5 * nu + 5 * nu2) * p * p * p / 16 +
        ((5 - 20 * nu - 3 * nu2) * p * p - 2 * nu2 * n * p - 3 * nu2 * n * n) * u / 8 +
        ((5 + 8 * nu) * p + 3 * nu * n) * u * u / 2 - (1 + 3 * nu) * u * u * u / 4;
    const double complex third[] = {
        (-5 + 35 * nu - 70 * nu2 + 35 * nu3) * p * p * p * p / 128,
        ((-7 + 42 * nu - 53 * nu2 - 5 * nu3) * p * p * p + (2 - 3 * nu) * nu2 * n * p * p +
         3 * (1 - nu) * nu2 * n * n * p - 5 * nu3 * n * n * n) /
            16,
        (-27 + 136 * nu + 109 * nu2) * p * p / 16 + (17 + 30 * nu) * nu * n * p / 16 +
            (5 + 43 * nu) * nu * n * n / 12,
        (-25.0 / 8 + (pi2 / 64 - 335.0 / 48) * nu - 23 * nu2 / 8) * p -
            (85.0 / 16 + 3 * pi2 / 64 + 7 * nu / 4) * nu * n,
        1.0 / 8 + (109.0 / 12 - 21 * pi2 / 32) * nu};
    return p / 2 - u + first + second + third[0] +
           u * (third[1] + u * (third[2] + u * (third[3] + u * third[4])));
}

static double derivative(const orbit *o, int variable) {
    double complex y[VARIABLES] = {o->y[R], o->y[PHI], o->y[P_R], o->y[L]};
    y[variable] += 1e-20 * I;
    return cimag(hamiltonian(o->nu, y)) / 1e-20;
}

/* The power is of lower order than the program's. */
static void rates_of(const orbit *o, bool drag, double rates[VARIABLES]) {
    const double omega = derivative(o, L), v = cbrt(omega);
    const double power = 6.4 * o->nu * pow(v, 10) *
                         (1 - (1247.0 / 336 + 35.0 / 12 * o->nu) * v * v + 4 * M_PI * omega);
    const double friction = drag ? power / (omega * o->y[L]) : 0;
    rates[R] = derivative(o, P_R);
    rates[PHI] = omega;
    rates[P_R] = -derivative(o, R) - friction * o->y[P_R];
    rates[L] = -friction * o->y[L];
}

static const double step = 1.5;

static void advance(orbit *o, bool drag) {
    static const double nodes[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
    const orbit start = *o;
    double rates[VARIABLES] = {0};
    for (int stage = 0; stage < 4; stage++) {
        orbit trial = start;
        for (int i = 0; i < VARIABLES; i++)
            trial.y[i] += nodes[stage] * step * rates[i];
        rates_of(&trial, drag, rates);
        for (int i = 0; i < VARIABLES; i++)
            o->y[i] += weights[stage] * step * rates[i] / 6;
    }
}

static orbit circle(double nu, double r) {
    orbit o = {nu, {[R] = r, [L] = sqrt(r)}};
    for (int i = 0; i < 100; i++)
        o.y[L] += derivative(&o, R) * r * r * r / (2 * o.y[L]);
    return o;
}

/* It starts far out with Peters' radial speed, and arrives with less than this eccentricity. */
static const double left_over = 5e-5;

static orbit inspiral(double nu, double r) {
    orbit o = circle(nu, 22);
    o.y[P_R] = -12.8 * nu / pow(o.y[R], 3);
    while (o.y[R] > r)
        advance(&o, true);
    o.y[PHI] = 0;
    return o;
}

/* Of an orbit that has these momenta beyond those of the inspiral. */
static double true_eccentricity(const orbit *kicked, const orbit *smooth) {
    orbit o = circle(kicked->nu, kicked->y[R]);
    o.y[L] += kicked->y[L] - smooth->y[L];
    o.y[P_R] += kicked->y[P_R] - smooth->y[P_R];
    double least = INFINITY, most = 0;
    for (int i = 0; i < 1000; i++) {
        least = fmin(least, derivative(&o, L));
        most = fmax(most, derivative(&o, L));
        advance(&o, false);
    }
    return (most - least) / (2 * (most + least));
}

/* The pair has a total mass of `unit`, and a plane that is tilted. */
static const double unit = 3, across[3] = {0, 0.6, -0.8};

static hw_binary pair_of(const orbit *o) {
    const double heavier = (1 + sqrt(1 - 4 * o->nu)) / 2, mass[2] = {heavier, 1 - heavier};
    hw_body bodies[2] = {{.position = {unit * o->y[R]}}};
    for (int i = 0; i < 2; i++) {
        const double p_r = o->nu * o->y[P_R], p_t = o->nu * o->y[L] / o->y[R];
        const double energy = (i ? -1 : 1) * hypot(mass[i], hypot(p_r, p_t));
        bodies[i].mu = 2 * unit * mass[i];
        for (int axis = 0; axis < 3; axis++)
            bodies[i].velocity[axis] = (axis == 0 ? p_r : p_t * across[axis]) / energy;
    }
    return hw_binary_of(bodies);
}

static hw_turning by_punctures(const hw_binary *pair, orbit o, double end) {
    hw_series paths = {.columns = 13};
    for (int i = 0; i * step < end && o.y[R] > 4; i++) {
        double *row = hw_series_append(&paths, unit * i * step);
        for (int axis = 0; axis < 3; axis++)
            row[1 + axis] =
                unit * o.y[R] * (axis == 0 ? cos(o.y[PHI]) : sin(o.y[PHI]) * across[axis]);
        advance(&o, true);
    }
    const hw_turning turning = hw_turning_of_paths(pair, &paths);
    hw_series_destroy(&paths);
    return turning;
}

/* Psi4 is the fourth derivative of the quadrupole. It reaches a sphere late, and with noise. */
static hw_turning by_waves(const hw_binary *pair, orbit o, double end) {
    enum { DELAY = 30 };
    double complex *mode = HW_NEW(double complex, (size_t)(end / step) + DELAY + 5);
    int rows = DELAY + 2;
    for (; (rows - DELAY - 2) * step < end && o.y[R] > 4; rows++) {
        mode[rows] = o.y[R] * o.y[R] * cexp(-2 * I * o.y[PHI]);
        advance(&o, true);
    }
    rows -= 4;
    for (int i = 0; i < rows; i++) {
        mode[i] += -4 * mode[i + 1] + 6 * mode[i + 2] - 4 * mode[i + 3] + mode[i + 4];
        mode[i] += 0.03 * cabs(mode[i]) * cos(0.8 * i * step);
    }
    const hw_turning turning =
        hw_turning_of_mode(pair, mode, rows, unit * step, DELAY * unit * step);
    free(mode);
    return turning;
}

static hw_eccentricity measure(orbit o, double end, bool waves) {
    const hw_binary pair = pair_of(&o);
    const hw_turning turning = (waves ? by_waves : by_punctures)(&pair, o, end);
    const hw_eccentricity found = hw_eccentricity_of(&pair, &turning);
    free(turning.angles);
    return found;
}

static const struct {
    double nu, separation, end;
} pairs[] = {{0.25, 8.5, 1e4},   {0.25, 10, 1e4}, {0.25, 12, 550},
             {2.0 / 9, 11, 1e4}, {0.1, 10, 1e4},  {0.16, 15, 1e4}};

/* A share of the angular momentum, and a radial momentum. */
static const double kicks[][2] = {{0, 0},         {0.001, 0},      {0, 0.002}, {-0.002, -0.001},
                                  {0.003, 0.004}, {0.004, -0.008}, {0.015, 0}};

static orbit kicked(orbit o, const double kick[2]) {
    o.y[L] *= 1 + kick[0];
    o.y[P_R] += kick[1];
    return o;
}

/* What a wide pair's punctures may leave of its eccentricity, and its waves, whose swing theory
 * gives only to a further tenth. */
static const double shares[] = {0.1, 0.2};

START_TEST(the_error_covers_the_true_eccentricity) {
    const orbit smooth = inspiral(pairs[_i / 2].nu, pairs[_i / 2].separation);
    for (int k = 0; k < HW_LENGTH(kicks); k++) {
        const orbit o = kicked(smooth, kicks[k]);
        const hw_eccentricity found = measure(o, pairs[_i / 2].end, _i % 2);
        const double truth = true_eccentricity(&o, &smooth);
        ck_assert_int_eq(found.verdict, HW_ORBIT_MEASURED);
        ck_assert_double_eq_tol(cabs(found.vector), truth, found.error + left_over);
        ck_assert_double_lt(found.error,
                            pairs[_i / 2].separation > 10 ? 1e-3 + shares[_i % 2] * truth : 0.02);
    }
}

static orbit corrected(orbit o, double end, bool waves) {
    const hw_binary pair = pair_of(&o);
    const hw_eccentricity found = measure(o, end, waves);
    ck_assert_int_eq(found.verdict, HW_ORBIT_MEASURED);
    double change[3];
    hw_circularising_momentum(&pair, &found, change);
    o.y[P_R] += change[0] / (unit * o.nu);
    o.y[L] += o.y[R] * (change[1] * across[1] + change[2] * across[2]) / (unit * o.nu);
    return o;
}

START_TEST(one_correction_leaves_little_or_what_a_close_pair_hides) {
    const orbit smooth = inspiral(pairs[_i / 2].nu, pairs[_i / 2].separation);
    for (int k = 1; k < HW_LENGTH(kicks); k++) {
        const orbit before = kicked(smooth, kicks[k]),
                    after = corrected(before, pairs[_i / 2].end, _i % 2);
        const double hidden =
            pairs[_i / 2].separation > 10 ? 0 : measure(before, pairs[_i / 2].end, _i % 2).error;
        ck_assert_double_lt(true_eccentricity(&after, &smooth),
                            shares[_i % 2] * true_eccentricity(&before, &smooth) + hidden);
    }
}

START_TEST(other_orbits_give_no_number) {
    const orbit smooth = inspiral(0.25, 12);
    const hw_eccentricity early = measure(smooth, 300, false);
    ck_assert_int_eq(early.verdict, HW_ORBIT_UNFINISHED);
    ck_assert_int_eq(measure(smooth, early.last / unit, false).verdict, HW_ORBIT_MEASURED);
    ck_assert_int_eq(measure(smooth, 0.85 * early.last / unit, false).verdict, HW_ORBIT_UNFINISHED);
    ck_assert_int_eq(measure(smooth, 0, false).verdict, HW_ORBIT_UNFINISHED);
    ck_assert_int_eq(measure(inspiral(0.25, 6.5), 1e4, false).verdict, HW_ORBIT_PLUNGES);
    ck_assert_int_eq(measure(kicked(smooth, (double[]){0.1, 0}), 1e4, false).verdict,
                     HW_ORBIT_IRREGULAR);
    ck_assert_int_eq(measure(kicked(smooth, (double[]){0, -0.3}), 1e4, false).verdict, HW_NO_ORBIT);
}

/* Kerr's orbit of radius r has the frequency 1 / (r^(3/2) + a). */
START_TEST(a_test_mass_has_kerrs_radial_frequency) {
    const double a = -0.8, r = 100;
    const hw_binary_holes holes = {.mass = {1, 0}, .spin = {{0, 0, a}}};
    ck_assert_double_eq_tol(hw_orbit_stability(&holes, 1 / (pow(r, 1.5) + a)),
                            1 - 6 / r + 8 * a / pow(r, 1.5) - 3 * a * a / (r * r), 8 / pow(r, 3));
}

/* The Einstein Toolkit's run of GW150914, in the test data of mayawaves, has a common horizon at
 * t = 903. Peters' time is 790. */
START_TEST(gw150914_merges_when_the_einstein_toolkits_does) {
    const hw_binary pair = {{{36.0 / 65, 29.0 / 65}, {{0, 0, 0.31}, {0, 0, -0.46}}},
                            .separation = 10,
                            .tangential = 0.0953015};
    ck_assert_double_eq_tol(hw_time_to_merger(&pair.holes, hw_mean_frequency(&pair)), 903, 50);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_error_covers_the_true_eccentricity, 0, 2 * HW_LENGTH(pairs));
    tcase_add_loop_test(tests, one_correction_leaves_little_or_what_a_close_pair_hides, 0,
                        2 * HW_LENGTH(pairs));
    tcase_add_test(tests, other_orbits_give_no_number);
    tcase_add_test(tests, a_test_mass_has_kerrs_radial_frequency);
    tcase_add_test(tests, gw150914_merges_when_the_einstein_toolkits_does);
}
