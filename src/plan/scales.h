/* The lengths and times of a problem, from which the planner derives a run. None depends on the
 * resolution or the end time. So changing those keeps the gauge and the spheres, and the boxes too
 * unless a low resolution needs more room to nest them. */
#pragma once

#include "config/params.h"
#include "plan/infall.h"

typedef struct {
    double size, smallest, centre[3], reach; /* as the data state them: see hw_data_properties */
    double wavelength;                       /* of the main signal */
    hw_infall infall;
    double meeting;       /* roughly when the punctures meet, well inside the common horizon */
    double ringing;       /* how long the signal lasts after its peak */
    double after_arrival; /* how long a run goes on after the peak is due at the last sphere */

    double resolution;     /* the default */
    int wave_depth;        /* how many levels the wave zone lies above the finest */
    int infall_levels;     /* how many of the finest the remnant can do without */
    double finest_margin;  /* how far the finest level extends around the sources' paths */
    double remnant_margin; /* the same for the finest level that lasts */
    /* The same for the heaviest hole, and the spacing that would do for that one. */
    double heaviest_margin, heaviest_spacing;
    double inner_radius, outer_radius;
    double shift_damping, upwinding, viscosity, flattening;
} hw_scales;

/* `params` needs its initial data and its symmetry. */
hw_scales hw_scales_of(const hw_params *params);

/* The largest stable Courant factor, near enough for a warning. */
double hw_courant_limit(const hw_params *params);
