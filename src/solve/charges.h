/* What a correction adds to the ADM charges. */
#pragma once

#include "solve/problem.h"

typedef struct {
    double mu;
    double momentum[3], angular_momentum[3]; /* along x, y and z */
} hw_charges;

/* From the fluxes of the unknowns in state 0, through spheres of this radius and of twice that.
 * Collective. */
hw_charges hw_charges_added(const hw_problem *problem, const double centre[3], double radius);
