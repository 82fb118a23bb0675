/* The wave packets, and through them the normalisation of Omega' and of the flux. */
#include "physics/adm.h"
#include "reference/compare.h"
#include "reference/differenced.h"
#include "reference/omega.h"
#include "reference/on_grid.h"
#include "reference/packet.h"

static const struct {
    hw_symmetry symmetry;
    hw_polarisation polarisation;
} CASES[] = {{{4, 2, false}, HW_PLUS}, {{5, 2, false}, HW_PLUS},  {{6, 2, false}, HW_PLUS},
             {{7, 2, false}, HW_PLUS}, {{4, 2, true}, HW_CROSS},  {{5, 3, true}, HW_CROSS},
             {{6, 3, false}, HW_PLUS}, {{4, 3, false}, HW_CROSS}, {{4, 3, false}, HW_PLUS},
             {{4, 2, true}, HW_PLUS},  {{5, 3, true}, HW_PLUS},   {{10, 2, false}, HW_PLUS}};
enum { CASE_COUNT = sizeof CASES / sizeof *CASES, FLUX_CASES = 7 };
static const double WIDTH = 1.3;

static hw_initial_data packet(int index, double amplitude) {
    return (hw_initial_data){.wave = {amplitude, WIDTH, CASES[index].polarisation}};
}

static hw_adm_point analytic_point(const hw_wave_packet *wave, hw_symmetry s, double t,
                                   const double x[3]) {
    static adm_slice adm;
    adm.n = s.dimensions - 1;
    reference_packet_perturbation(wave, s, t, x, &adm.gamma);
    EACH(i, adm.n)
        EACH(j, adm.n) {
            adm.K.at[i][j] = jet_linear(-0.5, jet_derivative(adm.gamma.at[i][j], adm.n), 0);
            adm.gamma.at[i][j].value += i == j;
        }
    return adm_on_grid(s, &adm, x);
}

START_TEST(violates_the_constraints_at_second_order) {
    const hw_symmetry s = CASES[_i].symmetry;
    const hw_initial_data weak = packet(_i, 1e-3), strong = packet(_i, 2e-3);
    uint64_t seed = _i;
    EACH(trial, 3) {
        double x[3];
        random_position(s, &seed, x);
        const double violation = initial_violation(&weak, s, x);
        expect_near(s, "the violation", violation, 0, 1e-5);
        expect_near(s, "its growth", initial_violation(&strong, s, x) / violation, 4, 0.05);
    }
}
END_TEST

START_TEST(has_the_size_of_its_amplitude_and_is_local) {
    const hw_symmetry s = CASES[_i].symmetry;
    const hw_variables v = hw_variables_for(s);
    const hw_initial_data data = packet(_i, 1e-6);
    double largest = 0, outside = 0, values[HW_MAX_VARIABLES];
    EACH(a, 80)
        EACH(b, 80) {
            double x[3] = {0.25 * a};
            x[s.grid_dimensions - 1] = 0.25 * b;
            hw_initial_values(&data, s, &(hw_gauge){0}, x, values);
            EACH(f, v.count) {
                const double size = fabs(values[f] - v.table[f].at_infinity) / 1e-6;
                largest = larger(largest, size);
                outside = larger(outside, 0.25 * hypot(a, b) > 8 * WIDTH ? size : 0);
            }
        }
    expect_near(s, "the largest h", largest, 1, 0.1);
    expect_near(s, "h beyond 8 widths", outside, 0, 1e-9);
}
END_TEST

START_TEST(knows_its_reflections) {
    const hw_symmetry s = CASES[_i].symmetry;
    const hw_initial_data data = packet(_i, 0.01);
    expect_stated_mirrors(&data, s);
}
END_TEST

/* G is of second order in the amplitude, so here about 1e-3. */
START_TEST(has_the_connection_of_its_metric) {
    const hw_symmetry s = CASES[_i].symmetry;
    const hw_initial_data data = packet(_i, 0.1);
    expect_near(s, "G's error", initial_connection_error(&data, s, (double[]){0.4, 0.9, 0.7}), 0,
                1e-11);
}
END_TEST

START_TEST(starts_as_the_analytic_wave) {
    const hw_symmetry s = CASES[_i].symmetry;
    const hw_variables v = hw_variables_for(s);
    const hw_initial_data data = packet(_i, 1e-5);
    uint64_t seed = _i;
    EACH(trial, 3) {
        double x[3];
        hw_sample u[HW_MAX_VARIABLES];
        hw_adm_point point;
        random_position(s, &seed, x);
        initial_samples(&data, s, x, u);
        hw_adm_from_bssn(s, &v, x, u, &point);
        expect_omega(s, &point, reference_packet_omega(&data.wave, s, 0, x), 1e-4 * 1e-5);
    }
}
END_TEST

