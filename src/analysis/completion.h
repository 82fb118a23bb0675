/* Whether a record holds all of the waves. Until it does, totals would only look right. */
#pragma once

#include "analysis/radiation.h"

/* NULL if the waves have passed every sphere, and otherwise a sentence that says why not.
 * `merger_time` is when a horizon first enclosed all the holes, or NaN if none is known. */
const char *hw_why_incomplete(const hw_waves *waves, const hw_burst *burst,
                              const hw_radiation *spheres, double merger_time);
