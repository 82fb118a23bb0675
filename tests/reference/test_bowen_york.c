/* Bowen and York's data, and with them the spectral solver. */
#include "base/memory.h"
#include "base/point.h"
#include "reference/compare.h"
#include "reference/differenced.h"
#include "reference/on_grid.h"

#include <string.h>

static hw_initial_data data;

/* A second hole without mass is left out. */
static hw_data_properties solve(int D, hw_hole first, hw_hole second) {
    data.hole_count = second.mu > 0 ? 2 : 1;
    data.holes[0] = first;
    data.holes[1] = second;
    hw_prepare_data(&data, D);
    const hw_data_properties whole = hw_properties_of(&data, D);
    ck_assert_msg(!whole.fault, "%s", whole.fault);
    return whole;
}

static const hw_hole NONE = {0};

/* TwoPunctures' masses, which are published to six digits. */
START_TEST(qc0_has_its_published_masses) {
    const double x = 1.168642873, P = 0.3331917498;
    const hw_data_properties whole =
        solve(4, (hw_hole){.mu = 2 * 0.453, .position = {x}, .momentum = {0, P}},
              (hw_hole){.mu = 2 * 0.453, .position = {-x}, .momentum = {0, -P}});
    ck_assert_double_eq_tol(whole.adm_mu / 2, 1.00788, 5e-6);
    EACH(a, 2)
        ck_assert_double_eq_tol(whole.bodies[a].mu / 2, 0.516817, 5e-7);
    ck_assert_double_eq_tol(whole.adm_angular_momentum[2], 2 * x * P, 1e-14);
    ck_assert(hw_length(whole.centre) == 0 && hw_length(whole.adm_momentum) == 0);
    ck_assert(whole.residual < 1e-6 && !whole.caution);
}
END_TEST

/* M_ADM = M + (D+1) P^2 / 8M + O(P^4), of which P^2 / 2M is kinetic energy. */
START_TEST(a_slow_hole_has_the_mass_of_perturbation_theory) {
    const int D = _i;
    const double mu = 0.7, v = 1e-4, P = v * hw_mass_from_mu(D, mu);
    const hw_data_properties whole =
        solve(D, (hw_hole){.mu = mu, .position = {3}, .momentum = {0.6 * P, -0.8 * P}}, NONE);
    ck_assert_double_eq_tol((whole.adm_mu / mu - 1) / (v * v), (D + 1) / 8.0, 1e-6);
    ck_assert_double_eq_tol((whole.bodies[0].mu / mu - 1) / (v * v), (D - 3) / 8.0, 1e-6);
}
END_TEST

/* An inversion exchanges the two infinities of a spinning hole. The one mass comes from a volume
 * integral, and the other from u at the puncture. */
START_TEST(a_spinning_hole_has_the_same_mass_at_both_ends) {
    const int D = _i;
    const double J = (D == 4 ? 5 : 0.4 / D) * hw_mass_from_mu(D, 1);
    const hw_data_properties whole =
        solve(D, (hw_hole){.mu = 1, .angular_momentum = {0, 0, J}}, NONE);
    ck_assert_double_gt(whole.adm_mu, 1.005);
    ck_assert_double_eq_tol(whole.bodies[0].mu / whole.adm_mu, 1, 1e-8);
}
END_TEST

/* Unequal holes, with every motion that the class can hold. */
static hw_data_properties solve_general(hw_symmetry s, double distance) {
    const int D = s.dimensions;
    const double M = hw_mass_from_mu(D, 1), y = s.grid_dimensions == 3, z = y && D == 4;
    const double twist = D == 4 && (y || s.rotation), J = M / D;
    return solve(D,
                 (hw_hole){.mu = 1,
                           .position = {0.1, 0.1 * y, -0.1 * z},
                           .momentum = {0.2 * M, 0.1 * y * M, 0.1 * z * M},
                           .angular_momentum = {0.5 * twist * J, 0.2 * z * J, 0.3 * y * J}},
                 (hw_hole){.mu = 0.5,
                           .position = {0.1 - 0.8 * distance, (0.1 - 0.6 * distance) * y, 0.3 * z},
                           .momentum = {-0.05 * M, -0.1 * y * M},
                           .angular_momentum = {-0.1 * twist * J, 0, -0.1 * y * J}});
}

