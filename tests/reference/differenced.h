/* The product's initial data, with their derivatives by eighth-order differences. */
#pragma once

#include "initial_data/data.h"
#include "reference/equations.h"

void initial_samples(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                     hw_sample *u);

/* The root of H^2 + M_i M_i. */
double initial_violation(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]);

/* The largest error of G^i, against -d_J g^iJ over all D-1 directions. */
double initial_connection_error(const hw_initial_data *data, hw_symmetry symmetry,
                                const double x[3]);

/* Asserts that the data have the mirrors that they state, to the bit, and no others. */
void expect_stated_mirrors(const hw_initial_data *data, hw_symmetry symmetry);
