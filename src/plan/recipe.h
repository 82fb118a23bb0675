/* The tuned numbers from which the plan of a run with holes is scaled. */
#pragma once

#include "config/params.h"

/* The highest D in which holes have been collided. */
enum { HW_MOST_TESTED_DIMENSIONS = 14 };

/* A slower hole is planned for as one at rest. A lone one then moves by less than its own radius in
 * a planned run. */
static const double HW_AT_REST = 0.01;

/* What was found to work in each D, for two equal holes. The unit is the radius R_h of either. */
typedef struct {
    /* Cells for each R_h on the finest level. The field steepens with D, as 1 / r^(D-3). In D = 4
     * the puncture's roughness leaks out through a horizon that spans too few cells. */
    double resolution;
    double wave_spacing; /* at the spheres: 11 to 19 cells for each wavelength */
    /* How far the finest level extends around the holes. In a narrower box, short waves that its
     * edges reflect can grow. In D = 4 a hole's coordinate radius is only R_h / 4. */
    double margin;
    double inner_radius; /* of the spheres: about two wavelengths, or more */
    /* The shift's damping times the remnant's radius. The shift's first pulse must die before it
     * meets the edge of a level, where it would turn into noise. */
    double damping;
    /* Above D = 11, the noise that focuses on the axis between two holes would end the run. They
     * need this viscosity there, and CCZ4. */
    double axis_viscosity;
    /* The resolution at order 8, which keeps the horizons' masses within 5% of the energy radiated.
     * 0 where that order is not planned: only holes that fall head-on from rest need it. */
    double at_order_8;
} hw_recipe;

/* `params` needs its initial data and its symmetry. */
hw_recipe hw_recipe_for(const hw_params *params);
