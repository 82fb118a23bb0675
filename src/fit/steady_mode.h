/* The complex frequency of the strongest oscillation in a signal, which may grow or decay. */
#pragma once

#include "base/series.h"

/* It goes as exp(growth_rate t - i frequency t). The error is how far that moves within the stretch
 * of the signal that was used, which is centred on `time`. All are NaN if no mode is steady. */
typedef struct {
    double growth_rate, frequency, error, time;
} hw_steady_mode;

extern const hw_steady_mode HW_NO_MODE;

/* The rows of `signal` are the time, and the real and imaginary parts. They need not be evenly
 * spaced. The frequency may have either sign, and is sought within a factor of 3 of `typical`. */
hw_steady_mode hw_steady_mode_of(const hw_series *signal, double start, double typical);
