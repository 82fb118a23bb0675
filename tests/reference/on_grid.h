/* What a grid sees of the full space: its own components, and derivatives along its own axes.
 * The axes of the full space are the grid's, then the directions w. */
#pragma once

#include "physics/variables.h"
#include "reference/einstein.h"

/* Every symmetry that exists for D = 4 to 10. */
enum { SYMMETRY_COUNT = 23 };
hw_symmetry nth_symmetry(int index);

/* The D coordinates, time last, at the grid position x. */
void coordinates_at(hw_symmetry symmetry, double t, const double x[3], jet X[MAX_AXES]);

/* One sample for each of hw_variables_for(symmetry). */
void bssn_on_grid(hw_symmetry symmetry, const bssn_slice *u, hw_sample *samples);

/* Whatever <hyperweyl/weyl.h> promises not to read is NaN. */
hw_adm_point adm_on_grid(hw_symmetry symmetry, const adm_slice *adm, const double x[3]);
