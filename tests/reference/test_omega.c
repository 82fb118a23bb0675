/* hw_weyl_omega() against the computation in all dimensions, and on black holes. */
#include "reference/compare.h"
#include "reference/omega.h"
#include "reference/on_grid.h"
#include "reference/random_slice.h"

static const double ROUND_OFF = 1e-12;
static adm_slice adm;

static hw_adm_point random_point(hw_symmetry s, uint64_t seed, const double x[3]) {
    static bssn_slice u;
    random_slice(s, seed, NO_MIRROR, x, &u);
    reference_adm_from_bssn(&u, &adm);
    return adm_on_grid(s, &adm, x);
}

static void expect_reference(hw_symmetry s, uint64_t seed, const double x[3], double tolerance) {
    const hw_adm_point point = random_point(s, seed, x);
    expect_omega(s, &point, reference_omega(s, &adm, x), tolerance);
}

START_TEST(matches_the_full_space) {
    const hw_symmetry s = nth_symmetry(_i);
    uint64_t seed = 100 + _i;
    EACH(trial, 6) {
        double x[3];
        random_position(s, &seed, x);
        expect_reference(s, seed, x, ROUND_OFF);
    }
}
END_TEST

/* The full space has nothing special at z = 0. Close to it, but not on it, either 1/z magnifies
 * the round-off in the data or the limit is not yet exact. */
START_TEST(is_regular_at_and_near_z_0) {
    const hw_symmetry s = nth_symmetry(_i);
    if (s.grid_dimensions == 1)
        return; /* z = 0 is the origin */
    uint64_t seed = 200 + _i;
    EACH(trial, 4) {
        double x[3];
        random_position(s, &seed, x);
        if (trial >= 2)
            x[1] = 0; /* the x axis */
        x[0] = copysign(x[0], trial % 2 ? 1 : -1);
        double *z = &x[s.grid_dimensions - 1];
        *z = 0;
        expect_reference(s, seed, x, ROUND_OFF);
        for (int exponent = 2; exponent <= 9; exponent++) {
            *z = pow(10, -exponent);
            expect_reference(s, seed, x, 1e-6);
        }
        *z = trial % 2 ? 1e-16 : 1e-200;
        expect_reference(s, seed, x, ROUND_OFF);
    }
}
END_TEST

static jet distance(int n, const jet *X) {
    jet square = {0};
    EACH(i, n)
        jet_accumulate(&square, 1, X[i], X[i]);
    return jet_power(square, 0.5);
}

/* Tangherlini's metric with mu = 1, in isotropic coordinates. Returns the areal radius. */
static double isotropic_hole(int n, const jet *X) {
    const jet r = distance(n, X);
    const jet scale = jet_power(jet_linear(0.25, jet_power(r, 2 - n), 1), 4.0 / (n - 2));
    adm = (adm_slice){.n = n};
    EACH(i, n)
        adm.gamma.at[i][i] = scale;
    return r.value * sqrt(scale.value);
}

/* The same hole as eta + l l / r^(D-3), with l = dt + dr, whose slices have K_ij != 0. */
static void kerr_schild_hole(int n, const jet *X) {
    static jet_matrix metric;
    const jet r = distance(n, X), strength = jet_power(r, 2 - n);
    jet l[MAX_AXES];
    EACH(i, n + 1)
        l[i] = i == n ? jet_constant(1) : jet_divide(X[i], r);
    EACH(i, n + 1)
        EACH(j, n + 1) {
            metric.at[i][j] = jet_constant((i == j) * (i == n ? -1 : 1));
            jet_accumulate(&metric.at[i][j], 1, strength, jet_multiply(l[i], l[j]));
        }
    reference_adm_from_spacetime(n, &metric, &adm);
}

static void position_near_horizon(hw_symmetry s, uint64_t seed, double x[3]) {
    random_position(s, &seed, x);
    x[0] += copysign(0.7, x[0]);
}

START_TEST(vanishes_for_tangherlini) {
    const hw_symmetry s = nth_symmetry(_i);
    double x[3];
    jet X[MAX_AXES];
    position_near_horizon(s, _i, x);
    coordinates_at(s, 0, x, X);
    EACH(slicing, 2) {
        if (slicing == 0)
            isotropic_hole(s.dimensions - 1, X);
        else
            kerr_schild_hole(s.dimensions - 1, X);
        const hw_adm_point point = adm_on_grid(s, &adm, x);
        expect_omega(s, &point, (hw_omega){0}, ROUND_OFF);
        /* This checks the reference itself. */
        const slice_constraints violation = reference_adm_constraints(&adm);
        expect_near(s, "H", violation.hamiltonian, 0, ROUND_OFF);
        expect_near(s, "M_x", violation.momentum[0], 0, ROUND_OFF);
    }
}
END_TEST

