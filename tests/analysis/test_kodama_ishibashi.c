/* The master function, and the radiation of a wave from a sphere to infinity. */
#include "analysis/analysis.h"
#include "base/memory.h"
#include "reference/on_grid.h"
#include "reference/packet.h"
#include "support/testing.h"
#include "waves/master.h"

#include <complex.h>
#include <math.h>

static const hw_symmetry classes[] = {{4, 2, false}, {5, 2, false}, {6, 2, false}, {10, 2, false},
                                      {4, 2, true},  {4, 3, false}, {5, 3, true},  {7, 3, false}};

static hw_sample sample_of(const jet *f) {
    hw_sample sample = {.value = f->value};
    EACH(i, 3)
    sample.d[i] = f->d[i];
    return sample;
}

static void position_of(const hw_waves *waves, int point, double x[3]) {
    EACH(i, 3)
    x[i] = waves->radii[0] * waves->sphere->direction[point][i];
}

/* Adds one point of the only sphere to the last row. */
static void project(hw_waves *waves, const hw_fields *projector, int point, const adm_slice *adm) {
    double x[3];
    position_of(waves, point, x);
    const hw_adm_point on_grid = adm_on_grid(waves->sphere->symmetry, adm, x);
    const hw_sample lapse = sample_of(&adm->alpha);
    const hw_sample shift[] = {sample_of(&adm->beta[0]), sample_of(&adm->beta[1]),
                               sample_of(&adm->beta[2])};
    const hw_fields fields = hw_fields_at(waves->sphere->symmetry, &on_grid, &lapse, shift);
    hw_project(projector, point, &fields,
               hw_waves_projections(waves, waves->projections.rows - 1, 0));
}

static void add_packet(hw_waves *waves, const hw_fields *projector, const hw_wave_packet *wave,
                       double t) {
    static adm_slice adm;
    const hw_symmetry s = waves->sphere->symmetry;
    adm.n = s.dimensions - 1;
    adm.alpha = jet_constant(1);
    hw_series_append(&waves->omega, t);
    hw_series_append(&waves->projections, t);
    EACH(p, waves->sphere->count) {
        double x[3];
        position_of(waves, p, x);
        reference_packet_perturbation(wave, s, t, x, &adm.gamma);
        EACH(i, adm.n)
        EACH(j, adm.n) {
            adm.K.at[i][j] = jet_linear(-0.5, jet_derivative(adm.gamma.at[i][j], adm.n), 0);
            adm.gamma.at[i][j].value += i == j;
        }
        project(waves, projector, p, &adm);
        const hw_adm_point point = adm_on_grid(s, &adm, x);
        hw_omega omega;
        ck_assert_int_eq(hw_weyl_omega(s, &point, &omega), HW_WEYL_OK);
        EACH(c, HW_OMEGA_COMPONENTS) {
            double *values = hw_waves_at(waves, waves->omega.rows - 1, 0, c);
            if (values)
                values[p] = omega.component[c];
        }
    }
}

/* At 7 widths the near zone changes either method's flux by about 1% or more. */
START_TEST(one_near_sphere_gives_a_packets_energy_by_both_methods) {
    const hw_wave_packet wave = {1e-6, 1.3, HW_PLUS};
    hw_waves *waves = hw_waves_create(classes[_i], 4, 1, (double[]){7 * wave.width}, 0);
    hw_fields *projector = hw_projector_create(waves->sphere, 3);
    EACH(row, 120)
    add_packet(waves, projector, &wave, row * wave.width / 7);
    hw_analysis *analysis =
        hw_analysis_create(waves, (hw_analysis_options){.max_multipole = 8, .merger_time = NAN});
    const double energy = reference_packet_energy(&wave, classes[_i]);
    ck_assert(analysis->has_kodama_ishibashi);
    ck_assert_int_eq(analysis->kodama_ishibashi.max_multipole, 3);
    ck_assert_double_eq_tol(analysis->kodama_ishibashi.energy[2] / energy, 1, 1e-4);
    ck_assert_double_lt(analysis->kodama_ishibashi.energy[3], 1e-12 * energy);
    ck_assert_double_eq_tol(analysis->infinity.energy / energy, 1, 1e-4);
    ck_assert_double_gt(fabs(analysis->spheres->energy / energy - 1), 5e-3);
    hw_analysis_destroy(analysis);
    hw_waves_destroy(waves);
    free(projector);
}

