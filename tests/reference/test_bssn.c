/* The reduced BSSN and CCZ4 equations of every class against the computation in all dimensions. */
#include "physics/adm.h"
#include "reference/compare.h"
#include "reference/equations.h"
#include "reference/omega.h"
#include "reference/on_grid.h"
#include "reference/random_slice.h"

static const double ROUND_OFF = 1e-12; /* the terms are of order 1 to 100 */

static void values_on_grid(hw_symmetry s, const bssn_slice *u, double *values) {
    hw_sample samples[HW_MAX_VARIABLES] = {0};
    bssn_on_grid(s, u, samples);
    EACH(v, HW_MAX_VARIABLES)
        values[v] = samples[v].value;
}

/* Spoils det g = 1 and trace A = 0, and nothing else. The determinant is restored to the cube of
 * its drift, which is round-off here, while an error in the square would show. */
static void drift(bssn_slice *u, double amount) {
    EACH(i, u->n)
        EACH(j, u->n) {
            u->A.at[i][j].value += amount * u->g.at[i][j].value;
            u->g.at[i][j].value *= 1 + 1e-4 * amount;
        }
}

/* Any scalar with the symmetry will do, so it is the K of another slice. */
static jet random_theta(hw_symmetry s, uint64_t seed, const double x[3], hw_sample *sample) {
    static bssn_slice other;
    hw_sample samples[HW_MAX_VARIABLES];
    random_slice(s, seed + 1, NO_MIRROR, x, &other);
    bssn_on_grid(s, &other, samples);
    *sample = samples[hw_variables_for(s).K];
    return other.K;
}

static void make_case(hw_symmetry s, uint64_t seed, const hw_gauge *gauge, double slow_start,
                      equations_input *in, equations_output *expected) {
    static bssn_slice u, rate;
    double x[3] = {0};
    random_position(s, &seed, x);
    random_slice(s, seed, NO_MIRROR, x, &u);
    in->z = x[s.grid_dimensions - 1];
    bssn_on_grid(s, &u, in->u);

    reference_bssn_rates(&u, gauge, slow_start, &rate);
    values_on_grid(s, &rate, expected->rate);
    in->kappa = 1.3;
    expected->Theta_rate =
        reference_ccz4_rates(&u, random_theta(s, seed, x, &in->Theta), in->kappa, gauge, &rate);
    values_on_grid(s, &rate, expected->ccz4_rate);
    const slice_constraints violation = reference_bssn_constraints(&u);
    expected->hamiltonian = violation.hamiltonian;
    EACH(i, hw_index_range(s))
        expected->momentum[i] = violation.momentum[i];

    values_on_grid(s, &u, expected->restored);
    drift(&u, 0.3 * random_signed(&seed));
    values_on_grid(s, &u, in->drifted);
}

static void expect_output(hw_symmetry s, const equations_output *found,
                          const equations_output *expected) {
    const hw_variables v = hw_variables_for(s);
    EACH(i, v.count) {
        expect_near(s, v.table[i].name, found->rate[i], expected->rate[i], ROUND_OFF);
        expect_near(s, "a restored value", found->restored[i], expected->restored[i], ROUND_OFF);
        expect_near(s, v.table[i].name, found->ccz4_rate[i], expected->ccz4_rate[i], ROUND_OFF);
    }
    expect_near(s, "Theta", found->Theta_rate, expected->Theta_rate, ROUND_OFF);
    expect_near(s, "H", found->hamiltonian, expected->hamiltonian, ROUND_OFF);
    EACH(i, v.range)
        expect_near(s, "M_i", found->momentum[i], expected->momentum[i], ROUND_OFF);
}

START_TEST(rates_and_constraints_match_the_full_space) {
    const hw_symmetry s = nth_symmetry(_i / 2);
    const double slow_start = _i % 2 ? 0.7 : 0;
    const hw_gauge gauge = {.condition = _i % 3 == 0,
                            .slicing = 1.7,
                            .shock_avoidance = 0.4,
                            .slow_start = 1.1,
                            .slow_start_power = 1 + _i % 3,
                            .shift_driver = 0.3,
                            .shift_damping = 0.9,
                            .shift_limiter = _i % 2};
    equations_input in[BATCH];
    equations_output expected[BATCH];
    EACH(p, BATCH)
        make_case(s, 1000 * _i + p, &gauge, slow_start, &in[p], &expected[p]);
    EACH(build, 2) {
        equations_output found[BATCH];
        equations_for(s, build)(hw_ww_count(s), &gauge, slow_start, in, found);
        EACH(p, BATCH)
            expect_output(s, &found[p], &expected[p]);
    }
}
END_TEST

START_TEST(omega_from_bssn_variables_matches_the_full_space) {
    const hw_symmetry s = nth_symmetry(_i);
    const hw_variables v = hw_variables_for(s);
    uint64_t seed = _i;
    EACH(trial, 3) {
        static bssn_slice u;
        static adm_slice adm;
        double x[3];
        hw_sample samples[HW_MAX_VARIABLES];
        hw_adm_point point;
        random_position(s, &seed, x);
        random_slice(s, seed, NO_MIRROR, x, &u);
        reference_adm_from_bssn(&u, &adm);
        bssn_on_grid(s, &u, samples);
        hw_adm_from_bssn(s, &v, x, samples, &point);
        expect_omega(s, &point, reference_omega(s, &adm, x), ROUND_OFF);
    }
}
END_TEST

START_TEST(parities_are_those_of_symmetric_data) {
    const hw_symmetry s = nth_symmetry(_i);
    const hw_variables v = hw_variables_for(s);
    uint64_t seed = _i;
    EACH(axis, s.grid_dimensions) {
        static bssn_slice u;
        double x[3], sides[2][HW_MAX_VARIABLES];
        random_position(s, &seed, x);
        EACH(side, 2) {
            random_slice(s, seed, axis, x, &u);
            values_on_grid(s, &u, sides[side]);
            x[axis] = -x[axis];
        }
        EACH(i, v.count) {
            ck_assert_double_gt(fabs(sides[0][i]), 1e-6);
            expect_near(s, v.table[i].name, sides[1][i], v.table[i].parity[axis] * sides[0][i],
                        ROUND_OFF);
        }
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, rates_and_constraints_match_the_full_space, 0, 2 * SYMMETRY_COUNT);
    tcase_add_loop_test(tests, omega_from_bssn_variables_matches_the_full_space, 0, SYMMETRY_COUNT);
    tcase_add_loop_test(tests, parities_are_those_of_symmetric_data, 0, SYMMETRY_COUNT);
}
