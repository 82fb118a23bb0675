/* Watches that the viscosity and the flattening stay inside the horizons. */
#pragma once

#include "base/series.h"
#include "evolve/evolution.h"

/* It has no columns if the scheme has neither. */
hw_table hw_damping_table(const hw_scheme *scheme);

/* After a search for horizons, adds a row if those that it found hold all the holes. Collective. */
void hw_damping_measure(const hw_evolution *evolution, int hole_count, const hw_series *shapes,
                        hw_series *table);

/* The same after a search for a string's horizon, with that table of shapes. */
void hw_damping_measure_tube(const hw_evolution *evolution, const hw_series *shapes,
                             hw_series *table);

/* The first time at which either acted outside every horizon; NaN if neither did. */
double hw_damping_first_exposed(const hw_series *table);
