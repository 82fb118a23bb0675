/* The product's initial data, with their derivatives by eighth-order differences. */
#pragma once

#include "physics/initial_data.h"
#include "reference/equations.h"

void initial_samples(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                     hw_sample *u);

/* The root of H^2 + M_i M_i. */
double initial_violation(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]);

/* Whether the data at x and at its image along a grid axis agree, to the bit, with the parities. */
bool initial_data_mirror(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                         int axis);
