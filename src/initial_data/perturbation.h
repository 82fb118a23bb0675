/* A small deformation of a lone hole of any kind. With w = r / r_horizon, and theta and phi about
 * the z axis, it stretches all lengths by
 *
 *   1 + amplitude sin^m(theta) cos(m phi) exp(1 - (w^2 + w^-2) / 2)
 *
 * That breaks the constraints near the horizon only, and leaves the ADM charges as they are. */
#pragma once

#include "initial_data/data.h"

/* Adds what the deformation changes in the properties of the data without it. */
void hw_perturb_properties(const hw_initial_data *data, hw_data_properties *properties);

/* The stretch at a point of a grid with three axes. */
double hw_perturbation_at(const hw_initial_data *data, const double x[3]);
