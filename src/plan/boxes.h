/* The refinement levels of a run. */
#pragma once

#include "config/report.h"
#include "plan/scales.h"

/* Chooses grid.boxes: fine ones around the sources' paths, one for the wave zone, and coarse ones
 * that put the outer boundary out of reach until `duration`. Needs the radii and resolution. */
void hw_plan_boxes(hw_params *params, const hw_scales *scales, double duration, hw_report *report);