/* If m_1 points away from the hole's own radial direction by an angle delta, then
 * Omega'_ww = (D-1) mu sin^2 delta / (8 R^(D-1)), with R the areal radius. */
START_TEST(sees_the_static_field_of_a_displaced_hole) {
    const hw_symmetry s = nth_symmetry(_i);
    if (s.grid_dimensions == 1)
        return;
    const int n = s.dimensions - 1;
    const double offset = 0.3;
    double x[3];
    jet X[MAX_AXES];
    position_near_horizon(s, _i, x);
    coordinates_at(s, 0, x, X);
    X[0].value -= offset;
    const double R = isotropic_hole(n, X), rho = hypot(x[1], x[2]);
    const double delta = atan2(rho, x[0] - offset) - atan2(rho, x[0]);
    const double ww = n * pow(sin(delta), 2) / (8 * pow(R, n));

    double expected[MAX_AXES][MAX_AXES] = {0};
    EACH(a, n)
        expected[a][a] = a == 1 ? -(n - 2) * ww : ww;
    const hw_adm_point point = adm_on_grid(s, &adm, x);
    expect_omega(s, &point, reference_omega_components(s, expected), ROUND_OFF);
}
END_TEST

static void expect_status(hw_symmetry s, const hw_adm_point *point, hw_weyl_status status) {
    hw_omega omega;
    ck_assert_int_eq(hw_weyl_omega(s, point, &omega), status);
    ck_assert_str_ne(hw_weyl_message(status), hw_weyl_message(HW_WEYL_OK));
}

START_TEST(refuses_impossible_symmetries) {
    const hw_symmetry bad[] = {{3, 2, false}, {6, 0, false}, {6, 4, false},
                               {6, 2, true},  {4, 3, true},  {6, 4, true}};
    const hw_adm_point point = random_point((hw_symmetry){6, 3, false}, 1, (double[]){1, 1, 1});
    EACH(i, 6)
        expect_status(bad[i], &point, HW_WEYL_BAD_SYMMETRY);
}
END_TEST

START_TEST(refuses_bad_points) {
    const hw_symmetry s = nth_symmetry(_i);
    const int z = s.grid_dimensions - 1, last = hw_index_range(s) - 1;
    const hw_adm_point good = random_point(s, _i, (double[]){0.5, 0.6, 0.7});
    hw_adm_point point = good;
    EACH(i, 3)
        point.position[i] = 0;
    expect_status(s, &point, HW_WEYL_BAD_POSITION);

    const struct {
        double *entry, value;
        hw_weyl_status status;
    } faults[] = {
        {&point.position[z], NAN, HW_WEYL_BAD_POSITION},
        {&point.position[0], INFINITY, HW_WEYL_BAD_POSITION},
        {&point.metric[0][0].value, -1, HW_WEYL_BAD_DATA},
        {&point.metric[last][last].value, 0, HW_WEYL_BAD_DATA},
        {&point.metric[0][last].value, INFINITY, HW_WEYL_BAD_DATA},
        {&point.metric[0][0].d[z], NAN, HW_WEYL_BAD_DATA},
        {&point.curvature[0][last].value, NAN, HW_WEYL_BAD_DATA},
        {&point.metric_ww.value, -1, HW_WEYL_BAD_DATA},
    };
    EACH(i, hw_ww_count(s) > 0 ? 8 : 7) {
        point = good;
        *faults[i].entry = faults[i].value;
        expect_status(s, &point, faults[i].status);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, matches_the_full_space, 0, SYMMETRY_COUNT);
    tcase_add_loop_test(tests, is_regular_at_and_near_z_0, 0, SYMMETRY_COUNT);
    tcase_add_loop_test(tests, vanishes_for_tangherlini, 0, SYMMETRY_COUNT);
    tcase_add_loop_test(tests, sees_the_static_field_of_a_displaced_hole, 0, SYMMETRY_COUNT);
    tcase_add_test(tests, refuses_impossible_symmetries);
    tcase_add_loop_test(tests, refuses_bad_points, 0, SYMMETRY_COUNT);
}