/* The library uses the vacuum equations and the reference does not, so this also shows that the
 * analytic wave solves them. */
START_TEST(the_library_gives_the_analytic_omega_in_the_near_zone) {
    const hw_symmetry s = CASES[_i].symmetry;
    const hw_wave_packet wave = packet(_i, 1e-7).wave;
    const hw_omega_component strongest = wave.polarisation == HW_PLUS ? HW_OMEGA_22
                                         : s.rotation                 ? HW_OMEGA_2W
                                                                      : HW_OMEGA_23;
    double x[3] = {1.5, 1.1, 0.8}, largest = 0;
    EACH(step, 8) {
        const hw_adm_point point = analytic_point(&wave, s, 0.9 * step, x);
        const hw_omega expected = reference_packet_omega(&wave, s, 0.9 * step, x);
        expect_omega(s, &point, expected, 1e-6 * wave.amplitude);
        largest = larger(largest, fabs(expected.component[strongest]));
    }
    ck_assert_double_gt(largest, 0.01 * wave.amplitude);
}
END_TEST

static void add_omega(const hw_wave_packet *wave, const hw_sphere *sphere, double r, double t,
                      double weight, hw_omega *sum) {
    EACH(p, sphere->count) {
        const double *n = sphere->direction[p], x[3] = {r * n[0], r * n[1], r * n[2]};
        const hw_adm_point point = analytic_point(wave, sphere->symmetry, t, x);
        hw_omega omega;
        ck_assert_int_eq(hw_weyl_omega(sphere->symmetry, &point, &omega), HW_WEYL_OK);
        EACH(c, HW_OMEGA_COMPONENTS)
            sum[p].component[c] += weight * omega.component[c];
    }
}

/* At 100 widths the near zone changes the energy by a few parts in 10^5. */
START_TEST(the_flux_carries_the_energy_of_the_initial_data) {
    const hw_symmetry s = CASES[_i].symmetry;
    const hw_wave_packet wave = packet(_i, 1e-5).wave;
    const double r = 100 * WIDTH, dt = WIDTH / 8;
    hw_sphere *sphere = hw_sphere_create(s, 4);
    hw_omega news[16] = {0};
    double energy = 0;
    for (int step = -48; step < 48; step++) {
        EACH(node, 2) /* Gauss's two-point rule */
            add_omega(&wave, sphere, r, r + dt * (step + (node - 0.5) / sqrt(3)), dt / 2, news);
        energy += dt * hw_sphere_flux(sphere, r, news);
    }
    hw_sphere_destroy(sphere);
    expect_near(s, "the energy's ratio", energy / reference_packet_energy(&wave, s), 1, 1e-4);
}
END_TEST

/* Far away, and with h_+ = h_22 and h_x = h_23, Psi_4 = d_t^2 (h_+ - i h_x) is
 * -2 (Omega'_22 - i Omega'_23). */
START_TEST(omega_is_minus_half_of_psi_4) {
    const hw_symmetry s = {4, 3, false};
    const hw_wave_packet wave = {1e-5, 1, _i};
    const double x[3] = {2000, 3000, 6000}, t = 7000.3;
    static jet_matrix h;
    double m[MAX_AXES][MAX_AXES], acceleration = 0;
    reference_packet_perturbation(&wave, s, t, x, &h);
    reference_flat_frame(s, x, m);
    EACH(i, 3)
        EACH(j, 3)
            acceleration += h.at[i][j].dd[3][3] * m[1][i] * m[_i == HW_PLUS ? 1 : 2][j];
    const hw_adm_point point = analytic_point(&wave, s, t, x);
    hw_omega omega;
    ck_assert_int_eq(hw_weyl_omega(s, &point, &omega), HW_WEYL_OK);
    const double found = omega.component[_i == HW_PLUS ? HW_OMEGA_22 : HW_OMEGA_23];
    ck_assert_double_eq_tol(-2 * found / acceleration, 1, 1e-3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, violates_the_constraints_at_second_order, 0, CASE_COUNT);
    tcase_add_loop_test(tests, has_the_size_of_its_amplitude_and_is_local, 0, CASE_COUNT);
    tcase_add_loop_test(tests, knows_its_reflections, 0, CASE_COUNT);
    tcase_add_loop_test(tests, has_the_connection_of_its_metric, 0, CASE_COUNT);
    tcase_add_loop_test(tests, starts_as_the_analytic_wave, 0, CASE_COUNT);
    tcase_add_loop_test(tests, the_library_gives_the_analytic_omega_in_the_near_zone, 0,
                        CASE_COUNT);
    tcase_add_loop_test(tests, the_flux_carries_the_energy_of_the_initial_data, 0, FLUX_CASES);
    tcase_add_loop_test(tests, omega_is_minus_half_of_psi_4, HW_PLUS, HW_CROSS + 1);
}
