/* The companion: the same run on a coarser grid, whose difference measures the grid's error. */
#pragma once

#include "config/report.h"

#include <math.h>

/* The planned share of the resolution. The planned boxes' edges then stay on faces of cells. */
static const double HW_COMPANION_SHARE = 0.75;

/* The companion's parameters, from those of a planned run that has one. They have no sources, and
 * still name the run's directory. Release them with free(). */
hw_params *hw_companion_of(const hw_params *params);

/* Its point-steps, as a share of the run's. */
static inline double hw_companion_work(const hw_params *params) {
    return pow(params->errors.companion, params->spacetime.grid_dimensions + 1);
}

/* Plans errors.companion, or reports that the one which was given cannot be run. Needs all else. */
void hw_plan_companion(hw_params *params, hw_report *report);
