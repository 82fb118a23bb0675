/* The planner: from D and the holes alone, a run that gives a good answer. */
#pragma once

#include "config/report.h"

/* Fills in every planned parameter that the user left out, and checks the whole. Adds its errors
 * and warnings to the report, and returns whether there was no error. */
bool hw_plan(hw_params *params, hw_report *report);

/* A new string, with a line for each setting of this plan that is known to end a run in a NaN, or
 * else one that says that none is. */
char *hw_causes_of_failure(const hw_params *params);
