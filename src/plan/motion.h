/* What the holes' motion asks of their distance and of the grid. */
#pragma once

#include "base/text.h"
#include "config/report.h"
#include "plan/scales.h"

/* The share of the radiated energy by which superposed holes may differ from ones that come in
 * from infinity. 0 for data that solve the constraints. */
double hw_violation_of(const hw_params *params);

/* Adds a line on a centre of mass that moves, and on how to avoid what that loses. */
void hw_describe_drift(const hw_params *params, hw_text *text);

/* Warns of holes that move or spin faster than any that were tested. */
void hw_advise_on_untested_motion(const hw_params *params, const hw_scales *scales,
                                  hw_report *report);

/* Warns of holes that start too close. */
void hw_advise_on_distance(const hw_params *params, hw_report *report);

/* Warns of holes that do not merge, or that will leave their level. */
void hw_advise_on_motion(const hw_params *params, const hw_scales *scales, hw_report *report);
