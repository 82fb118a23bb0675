/* The rate at which a signal grows or decays without oscillating. */
#pragma once

#include "fit/steady_mode.h"

/* The rows of `signal` are the time and the amplitude A. `transient` is the time that other modes
 * need to fade. An amplitude that is not small changes the rate by at most nonlinearity A^2. The
 * frequency of the result is 0. */
hw_steady_mode hw_growth_of(const hw_series *signal, double transient, double nonlinearity);
