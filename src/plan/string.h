/* What the plan gives a horizon that runs along the period. Tuned in D = 5 to 10. */
#pragma once

#include "config/report.h"
#include "plan/scales.h"
#include "refine/refinement.h"

/* In the string's radii. The fastest mode in D = 5 grows by 1e8 in that time. */
enum { HW_STRING_DURATION = 200 };

/* Beyond those that it starts with. In D = 5 they reach the third generation of bulges. */
enum { HW_STRING_LEVELS = 5 };

/* Fills in all that hw_scales_of() does not take from the data's properties. */
void hw_scale_to_string(const hw_params *params, hw_scales *scales);

/* Sets the first tube, and the cells that the first rule of grid.adapt keeps around one. */
void hw_refine_string(const hw_params *params, const hw_scales *scales, hw_refinement *refinement);

void hw_advise_on_string(const hw_params *params, hw_report *report);
