/* A rough guess of how the holes fall, for the cost of a run and the size of its boxes. The hole
 * that starts furthest from the others falls towards their centre of mass, by Newton's law. */
#pragma once

#include "initial_data/data.h"

typedef struct {
    double lower[3], upper[3];
} hw_region;

void hw_region_enclose(hw_region *region, const double x[3]);

typedef struct {
    bool merges;     /* or else they part */
    bool turns;      /* whether they have an angular momentum to speak of */
    double duration; /* until they do either */
    hw_region paths; /* holds them all, and that of the centre of mass */
} hw_infall;

hw_infall hw_guess_infall(const hw_data_properties *whole, int count, int D);

/* Where the holes are at this time, or at the end of the infall if that comes first. */
void hw_guess_holes(const hw_data_properties *whole, int count, int D, double time, hw_body *holes);

/* Whether two holes at this distance, which grows at this rate, have parted for good. */
bool hw_have_parted(const hw_data_properties *whole, int D, double distance, double receding);
