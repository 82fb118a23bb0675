/* Integration in time, extrapolation in radius, and the ringdown fit. */
#include "analysis/ringdown.h"
#include "base/memory.h"
#include "fit/extrapolate.h"
#include "fit/steady_mode.h"
#include "support/testing.h"
#include "waves/integrate.h"

#include <complex.h>
#include <math.h>

START_TEST(integration_is_exact_for_polynomials) {
    const int count = _i, degree = count < 8 ? count - 1 : 7;
    double samples[20];
    for (int i = 0; i < count; i++)
        samples[i] = (degree + 1) * pow(0.1 * i - 1, degree);
    hw_integrate(samples, count, 0.1);
    for (int i = 0; i < count; i++)
        ck_assert_double_eq_tol(samples[i], pow(0.1 * i - 1, degree + 1) - pow(-1, degree + 1),
                                1e-13);
}

START_TEST(integration_follows_a_wave_of_eight_samples_a_period) {
    double samples[200];
    for (int i = 0; i < 200; i++) {
        const double t = 0.4 * (i - 100);
        samples[i] = exp(-t * t / 50) * (2 * cos(2 * t) - t / 25 * sin(2 * t));
    }
    hw_integrate(samples, 200, 0.4);
    for (int i = 0; i < 200; i++) {
        const double t = 0.4 * (i - 100);
        ck_assert_double_eq_tol(samples[i], exp(-t * t / 50) * sin(2 * t), 2e-4);
    }
}

static const double radii[] = {20, 24, 28, 32, 36, 40};

START_TEST(the_extrapolation_error_covers_noise_and_higher_terms) {
    hw_corrections corrections = {0};
    hw_corrections_add(&corrections, 4, 30);
    hw_corrections_add(&corrections, 2, 6);
    hw_corrections_add(&corrections, 3, 1);
    uint64_t seed = 7;
    int covered = 0;
    for (int trial = 0; trial < 200; trial++) {
        const double noise = pow(10, -4.5 + 1.5 * random_signed(&seed));
        const double b = random_signed(&seed), c = 30 * random_signed(&seed);
        double values[6];
        for (int i = 0; i < 6; i++)
            values[i] = 1 - 4 / pow(radii[i], 2) + b / pow(radii[i], 3) + c / pow(radii[i], 4) +
                        noise * random_signed(&seed);
        const hw_extrapolation fit = hw_extrapolate(radii, values, 6, corrections);
        covered += fabs(fit.value - 1) < fit.error;
        ck_assert_double_lt(fit.error, 3e-4 + 6 * noise);
        free(fit.weights);
    }
    ck_assert_int_ge(covered, 190);
}

START_TEST(damping_on_the_way_out_is_not_taken_for_higher_terms) {
    const hw_corrections corrections = {3, {{2, 6}, {4, 15}, {3, 0.2}}};
    double values[6];
    for (int i = 0; i < 6; i++)
        values[i] = (1 - 4 / pow(radii[i], 2)) * exp(-3e-5 * (radii[i] - radii[0]));
    hw_extrapolation fit = hw_extrapolate(radii, values, 6, corrections);
    hw_extrapolate_undo_damping(&fit, radii, values, 6, 5); /* a wrong prediction: no change */
    ck_assert_int_eq(fit.fitted.count, 1);
    ck_assert_double_eq_tol(fit.value, 1, 1e-3);
    hw_extrapolate_undo_damping(&fit, radii, values, 6, 4.2);
    ck_assert_double_eq_tol(fit.value, 1, 1e-5);
    free(fit.weights);
}

START_TEST(level_values_lose_their_damping_but_not_their_noise) {
    static const double at[] = {10, 20, 30}, values[][3] = {{9, 8, 7}, {0, 0, 9}};
    const hw_extrapolation fit = hw_extrapolate_level(at, values[_i], 3);
    ck_assert_double_eq_tol(fit.value, _i ? 3 : 9, 1e-12);
    ck_assert_double_eq_tol(fit.error, _i ? 9 : 2, 1e-3);
    free(fit.weights);
}

START_TEST(the_papers_fit_is_a_straight_line_in_one_over_r) {
    double values[6];
    for (int i = 0; i < 6; i++)
        values[i] = 3 + 5 / radii[i];
    ck_assert_double_eq_tol(hw_extrapolate_with_power(radii, values, 6, 1), 3, 1e-13);
}

enum { ROWS = 300 };

/* Schwarzschild's fundamental mode and first overtone, an offset and noise, every 0.35. */
static void fill_ringing(double *waveform, double noise, uint64_t seed) {
    for (int row = 0; row < ROWS; row++) {
        const double t = 0.35 * row - 20, s = fabs(t);
        const double ringing =
            exp(-0.17792 * s) * cos(0.74734 * t) + 0.8 * exp(-0.54783 * s) * cos(0.69342 * t + 0.5);
        waveform[row] = ringing + 1e-3 + noise * random_signed(&seed);
    }
}

START_TEST(the_ringdown_fit_sees_past_an_overtone_and_noise) {
    double waveform[ROWS];
    /* Exact without noise. With it, within the 0.3% and 1% that a collision's fit must meet. */
    const bool noisy = _i > 0;
    fill_ringing(waveform, noisy ? 3e-4 : 0, (uint64_t)_i);
    const hw_ringdown fit = hw_ringdown_fit(waveform, ROWS, 0.35);
    ck_assert_double_eq_tol(fit.real / 0.74734, 1, noisy ? 3e-3 : 1e-6);
    ck_assert_double_eq_tol(fit.imaginary / -0.17792, 1, noisy ? 1e-2 : 1e-6);
}

