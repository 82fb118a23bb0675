/* The symmetry of a run. */
#pragma once

#include "config/report.h"

/* Chooses the fewest grid dimensions and all the reflections that the initial data allow, where
 * the user has not. Reports the choices that they do not allow, and impossible data. */
void hw_plan_symmetry(hw_params *params, hw_report *report);
