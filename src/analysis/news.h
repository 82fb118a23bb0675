/* Fixed-frequency integration. */
#pragma once

#include "analysis/signal.h"

/* Scales each frequency below the cutoff in the plain integral by frequency / cutoff. */
void hw_remove_drift(hw_signal *news, double cutoff);
