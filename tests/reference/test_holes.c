/* Brill-Lindquist and Kerr data. */
#include "physics/adm.h"
#include "reference/compare.h"
#include "reference/differenced.h"
#include "reference/on_grid.h"

static const hw_symmetry KERR_CLASSES[] = {{4, 2, true}, {4, 3, false}};
static const double SPINS[] = {0.3, -0.7, 0.99};

static hw_initial_data kerr(double spin, double x) {
    return (hw_initial_data){.hole_count = 1,
                             .holes = {{.mu = 1.6, .position = {x}, .spin = spin}}};
}

START_TEST(brill_lindquist_solves_the_constraints) {
    const hw_symmetry s = nth_symmetry(_i);
    const hw_initial_data data = {
        .hole_count = s.grid_dimensions == 1 ? 1 : 2,
        .holes = {{.mu = 1}, {.mu = 0.5, .position = {2, s.grid_dimensions == 3 ? -1 : 0}}}};
    expect_near(s, "the violation", initial_violation(&data, s, (double[]){0.8, 0.5, 0.6}), 0,
                1e-8);
}
END_TEST

/* The points lie on both sides of the horizon, which is at r = 0.38, 0.29 and 0.06. */
START_TEST(kerr_solves_the_constraints) {
    const hw_symmetry s = KERR_CLASSES[_i % 2];
    const hw_initial_data data = kerr(SPINS[_i / 2], 0.1);
    uint64_t seed = _i;
    EACH(trial, 8) {
        double x[3] = {0.25, 0.2, 0.1};
        if (trial > 0)
            random_position(s, &seed, x);
        expect_near(s, "the violation", initial_violation(&data, s, x), 0, 1e-8);
    }
}
END_TEST

START_TEST(kerr_has_the_connection_of_its_metric) {
    const hw_symmetry s = KERR_CLASSES[1];
    const hw_variables v = hw_variables_for(s);
    const hw_initial_data data = kerr(SPINS[_i], 0.1);
    hw_sample u[HW_MAX_VARIABLES];
    initial_samples(&data, s, (double[]){0.5, -0.3, 0.4}, u);
    static jet_matrix g, inverse;
    EACH(i, 3)
        EACH(j, 3) {
            const hw_sample *f = &u[v.g + hw_pair(i, j)];
            g.at[i][j] = (jet){.value = f->value, .d = {f->d[0], f->d[1], f->d[2]}};
        }
    expect_near(s, "det g", jet_invert(3, &g, &inverse).value, 1, 1e-14);
    EACH(i, 3) {
        double C = 0;
        EACH(j, 3)
            C -= inverse.at[i][j].d[j];
        expect_near(s, "G", u[v.G + i].value, C, 1e-11);
    }
    expect_near(s, "alpha", u[v.alpha].value, u[v.W].value, 0);
}
END_TEST

/* ADM's mass, Int (d_j gamma_ij - d_i gamma_jj) dS^i / (16 pi), and the angular momentum,
 * Int K_ij (d/dphi)^i dS^j / (8 pi), on a sphere in flat space. Their errors go as 1/r. */
static void charges(const hw_initial_data *data, double r, double *mass, double *spin) {
    const hw_symmetry s = KERR_CLASSES[1];
    const hw_variables v = hw_variables_for(s);
    hw_sphere *sphere = hw_sphere_create(s, 4);
    *mass = *spin = 0;
    EACH(p, sphere->count) {
        const double *n = sphere->direction[p], area = r * r * sphere->weight[p];
        const double x[3] = {r * n[0], r * n[1], r * n[2]}, turn[3] = {0, -x[2], x[1]};
        hw_sample u[HW_MAX_VARIABLES];
        hw_adm_point adm;
        initial_samples(data, s, x, u);
        hw_adm_from_bssn(s, &v, x, u, &adm);
        EACH(i, 3)
            EACH(j, 3) {
                *mass +=
                    area * n[i] * (adm.metric[i][j].d[j] - adm.metric[j][j].d[i]) / (16 * M_PI);
                *spin += area * n[j] * adm.curvature[i][j].value * turn[i] / (8 * M_PI);
            }
    }
    hw_sphere_destroy(sphere);
}

START_TEST(kerr_has_its_mass_and_spin) {
    const hw_initial_data data = kerr(SPINS[_i], 0.1);
    double mass[2], spin[2];
    EACH(i, 2)
        charges(&data, 1000 * (1 + i), &mass[i], &spin[i]);
    ck_assert_double_eq_tol(2 * mass[1] - mass[0], 0.8, 1e-5);
    ck_assert_double_eq_tol(2 * spin[1] - spin[0], SPINS[_i] * 0.8 * 0.8, 1e-5);
}
END_TEST

/* The plane (x, z) of d = 2 is the plane (x, y) of d = 3, and w is then z. */
START_TEST(kerr_is_the_same_in_both_classes) {
    const hw_initial_data data = kerr(0.7, 0.1);
    hw_sample u[2][HW_MAX_VARIABLES];
    EACH(i, 2)
        initial_samples(&data, KERR_CLASSES[i], (double[]){0.4, 0.9, 0}, u[i]);
    EACH(f, hw_variables_for(KERR_CLASSES[0]).count)
        ck_assert_double_eq(u[0][f].value, u[1][f].value);
}
END_TEST

START_TEST(kerr_is_mirror_symmetric) {
    const hw_initial_data data = kerr(0.7, 0);
    EACH(axis, 2)
        ck_assert(initial_data_mirror(&data, KERR_CLASSES[0], (double[]){0.4, 0.9, 0}, axis));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, brill_lindquist_solves_the_constraints, 0, SYMMETRY_COUNT);
    tcase_add_loop_test(tests, kerr_solves_the_constraints, 0, 6);
    tcase_add_loop_test(tests, kerr_has_the_connection_of_its_metric, 0, 3);
    tcase_add_loop_test(tests, kerr_has_its_mass_and_spin, 0, 3);
    tcase_add_test(tests, kerr_is_the_same_in_both_classes);
    tcase_add_test(tests, kerr_is_mirror_symmetric);
}
