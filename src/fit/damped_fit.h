/* Least-squares fits of damped sinusoids and a constant. */
#pragma once

#include <stdbool.h>

enum { HW_MAX_DAMPED_MODES = 2 };

/* exp(-rate t) (A cos(frequency t) + B sin(frequency t)), with t in rows. */
typedef struct {
    double frequency, rate;
} hw_damped_mode;

/* Improves the guesses in `modes`. Returns the root-mean-square residual as a fraction of the
 * samples', or NaN if the fit fails. */
double hw_damped_fit(const double *samples, int rows, int mode_count, hw_damped_mode *modes);