/* The points lie in the source, across the holes' axis, and far away. The differences are the
 * test's own, and the constraints are those that a run measures. */
static void expect_constraints(hw_symmetry s) {
    static const double points[][3] = {{0.7, 0.5, 0.4}, {-0.6, -0.425, 0.02}, {4, 6, 3}};
    EACH(p, HW_LENGTH(points))
        expect_near(s, "the violation", initial_violation(&data, s, points[p]), 0, 2e-6);
}

START_TEST(the_data_solve_the_constraints_in_every_class) {
    const hw_symmetry s = nth_symmetry(_i);
    solve_general(s, 3);
    expect_constraints(s);
}
END_TEST

START_TEST(holes_may_touch_or_be_far_apart_and_unequal) {
    const int D = (int[]){4, 5, 8, 16}[_i / 2];
    const double mu = 1.0 / 16, P = 0.3 * hw_mass_from_mu(D, mu);
    const double touching = hw_isotropic_radius(D, 1) + hw_isotropic_radius(D, mu);
    const hw_data_properties whole =
        solve(D, (hw_hole){.mu = 1, .momentum = {-P}},
              (hw_hole){.mu = mu, .position = {_i % 2 ? -100 : -touching}, .momentum = {P}});
    ck_assert_double_lt(whole.residual, 1e-5);
    const hw_symmetry s = {D, 2, false};
    expect_near(s, "the violation", initial_violation(&data, s, (double[]){0.6, 0.5, 0}), 0, 2e-6);
}
END_TEST

typedef struct {
    double mu, momentum[3], angular_momentum[3];
} charges;

/* The mean of psi is 1 + mu / (4 r^(D-3)) + O(r^(6-2D)). For a translation or a rotation xi,
 * Int psi^2 K_ij xi^i dS^j / (8 pi) is the same on every sphere around the holes. */
static charges charges_within(hw_symmetry s, const double centre[3], double r) {
    const int D = s.dimensions;
    const hw_variables v = hw_variables_for(s);
    hw_sphere *sphere = hw_sphere_create(s, 24);
    charges sum = {0};
    EACH(p, sphere->count) {
        const double *n = sphere->direction[p];
        double x[3], u[HW_MAX_VARIABLES];
        EACH(i, 3)
            x[i] = centre[i] + r * n[i];
        hw_initial_values(&data, s, &(hw_gauge){0}, x, u);
        const double psi = pow(u[v.W], (3 - D) / 2.0);
        sum.mu += 4 * pow(r, D - 3) * (psi - 1) * sphere->weight[p] / hw_sphere_area(D - 2);
        EACH(i, 3)
            EACH(j, 3) {
                const double flux = pow(r, D - 2) * sphere->weight[p] * n[j] *
                                    pow(psi / u[v.W], 2) * u[v.A + hw_pair(i, j)] / (8 * M_PI);
                sum.momentum[i] += flux;
                sum.angular_momentum[(i + 1) % 3] += r * n[(i + 2) % 3] * flux;
                sum.angular_momentum[(i + 2) % 3] -= r * n[(i + 1) % 3] * flux;
            }
    }
    hw_sphere_destroy(sphere);
    return sum;
}

START_TEST(the_data_have_the_charges_that_they_state) {
    const int D = _i;
    const hw_symmetry s = {D, 3, D == 5};
    const hw_data_properties stated = solve_general(s, D % 2 ? 2 : 4);
    const charges found = charges_within(s, stated.centre, 4 * pow(1e5, 1.0 / (D - 3)));
    expect_near(s, "mu", found.mu, stated.adm_mu, 1e-6);
    EACH(i, 3) {
        if (D == 4 || i < 2)
            expect_near(s, "P", found.momentum[i], stated.adm_momentum[i], 1e-9);
        if (D == 4 || i == 2)
            expect_near(s, "J", found.angular_momentum[i], stated.adm_angular_momentum[i], 1e-8);
    }
}
END_TEST

