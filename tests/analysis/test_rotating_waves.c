/* Waves whose pattern turns. With a = e_1 + i e_2, the real part of (a . n)^(m-2) a a exp(-i omega
 * t) turns from e_1 towards e_2, and so carries dJ = (m / omega) dE along e_1 x e_2. */
#include "analysis/analysis.h"
#include "base/memory.h"
#include "base/point.h"
#include "support/testing.h"
#include "waves/cartesian.h"

#include <string.h>

static const double radii[] = {20, 25, 30, 35}, step = 0.4, delay = 40;

static const struct {
    hw_symmetry symmetry;
    cartesian a;
    double axis[3];
} cases[] = {{{4, 3, false}, {1, I}, {0, 0, 1}},
             {{4, 3, false},
              {(2 + 3 * I) / 7, (3 - 6 * I) / 7, (6 + 2 * I) / 7},
              {6.0 / 7, 2.0 / 7, -3.0 / 7}},
             {{5, 3, false}, {1, I}, {0, 0, 1}},
             {{5, 3, true}, {1, -I}, {0, 0, -1}},
             {{6, 3, false}, {I, 1}, {0, 0, -1}},
             {{9, 3, false}, {1, I}, {0, 0, 1}}};

static hw_waves *silence(int i, double mu, double end) {
    hw_waves *waves = hw_waves_create(cases[i].symmetry, 8, HW_LENGTH(radii), radii, mu);
    for (int row = 0; row * step < end; row++)
        hw_series_append(&waves->omega, row * step);
    return waves;
}

static hw_analysis_options unknown_remnant(int max_multipole) {
    return (hw_analysis_options){.max_multipole = max_multipole,
                                 .merger_time = delay,
                                 .remnant.angular_momentum = {NAN, NAN, NAN},
                                 .adm_angular_momentum = {NAN, NAN, NAN}};
}

static void destroy(hw_analysis *analysis) {
    hw_waves *waves = (hw_waves *)analysis->waves;
    hw_analysis_destroy(analysis);
    hw_waves_destroy(waves);
}

/* Hankel's outgoing function of the order twice / 2. */
static double complex hankel(int twice, double x) {
    if (twice > 2)
        return (twice - 2) / x * hankel(twice - 2, x) - hankel(twice - 4, x);
    if (twice % 2 == 0)
        return jn(twice / 2, x) + I * yn(twice / 2, x);
    return sqrt(M_2_PI / x) * cexp(I * x) * (twice < 0 ? 1 : -I);
}

/* The exact quadrupole of flat space that synthetic.h describes, for one frequency. Far away its
 * size is r^(1 - D/2). */
static double complex near_and_far(int D, double omega, double r) {
    double complex G[3];
    for (int j = 0; j < 3; j++)
        G[j] = pow(-omega, j) * hankel(D - 3 + 2 * j, omega * r) / pow(r, (D - 3) / 2.0 + j);
    const double complex t = -I * omega;
    const double complex LL = (t * t * G[0] - 2 * t * r * G[1] + G[1] + r * r * G[2]) / 4;
    return (t * t * LL - t * (t * G[1] - r * G[2]) / 2 + G[2] / 2) /
           (pow(omega, 4) * sqrt(M_2_PI / omega));
}

enum { FREQUENCIES = 81 };
static const double spacing = 0.02;

static double frequency(int k) {
    return 0.1 + k * spacing;
}

static double spectrum(int k) {
    return exp(-0.5 * pow((frequency(k) - 0.9) / 0.14, 2));
}

/* The integral of spectrum^2 omega^power. */
static double moment(int power) {
    double sum = 0;
    for (int k = 0; k < FREQUENCIES; k++)
        sum += spacing * pow(spectrum(k), 2) * pow(frequency(k), power);
    return sum;
}

typedef enum { QUADRUPOLE, OCTUPOLE, CURRENT, TWISTED } pattern;
static const int pattern_m[] = {2, 3, 1, 1};

static void add_pattern(hw_waves *waves, int i, pattern kind, int row, int r, double complex A) {
    const double complex *a = cases[i].a;
    const double *k = cases[i].axis;
    for (int p = 0; p < waves->sphere->count; p++) {
        const double *n = waves->sphere->direction[p];
        const cartesian xi = {k[1] * n[2] - k[2] * n[1], k[2] * n[0] - k[0] * n[2],
                              k[0] * n[1] - k[1] * n[0]};
        const cartesian twisted = {xi[0], xi[1], xi[2], cases[i].symmetry.rotation ? n[2] : 0};
        if (kind == QUADRUPOLE || kind == OCTUPOLE)
            add_product(waves, row, r, p, kind == OCTUPOLE ? A * along(a, n) : A, a, a);
        else
            add_product(waves, row, r, p, kind == TWISTED ? A * along(a, n) : A,
                        kind == TWISTED ? xi : a, twisted);
    }
}

