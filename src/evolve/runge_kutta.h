/* The classical Runge-Kutta method, written in terms of its stages' inputs Y_0 = y(t), ..., Y_3.
 * With f_s the rate of change of Y_s,
 *
 *   Y_1 = Y_0 + dt f_0 / 2      Y_2 = Y_0 + dt f_1 / 2      Y_3 = Y_0 + dt f_2
 *   y(t + dt) = Y_0 + ((Y_1 - Y_0) + 2 (Y_2 - Y_0) + (Y_3 - Y_0)) / 3 + dt f_3 / 6
 *
 * Each stage thus writes a single array, and the slopes can be recovered from the five states. */
#pragma once

#include "mesh/grid.h"

/* When a stage's input holds, as a fraction of the step, and the factor of its dt f. */
static const double HW_STAGE_TIME[HW_STAGES] = {0, 0.5, 0.5, 1};
static const double HW_STAGE_WEIGHT[HW_STAGES] = {0.5, 0.5, 1, 1.0 / 6};

/* The last formula without its f_3, for numbers or vectors. */
#define HW_STEP_SO_FAR(Y0, Y1, Y2, Y3)                                                             \
    ((Y0) + (hw_number)(1.0 / 3) * (((Y1) - (Y0)) + 2 * ((Y2) - (Y0)) + ((Y3) - (Y0))))

/* The weights of the parent's five states that give the input of a stage of one of its child's
 * substeps. Stage 0 of substep number `substeps` is the end of the parent's step. */
void hw_substep_weights(int substep, int substeps, int stage, double weights[HW_PARENT_STATES]);
