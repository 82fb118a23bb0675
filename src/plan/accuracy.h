/* What a plan's settings mean for the results. */
#pragma once

#include "analysis/source.h"
#include "config/report.h"
#include "plan/scales.h"

/* `params` must have been planned. */
hw_source hw_source_of(const hw_params *params);

/* Warns of each setting that is known to spoil a result, and says what would do. `check` prints
 * these warnings, and the notes of a run repeat them. */
void hw_advise_on_results(const hw_params *params, const hw_scales *scales, hw_report *report);
