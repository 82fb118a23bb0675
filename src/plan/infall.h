/* Newton's estimate of the holes' fall from rest. It is within 3% of the time to merger in D = 6.
 */
#pragma once

#include "initial_data/data.h"

typedef struct {
    double duration;           /* until the last two holes meet */
    double lower[3], upper[3]; /* of a box around all paths, and the centre of mass */
} hw_infall;

hw_infall hw_estimate_infall(const hw_initial_data *data, int D, const double centre[3]);
