/* The angular momentum that the waves carry to infinity, about the spheres' centre, with G = 1. */
#pragma once

#include "analysis/radiation.h"

typedef struct {
    double value[3];
    double error; /* of the vector's length and of each component; errors.c adds the grid's */
    /* What they would carry if all were in m = 2. An error in the waves' amplitude acts on this
     * much, however the two senses of rotation cancel. It is 0 if a symmetry makes them cancel. */
    double gross;
} hw_angular_momentum;

/* The waves must have passed every sphere. Their modes must end at `max_multipole`, which is at
 * least 2 if d = 3. `cutoff` is as the spheres were asked for. */
hw_angular_momentum hw_angular_momentum_from(const hw_waves *waves, const hw_burst *burst,
                                             const hw_radiation *spheres, int max_multipole,
                                             double cutoff);
