/* Whether floats will do for the evolved fields. */
#pragma once

#include "base/precision.h"
#include "plan/scales.h"

/* For a run of this planned duration. Needs the resolution and the Courant factor. */
hw_precision hw_planned_precision(const hw_params *params, const hw_scales *scales,
                                  double duration);
