/* Checks that involve more than one parameter. */
#pragma once

#include "config/report.h"
#include "plan/scales.h"
#include "plan/setup.h"

/* Errors in the user's values that the planner cannot work with. Needs the symmetry. */
void hw_validate_form(const hw_params *params, hw_report *report);

/* Errors in the finished plan: a run that cannot be made. */
void hw_validate_plan(const hw_params *params, const hw_scales *scales, hw_report *report);

/* Warnings: a run that can be made, but may fail, mislead, or ignore a setting. */
void hw_advise(const hw_params *params, const hw_scales *scales, hw_report *report);