static jet squared_length(int n, const jet *X) {
    jet sum = {0};
    EACH(i, n)
    jet_accumulate(&sum, 1, X[i], X[i]);
    return sum;
}

/* Isotropic coordinates Y as functions of ours: a large spherical change, and one of this size that
 * is axisymmetric and holds every l. */
static void distort(int n, const jet *X, double size, jet *Y) {
    const jet r = jet_power(squared_length(n, X), 0.5);
    const jet phase = jet_add(jet_linear(0.7, r, 0), jet_linear(0.9, X[n], 0));
    const jet ripple = jet_linear(size, jet_sin(jet_add(phase, jet_linear(0.8, X[0], 0))), 0);
    const jet scale = jet_add(jet_linear(0.08, jet_sin(phase), 1.1), ripple);
    EACH(i, n)
    Y[i] = jet_multiply(scale, X[i]);
    jet_accumulate(&Y[0], 1, ripple, jet_linear(0.4, phase, 1));
    Y[n] = jet_add(X[n], jet_linear(0.3, jet_sin(jet_linear(1, phase, 1)), 0));
    jet_accumulate(&Y[n], 0.6, ripple, r);
}

static void tangherlini(hw_symmetry s, double mu, const double x[3], double size, adm_slice *adm) {
    static jet_matrix metric;
    const int n = s.dimensions - 1;
    jet X[MAX_AXES], Y[MAX_AXES];
    coordinates_at(s, 0.4, x, X);
    distort(n, X, size, Y);
    const jet m = jet_linear(mu / 4, jet_power(squared_length(n, Y), 1 - n / 2.0), 0);
    const jet space = jet_power(jet_linear(1, m, 1), 4.0 / (n - 2));
    const jet lapse = jet_divide(jet_linear(-1, m, 1), jet_linear(1, m, 1));
    const jet time = jet_linear(-1, jet_multiply(lapse, lapse), 0);
    EACH(a, n + 1)
    EACH(b, n + 1) {
        metric.at[a][b] = jet_constant(0);
        EACH(c, n + 1)
        jet_accumulate(&metric.at[a][b], 1, c < n ? space : time,
                       jet_multiply(jet_derivative(Y[c], a), jet_derivative(Y[c], b)));
    }
    reference_adm_from_spacetime(n, &metric, adm);
}

/* A change of coordinates leaves only its square, and none leaves only rounding. */
START_TEST(tangherlini_has_no_waves_in_any_coordinates) {
    static adm_slice adm;
    const hw_symmetry s = classes[_i / 2];
    const double r = 2, mu = 0.5 * pow(r, s.dimensions - 3), size = _i % 2 ? 1e-6 : 0;
    hw_waves *waves = hw_waves_create(s, 10, 1, &r, mu);
    hw_fields *projector = hw_projector_create(waves->sphere, HW_HIGHEST_PROJECTION);
    hw_series_append(&waves->projections, 0);
    EACH(p, waves->sphere->count) {
        double x[3];
        position_of(waves, p, x);
        tangherlini(s, mu, x, size, &adm);
        project(waves, projector, p, &adm);
    }
    const hw_background b = hw_background_at(waves, 0, 0);
    ck_assert_double_gt(fabs(b.R_n), 0.01);
    ck_assert_double_eq_tol(b.R_s * b.R_s - b.R_n * b.R_n, 1 - mu / pow(b.R, s.dimensions - 3),
                            1e-10);
    /* u = T - R*, on the sphere that distort() moves to the isotropic radius rho. */
    const double phase = 0.7 * r + 0.9 * 0.4, rho = r * (1.1 + 0.08 * sin(phase));
    const double m = mu / (4 * pow(rho, s.dimensions - 3));
    const double slowness = pow(1 + m, 2.0 / (s.dimensions - 3)) * (1 + m) / (1 - m);
    ck_assert_double_eq_tol(b.clock, 1 + 0.27 * cos(phase + 1) - slowness * r * 0.072 * cos(phase),
                            1e-12 + 10 * size);
    for (int l = 2; l <= 4; l++) {
        ck_assert_double_ge(fabs(hw_waves_projections(waves, 0, 0)[l].value[HW_FIELD_METRIC_RR]),
                            1e-3 * size);
        const double rate = hw_master_rate(waves, 0, 0, l) / pow(b.R, s.dimensions / 2.0 - 1);
        ck_assert_double_eq_tol(rate, 0, 1e-13 + 20 * size * size);
    }
    hw_waves_destroy(waves);
    free(projector);
}

