/* What became of a run's holes. */
#pragma once

#include <math.h>

typedef enum {
    HW_NO_OUTCOME, /* there were fewer than two, or it is not known */
    HW_UNDECIDED,
    HW_MERGER,
    HW_SCATTERING,
    HW_OUTCOMES
} hw_outcome;

/* The horizon around all holes, when it was last found. A member that is not known is NaN. */
typedef struct {
    double mass; /* over the ADM mass */
    double spin; /* J/M^2 in D = 4, and a / mu^(1/(D-3)) above */
    double angular_momentum[3];
    double mass_drift, spin_drift; /* their ranges over the later half of the horizon's life */
} hw_remnant;

#define HW_NO_REMNANT ((hw_remnant){NAN, NAN, {NAN, NAN, NAN}, NAN, NAN})