START_TEST(the_data_have_the_mirrors_that_they_state) {
    const hw_hole right = {.mu = 1, .position = {1.5}, .momentum = {-0.1}},
                  left = {.mu = 1, .position = {-1.5}, .momentum = {0.1}};
    struct {
        hw_symmetry symmetry;
        hw_hole holes[2];
        const char *mirrors;
    } cases[] = {{{6, 2, false}, {right, left}, "xyz"},
                 {{7, 3, false}, {right, left}, "xyz"},
                 {{4, 2, true}, {{.mu = 1, .angular_momentum = {0.1}}}, "x"},
                 {{4, 3, false}, {{.mu = 1, .angular_momentum = {0, 0.1}, .momentum = {0.1}}}, "y"},
                 {{5, 3, true}, {{.mu = 1, .angular_momentum = {0, 0, 0.1}}}, "z"},
                 {{4, 3, false},
                  {{.mu = 1, .position = {0.2, 0, 1}, .momentum = {0.1, 0, -0.1}},
                   {.mu = 1, .position = {0.2, 0, -1}, .momentum = {0.1, 0, 0.1}}},
                  "yz"}};
    const hw_data_properties whole =
        solve(cases[_i].symmetry.dimensions, cases[_i].holes[0], cases[_i].holes[1]);
    EACH(axis, 3)
        ck_assert_int_eq(!whole.no_mirror[axis], strchr(cases[_i].mirrors, "xyz"[axis]) != NULL);
    expect_stated_mirrors(&data, cases[_i].symmetry);
}
END_TEST

START_TEST(the_unit_of_length_does_not_matter) {
    const int D = 12;
    const double unit = _i ? 3e11 : 3e-12;
    double ratios[2];
    EACH(scaled, 2) {
        const double L = scaled ? unit : 1, mu = pow(L, D - 3);
        ratios[scaled] = solve(D, (hw_hole){.mu = mu, .position = {2 * L}, .momentum = {-mu}},
                               (hw_hole){.mu = mu / 2, .position = {-L}})
                             .adm_mu /
                         mu;
    }
    ck_assert_double_gt(ratios[0], 1.51);
    ck_assert_double_eq_tol(ratios[1], ratios[0], 1e-9);
}
END_TEST

START_TEST(a_vanishing_momentum_leaves_brill_and_lindquists_data) {
    const hw_symmetry s = {5, 2, false};
    const double momenta[] = {0, (double[]){1e-20, 1e-50, 1e-158, 1e-300}[_i]};
    double values[2][HW_MAX_VARIABLES];
    EACH(i, 2) {
        ck_assert_double_eq(solve(5, (hw_hole){.mu = 1, .momentum = {momenta[i]}},
                                  (hw_hole){.mu = 2, .position = {3}})
                                .adm_mu,
                            3);
        hw_initial_values(&data, s, &(hw_gauge){0}, (double[]){0.4, 0.9, 0}, values[i]);
    }
    EACH(f, hw_variables_for(s).count)
        ck_assert_double_eq_tol(values[1][f], values[0][f], 1e-15);
}
END_TEST

START_TEST(a_puncture_has_finite_values) {
    const hw_symmetry s = {_i ? 16 : 4, 2, false};
    solve(s.dimensions, (hw_hole){.mu = 1, .momentum = {0.01}}, NONE);
    EACH(trial, 20) {
        double values[HW_MAX_VARIABLES];
        const double x[3] = {0, trial > 0 ? pow(1e-3, trial * trial / 4.0) : 0};
        hw_initial_values(&data, s, &(hw_gauge){0}, x, values);
        EACH(f, hw_variables_for(s).count)
            ck_assert_double_finite(values[f]);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, qc0_has_its_published_masses);
    tcase_add_loop_test(tests, a_slow_hole_has_the_mass_of_perturbation_theory, 4, 17);
    tcase_add_loop_test(tests, a_spinning_hole_has_the_same_mass_at_both_ends, 4, 11);
    EACH(i, SYMMETRY_COUNT)
        if (nth_symmetry(i).grid_dimensions > 1)
            tcase_add_loop_test(tests, the_data_solve_the_constraints_in_every_class, i, i + 1);
    tcase_add_loop_test(tests, holes_may_touch_or_be_far_apart_and_unequal, 0, 8);
    tcase_add_loop_test(tests, the_data_have_the_charges_that_they_state, 4, 9);
    tcase_add_loop_test(tests, the_data_have_the_mirrors_that_they_state, 0, 6);
    tcase_add_loop_test(tests, the_unit_of_length_does_not_matter, 0, 2);
    tcase_add_loop_test(tests, a_vanishing_momentum_leaves_brill_and_lindquists_data, 0, 4);
    tcase_add_loop_test(tests, a_puncture_has_finite_values, 0, 2);
}