/* In flat space Phi is sqrt(r) times Hankel's function of order l + (D-3)/2. */
START_TEST(the_response_in_flat_space_is_a_hankel_functions) {
    const hw_outgoing wave = {.dimensions = 5 + 2 * (_i % 3), .l = _i, .radius = 10, .clock = 2};
    const int order = wave.l + (wave.dimensions - 3) / 2;
    EACH(i, 20) {
        const double x = 0.1 * pow(1.5, i);
        const double complex Phi = sqrt(M_PI * x / 2) * (jn(order, x) + I * yn(order, x)) *
                                   cexp(-I * (x - M_PI * (order + 0.5) / 2));
        const double complex product = hw_outgoing_master_response(x / 5, &wave) * Phi;
        ck_assert_double_eq_tol(cabs(product), 1, 3e-5);
        ck_assert_double_eq_tol(carg(product), 0, 3e-4);
    }
}

/* For M = 1, Regge and Wheeler's outgoing X = exp(i omega r*) Sum a_k / r^k. */
static void regge_wheeler(double omega, double r, double complex *X, double complex *X_prime) {
    double complex a[2] = {0, 1}, sum = 1, slope = 0;
    for (int k = 0; k < 2 * omega * r; k++) { /* up to about the smallest term */
        const double complex next =
            ((k * (k + 1) - 6) * a[1] - 2 * (k * k - 4) * a[0]) / (2 * I * omega * (k + 1));
        a[0] = a[1];
        a[1] = next;
        sum += next / pow(r, k + 1);
        slope -= (k + 1) * next / pow(r, k + 2);
    }
    *X = sum;
    *X_prime = I * omega * sum + (1 - 2 / r) * slope;
}

/* Chandrasekhar's transformations take X to Zerilli's function and to Psi_4, here for l = 2. */
START_TEST(the_responses_in_four_dimensions_follow_from_regge_and_wheelers_equation) {
    const double omega = 0.3 * _i, r = 9 / omega, f = 1 - 2 / r;
    double complex X, X_prime;
    regge_wheeler(omega, r, &X, &X_prime);
    const double complex Z = (24 + 72 * f / (r * (4 * r + 6))) * X + 12 * X_prime;
    const double complex Y = f * (6 - 6 / r) / (r * r) * X +
                             (2 * (r - 3) / (r * r) + 2 * I * omega) * (X_prime + I * omega * X);
    const hw_outgoing wave = {4, 2, .mu = 2, .radius = r, .clock = 1};
    const double complex found[] = {hw_outgoing_master_response(omega, &wave),
                                    hw_outgoing_weyl_response(omega, &wave)};
    const double complex expected[] = {(24 + 12 * I * omega) / Z, -4 * omega * omega / Y};
    EACH(i, 2) {
        ck_assert_double_eq_tol(cabs(found[i]), cabs(expected[i]), 1e-5);
        ck_assert_double_eq_tol(carg(found[i] / expected[i]), 0, 1e-4);
    }
    ck_assert_double_nan(
        creal(hw_outgoing_master_response(omega, &(hw_outgoing){4, 2, 2, 2, 1, false})));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, one_near_sphere_gives_a_packets_energy_by_both_methods, 0,
                        HW_LENGTH(classes));
    tcase_add_loop_test(tests, tangherlini_has_no_waves_in_any_coordinates, 0,
                        2 * HW_LENGTH(classes));
    tcase_add_loop_test(tests, the_response_in_flat_space_is_a_hankel_functions, 2, 9);
    tcase_add_loop_test(
        tests, the_responses_in_four_dimensions_follow_from_regge_and_wheelers_equation, 1, 4);
}
