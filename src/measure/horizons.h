/* Follows the apparent horizons: number 0 encloses all holes, and number i is the i-th hole's own.
 * Each search starts from the shapes table, so nothing else need be saved. */
#pragma once

#include "base/series.h"
#include "horizon/finder.h"

/* The first has a row for each search, and the second for each horizon that was found. */
hw_table hw_horizons_table(const hw_initial_data *data);
hw_table hw_horizon_shapes_table(int d);

/* Searches around the last positions in `punctures`, and adds to both tables. Collective. */
void hw_horizons_measure(hw_finder *finder, const hw_evolution *evolution,
                         const hw_initial_data *data, const hw_series *punctures, hw_series *table,
                         hw_series *shapes);

/* Whether horizon 0 was ever found. If so, when first, and its last mass over the ADM mass. */
bool hw_horizons_remnant(const hw_series *table, double *first_time, double *last_mass);