/* Only the quadrupole has its near field. */
static void add_packet(hw_waves *waves, int i, pattern kind, double size) {
    const int D = cases[i].symmetry.dimensions;
    for (int r = 0; r < waves->radius_count; r++) {
        double complex radial[FREQUENCIES];
        for (int k = 0; k < FREQUENCIES; k++)
            radial[k] = kind == QUADRUPOLE
                            ? near_and_far(D, frequency(k), radii[r])
                            : cexp(I * frequency(k) * radii[r]) * pow(radii[r], 1 - D / 2.0);
        for (int row = 0; row < waves->omega.rows; row++) {
            double complex A = 0;
            for (int k = 0; k < FREQUENCIES; k++)
                A += spacing * spectrum(k) * radial[k] *
                     cexp(-I * frequency(k) * (row * step - delay));
            add_pattern(waves, i, kind, row, r, size * A);
        }
    }
}

/* With s = |a . n|^2, the pattern's square is (2 - s)^2 - s^2 / (D-2). */
static double quadrupole_energy(int D) {
    const double mean_s = 2.0 / (D - 1), mean_s2 = 8.0 / (D * D - 1);
    return hw_sphere_area(D - 2) * (4 - 4 * mean_s + mean_s2 * (D - 3) / (D - 2)) * moment(-2) / 8;
}

/* The error must cover the truth, and both must be within their limits. */
static void assert_carries(const hw_analysis *analysis, int i, double J, double limit, double bar) {
    const double *axis = cases[i].axis;
    ck_assert(analysis->has_angular_momentum);
    const double miss = hw_distance(analysis->angular_momentum.value,
                                    (double[]){J * axis[0], J * axis[1], J * axis[2]});
    const double error = analysis->angular_momentum.error;
    ck_assert_msg(miss < limit * J && miss < error && error < bar * J,
                  "off by %g with the error %g", miss / J, error / J);
}

START_TEST(an_exact_quadrupole_carries_two_over_omega_of_its_energy) {
    hw_waves *waves = silence(_i, 0, 115);
    add_packet(waves, _i, QUADRUPOLE, 1);
    hw_analysis *analysis = hw_analysis_create(waves, unknown_remnant(7));
    const double energy = quadrupole_energy(cases[_i].symmetry.dimensions);
    ck_assert_double_eq_tol(analysis->infinity.quadrupole / energy, 1, 2e-5);
    ck_assert_double_eq_tol(analysis->infinity.multipoles[2] / analysis->infinity.energy, 1, 1e-10);
    ck_assert_double_lt(analysis->spheres[0].energy, 0.997 * energy);
    assert_carries(analysis, _i, 2 * energy * moment(-3) / moment(-2), 2e-5, 0.01);
    destroy(analysis);
}

START_TEST(a_remnant_that_keeps_the_radiated_angular_momentum_gets_a_note) {
    hw_waves *waves = silence(0, 0, 115);
    add_packet(waves, 0, QUADRUPOLE, 1);
    const double J = 2 * quadrupole_energy(4) * moment(-3) / moment(-2);
    hw_analysis_options options = unknown_remnant(2);
    for (int axis = 0; axis < 3; axis++) {
        options.adm_angular_momentum[axis] = 5 * J * cases[0].axis[axis];
        options.remnant.angular_momentum[axis] = (4 + _i) * J * cases[0].axis[axis];
    }
    hw_analysis *analysis = hw_analysis_create(waves, options);
    int notes = 0;
    for (int n = 0; n < analysis->note_count; n++)
        notes += strstr(analysis->notes[n], "angular momentum misses") != NULL;
    ck_assert_int_eq(notes, _i);
    destroy(analysis);
}

START_TEST(every_other_type_carries_m_over_omega_of_its_energy) {
    const int i = 1 + _i / 3;
    const pattern kind = 1 + _i % 3;
    hw_waves *waves = silence(i, 0, 115);
    add_packet(waves, i, kind, 1);
    hw_analysis *analysis = hw_analysis_create(waves, unknown_remnant(4));
    const double energy = analysis->spheres[0].energy;
    ck_assert_double_eq_tol(analysis->infinity.remainder / energy, 0, 1e-10);
    assert_carries(analysis, i, pattern_m[kind] * energy * moment(-3) / moment(-2), 2e-5, 0.1);
    destroy(analysis);
}

START_TEST(the_error_covers_too_few_multipoles_and_a_careless_cutoff) {
    hw_waves *waves = silence(4, 0, 115);
    add_packet(waves, 4, OCTUPOLE, 0.5);
    hw_analysis *octupole = hw_analysis_create(waves, unknown_remnant(3));
    add_packet(waves, 4, QUADRUPOLE, 1);
    hw_analysis_options options = unknown_remnant(_i ? 3 : 2);
    options.cutoff = _i ? 0.8 : 0;
    hw_analysis *analysis = hw_analysis_create(waves, options);
    const double J =
        (2 * quadrupole_energy(6) + 3 * octupole->spheres[0].energy) * moment(-3) / moment(-2);
    ck_assert_double_lt(hw_length(analysis->angular_momentum.value), 0.95 * J);
    assert_carries(analysis, 4, J, 0.5, 3);
    hw_analysis_destroy(octupole);
    destroy(analysis);
}

