/* What a plan's settings will do to the results. */
#pragma once

#include "analysis/forecast.h"
#include "config/report.h"
#include "plan/scales.h"

/* `params` must have been planned. */
hw_forecast hw_forecast_of(const hw_params *params);

/* Warns of each setting that is known to spoil a result, and says what would do. */
void hw_advise_on_accuracy(const hw_params *params, const hw_scales *scales, hw_report *report);
