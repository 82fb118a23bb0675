#include "evolve/runge_kutta.h"

/* After Mongwane, arXiv:1504.07609. A stage's input is not the solution at that time, and handing
 * it the solution would cost two orders. So the parent's slopes k_i = dt f_i give y, y', y'' and
 * y''' by the method's dense output, and f_y y'' = 4 (k_2 - k_1); from these the child's stages
 * are rebuilt. Time is in units of the parent's step. */
static double slope_weight(int i, double t, double dt, int stage) {
    static const double dense[HW_STAGES][3] = {
        {1, -1.5, 2.0 / 3}, {0, 1, -2.0 / 3}, {0, 1, -2.0 / 3}, {0, -0.5, 2.0 / 3}};
    static const double jacobian_term[HW_STAGES] = {0, -4, 4, 0};
    const double *b = dense[i];
    const double y = t * (b[0] + t * (b[1] + t * b[2]));
    const double y1 = b[0] + t * (2 * b[1] + 3 * t * b[2]), y2 = 2 * b[1] + 6 * t * b[2];
    const double y3 = 6 * b[2];
    if (stage == 0)
        return y;

    double slope = y1;
    if (stage > 1)
        slope += dt / 2 * y2 + dt * dt / 8 * (y3 + (stage == 2 ? -1 : 1) * jacobian_term[i]);
    return y + HW_STAGE_WEIGHT[stage - 1] * dt * slope;
}

void hw_substep_weights(int substep, int substeps, int stage, double weights[HW_PARENT_STATES]) {
    /* k_i in terms of the five states. */
    static const double slopes[HW_STAGES][HW_PARENT_STATES] = {
        {-2, 2, 0, 0, 0}, {-2, 0, 2, 0, 0}, {-1, 0, 0, 1, 0}, {2, -2, -4, -2, 6}};

    const bool is_a_state = substep == substeps || substeps == 1;
    const int base = substep == substeps ? HW_STAGES : substeps == 1 ? stage : 0;
    for (int state = 0; state < HW_PARENT_STATES; state++)
        weights[state] = state == base;
    for (int i = 0; i < HW_STAGES && !is_a_state; i++) {
        const double weight = slope_weight(i, (double)substep / substeps, 1.0 / substeps, stage);
        for (int state = 0; state < HW_PARENT_STATES; state++)
            weights[state] += weight * slopes[i][state];
    }
}
