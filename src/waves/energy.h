/* The energy radiated so far through each sphere, in the unit of hw_waves_energy_unit(). Each
 * table has the time and then one column a radius. */
#pragma once

#include "waves/burst.h"

/* The paper's formula as it stands: the news is the integral of Omega' from t = 0. */
hw_series hw_energy_plain(const hw_waves *waves);

/* From the drift-free news, without its noise. A cutoff of 0 is automatic. */
hw_series hw_energy_drift_free(const hw_waves *waves, double cutoff, const hw_burst *burst);