static double complex ringing(double complex omega, double u) {
    const double complex overtone = 0.93 * creal(omega) + 3 * I * cimag(omega);
    return (cexp(-I * omega * u) - 0.3 * I * cexp(-I * overtone * u)) / (1 + exp(-1.6 * u));
}

/* The wave of m = 2 comes with a weaker one that turns the other way, and one of m = 0. The remnant
 * spins with the first, against it, or in a way that only the waves show. */
START_TEST(the_ringdown_of_a_spinning_remnant_is_that_of_its_strongest_mode) {
    const int i = _i, sense = _i % 3 == 1 ? -1 : 1, D = cases[i].symmetry.dimensions;
    const double complex strong = 1 - 0.19 * I, weak = 0.8 - 0.21 * I, axial = 0.88 - 0.2 * I;
    const cartesian back = {conj(cases[i].a[0]), conj(cases[i].a[1]), conj(cases[i].a[2])};
    hw_waves *waves = silence(i, 1, 135);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int r = 0; r < waves->radius_count; r++) {
            const double u = row * step - radii[r] - delay,
                         size = 0.02 * pow(radii[r], 1 - D / 2.0);
            add_pattern(waves, i, QUADRUPOLE, row, r,
                        size * (ringing(strong, u) + 0.3 * conj(ringing(weak, u))));
            for (int p = 0; p < waves->sphere->count; p++)
                add_product(waves, row, r, p, 0.5 * size * ringing(axial, u), cases[i].a, back);
        }
    hw_analysis_options options = unknown_remnant(4);
    for (int axis = 0; axis < 3 && _i % 3 < 2; axis++)
        options.remnant.angular_momentum[axis] = 0.1 * sense * cases[i].axis[axis];
    hw_analysis *analysis = hw_analysis_create(waves, options);
    ck_assert(analysis->has_ringdown && analysis->ringing.spins);
    ck_assert_int_eq(analysis->ringing.m, 2 * sense);
    const hw_ringdown fit = analysis->ringdown;
    const double complex omega = strong * pow(1 - analysis->infinity.energy, 1.0 / (D - 3));
    ck_assert_double_eq_tol(fit.real, creal(omega), fmin(fit.real_error, 3e-4));
    ck_assert_double_eq_tol(fit.imaginary, cimag(omega), fmin(fit.imaginary_error, 3e-4));
    destroy(analysis);
}

/* A head-on collision along e_1 has the pattern e_1 e_1. Its part about x is P_2 of the angle. */
START_TEST(a_collision_in_any_direction_is_all_quadrupole_and_carries_nothing) {
    const int i = _i ? 4 : 1, D = cases[i].symmetry.dimensions;
    const double complex omega = 1 - 0.25 * I;
    const cartesian e = {0.6, _i ? 0.8 : 0.48, _i ? 0 : 0.64};
    hw_waves *waves = silence(i, 1, 125);
    for (int row = 0; row < waves->omega.rows; row++)
        for (int r = 0; r < waves->radius_count; r++) {
            const double u = row * step - radii[r] - delay;
            /* A second difference, so that the news and the strain come back to 0. */
            const double complex A =
                0.1 * pow(radii[r], 1 - D / 2.0) *
                (ringing(omega, u + step) - 2 * ringing(omega, u) + ringing(omega, u - step));
            for (int p = 0; p < waves->sphere->count; p++)
                add_product(waves, row, r, p, A, e, e);
        }
    hw_analysis *analysis = hw_analysis_create(waves, unknown_remnant(4));
    const hw_infinity *infinity = &analysis->infinity;
    ck_assert_double_eq_tol(infinity->quadrupole / infinity->energy, 1, 1e-10);
    ck_assert_double_eq_tol(infinity->axial_quadrupole / infinity->energy,
                            pow(((D - 1) * 0.36 - 1) / (D - 2), 2), 1e-10);
    ck_assert(analysis->has_angular_momentum && analysis->angular_momentum.error == 0);
    ck_assert_double_eq(hw_length(analysis->angular_momentum.value), 0);
    ck_assert(analysis->has_ringdown && !analysis->ringing.spins);
    ck_assert_double_eq_tol(analysis->ringdown.real,
                            creal(omega) * pow(1 - infinity->energy, 1.0 / (D - 3)), 3e-4);
    destroy(analysis);
}

void add_tests(TCase *tests) {
    const int count = HW_LENGTH(cases);
    tcase_add_loop_test(tests, a_collision_in_any_direction_is_all_quadrupole_and_carries_nothing,
                        0, 2);
    tcase_add_loop_test(tests, an_exact_quadrupole_carries_two_over_omega_of_its_energy, 0, count);
    tcase_add_loop_test(tests, a_remnant_that_keeps_the_radiated_angular_momentum_gets_a_note, 0,
                        2);
    tcase_add_loop_test(tests, every_other_type_carries_m_over_omega_of_its_energy, 0, 9);
    tcase_add_loop_test(tests, the_error_covers_too_few_multipoles_and_a_careless_cutoff, 0, 2);
    tcase_add_loop_test(tests, the_ringdown_of_a_spinning_remnant_is_that_of_its_strongest_mode, 0,
                        count);
}
