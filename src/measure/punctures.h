/* The punctures' tracks. A puncture moves with minus the shift. */
#pragma once

#include "base/series.h"
#include "evolve/evolution.h"

hw_table hw_punctures_table(const hw_initial_data *data);

/* Adds a row that follows from the last, or from `data` if there is none. Collective. */
void hw_punctures_measure(const hw_evolution *evolution, const hw_initial_data *data,
                          hw_series *table);

/* The largest distance between any two of them, at the last row. */
double hw_punctures_spread(const hw_series *table);

/* Where a hole was last, along the grid's axes. */
void hw_puncture_position(const hw_series *table, int grid_dimensions, int hole, double x[3]);

/* The lowest lapse, and the place along the grid's axes where it is: that of a hole which nobody
 * declared. It is put on any mirror that its cell touches. Collective. */
double hw_lowest_lapse(const hw_evolution *evolution, double x[3]);

/* Its position and velocity in any row, in x, y and z. */
void hw_puncture_motion(const hw_series *table, int row, int hole, double x[3], double v[3]);
