#include "evolve/runge_kutta.h"
#include "support/testing.h"

#include <math.h>

/* Nonlinear, so that f_y y'' and y''' differ. */
static double rate(double y) {
    return 1 + y * y;
}

static void step(double y, double dt, double states[HW_PARENT_STATES]) {
    states[0] = y;
    for (int s = 0; s < HW_STAGES; s++) {
        const double start =
            s < HW_STAGES - 1 ? y : HW_STEP_SO_FAR(y, states[1], states[2], states[3]);
        states[s + 1] = start + HW_STAGE_WEIGHT[s] * dt * rate(states[s]);
    }
}

static double step_error(double dt) {
    double states[HW_PARENT_STATES];
    step(tan(0.5), dt, states);
    return fabs(states[HW_STAGES] - tan(0.5 + dt));
}

START_TEST(a_step_errs_at_fifth_order) {
    ck_assert_double_gt(log2(step_error(0.004) / step_error(0.002)), 4.8);
}
END_TEST

/* How far a stage that is rebuilt from the parent's step lies from the child's own. */
static double stage_error(double dt, int substep, int stage) {
    double parent[HW_PARENT_STATES], child[HW_PARENT_STATES], weights[HW_PARENT_STATES],
        rebuilt = 0;
    step(tan(0.5), dt, parent);
    step(tan(0.5 + substep * dt / 2), dt / 2, child);
    hw_substep_weights(substep, 2, stage, weights);
    for (int slot = 0; slot < HW_PARENT_STATES; slot++)
        rebuilt += weights[slot] * parent[slot];
    return fabs(rebuilt - child[stage]);
}

START_TEST(rebuilt_stages_err_at_fourth_order) {
    const int substep = _i / HW_STAGES, stage = _i % HW_STAGES;
    ck_assert_double_lt(stage_error(0.005, substep, stage),
                        stage_error(0.01, substep, stage) / 15 + 1e-14);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_step_errs_at_fifth_order);
    tcase_add_loop_test(tests, rebuilt_stages_err_at_fourth_order, 0, 2 * HW_STAGES);
}
