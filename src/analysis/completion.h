/* Whether a record holds all of the waves, as totals need. */
#pragma once

#include "analysis/radiation.h"

typedef enum {
    HW_WAVES_COMPLETE,
    HW_WAVES_STILL_PASSING,
    HW_WAVES_NOT_QUIET,     /* the signal has not died away on some sphere */
    HW_WAVES_WITHOUT_MERGER /* nothing proves that the holes have merged */
} hw_completion;

/* `merger_time` is when a horizon first enclosed all the holes, or NaN. */
hw_completion hw_completion_of(const hw_waves *waves, const hw_burst *burst,
                               const hw_radiation *spheres, double merger_time);
