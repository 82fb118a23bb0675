/* The horizons at each snapshot, as surfaces for ParaView and VisIt, and horizons.pvd, their index.
 * Both functions are for one rank. */
#pragma once

#include "measure/measurements.h"

/* A step without horizons gets a file too, or a viewer would show those of another time. */
bool hw_surfaces_write(const char *directory, long long step, const hw_horizons_now *found,
                       hw_error *error);

/* Lists the files up to the evolution's step, and removes the later ones that a restart outdates.
 */
bool hw_surfaces_index(const char *directory, const hw_evolution *evolution, hw_error *error);