/* The two quadrupole modes of D = 10, which fade at nearly the same rate. */
static hw_ringdown fit_beat(double phase, double noise, uint64_t seed) {
    double waveform[ROWS];
    for (int row = 0; row < ROWS; row++) {
        const double t = 0.11 * row - 10, s = fabs(t);
        waveform[row] = exp(-0.988 * s) * cos(2.457 * t) +
                        0.3 * exp(-0.933 * s) * cos(1.235 * t + phase) +
                        noise * random_signed(&seed);
    }
    return hw_ringdown_fit(waveform, ROWS, 0.11);
}

START_TEST(the_ringdown_fit_separates_two_modes_that_beat) {
    const hw_ringdown fit = fit_beat(_i, 0, 0);
    ck_assert_double_eq_tol(fit.real, 2.457, 1e-5);
    ck_assert_double_eq_tol(fit.imaginary, -0.988, 1e-5);
}

START_TEST(the_errors_of_a_beat_are_at_least_standard_errors) {
    enum { TRIALS = 30 };
    int covered = 0;
    for (int i = 0; i < TRIALS; i++) {
        const hw_ringdown fit = fit_beat(i, 1e-4, (uint64_t)i);
        covered += fabs(fit.real - 2.457) < fit.real_error &&
                   fabs(fit.imaginary + 0.988) < fit.imaginary_error;
    }
    ck_assert_double_gt(covered, 0.68 * TRIALS);
}

START_TEST(noise_silence_and_a_short_record_give_no_ringdown) {
    double waveform[ROWS] = {0};
    ck_assert_double_nan(hw_ringdown_fit(waveform, ROWS, 0.35).real);
    fill_ringing(waveform, 0, 0);
    ck_assert_double_nan(hw_ringdown_fit(waveform, 90, 0.35).real);
    for (uint64_t seed = 0; seed < 5; seed++) {
        fill_ringing(waveform, 1, seed);
        ck_assert_double_nan(hw_ringdown_fit(waveform, ROWS, 0.35).real);
    }
}

START_TEST(spheres_that_disagree_give_no_ringdown) {
    hw_ringdown fits[] = {{1, -0.3, 1e-3, 1e-3, 0}, {1.002, -0.3, 1e-3, 1e-3, 0}};
    ck_assert_double_eq_tol(hw_ringdown_combine(fits, 2).real, 1.001, 1e-5);
    ck_assert_double_eq_tol(hw_ringdown_combine(fits, 2).real_error, 2e-3, 1e-5);
    fits[1].real = 1.1;
    ck_assert_double_nan(hw_ringdown_combine(fits, 2).real);
}

/* Beside a static field, a transient and a weaker mode that turns the other way. */
START_TEST(a_steady_mode_is_found_whether_it_grows_or_decays) {
    const double complex omega = (_i % 2 ? -1.03 : 1.03) + (_i < 2 ? 0.06 : -0.03) * I;
    hw_series signal = {.columns = 3}, noise = {.columns = 3};
    uint64_t seed = _i;
    for (int i = 0; i < 130; i++) {
        const double t = 0.3 * i;
        const double complex value = cexp(-I * omega * t) + 0.5 + 2 * cexp(-I * (0.5 - I) * t) +
                                     0.3 * cexp(I * (creal(omega) + 0.3 * I) * t);
        double *row = hw_series_append(&signal, t), *random = hw_series_append(&noise, t);
        row[1] = creal(value);
        row[2] = cimag(value);
        random[1] = random_signed(&seed);
        random[2] = random_signed(&seed);
    }
    const hw_steady_mode mode = hw_steady_mode_of(&signal, 4, 0.9);
    ck_assert_double_lt(cabs(CMPLX(mode.frequency, mode.growth_rate) - omega), mode.error);
    ck_assert_double_lt(cabs(CMPLX(mode.frequency, mode.growth_rate) - omega), 3e-3);
    ck_assert(isnan(hw_steady_mode_of(&noise, 4, 0.9).error));
    hw_series_destroy(&signal);
    hw_series_destroy(&noise);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_steady_mode_is_found_whether_it_grows_or_decays, 0, 4);
    tcase_add_loop_test(tests, integration_is_exact_for_polynomials, 1, 13);
    tcase_add_test(tests, integration_follows_a_wave_of_eight_samples_a_period);
    tcase_add_test(tests, the_extrapolation_error_covers_noise_and_higher_terms);
    tcase_add_test(tests, damping_on_the_way_out_is_not_taken_for_higher_terms);
    tcase_add_loop_test(tests, level_values_lose_their_damping_but_not_their_noise, 0, 2);
    tcase_add_test(tests, the_papers_fit_is_a_straight_line_in_one_over_r);
    tcase_add_loop_test(tests, the_ringdown_fit_sees_past_an_overtone_and_noise, 0, 8);
    tcase_add_loop_test(tests, the_ringdown_fit_separates_two_modes_that_beat, 0, 6);
    tcase_add_test(tests, the_errors_of_a_beat_are_at_least_standard_errors);
    tcase_add_test(tests, noise_silence_and_a_short_record_give_no_ringdown);
    tcase_add_test(tests, spheres_that_disagree_give_no_ringdown);
}
