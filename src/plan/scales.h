/* The lengths and times of a problem, from which the planner derives a run. None depends on the
 * resolution or the end time. So changing those keeps the gauge and the spheres. It keeps the boxes
 * too, unless a low resolution needs more room to nest them, or the centre of mass moves. */
#pragma once

#include "config/params.h"
#include "plan/infall.h"

#include <math.h>

typedef struct {
    double size, smallest; /* as the data state them: see hw_data_properties */
    double centre[3];      /* of mass, when the holes meet */
    double velocity[3];    /* of that centre */
    double reach;          /* how far from it the sources start */
    bool has_horizons, may_collapse;
    double tube_radius;      /* as the data state it */
    double speed;            /* of the fastest hole */
    bool has_pancakes;       /* whether that is so fast that it needs a gauge of its own */
    double wavelength;       /* of the main signal */
    double lowest_frequency; /* of an inspiral's waves; infinite for any other source */
    hw_infall infall;
    double meeting; /* roughly when the punctures meet, well inside the common horizon */
    double delay;   /* how much longer than guessed the outer boundary lets a run last */
    double ringing; /* how long the signal lasts after the infall, roughly */

    double resolution;    /* the default */
    int wave_depth;       /* how many levels the wave zone lies above the finest */
    int infall_levels;    /* how many of the finest the remnant can do without */
    int cells_around;     /* how far any other level extends around the sources, at least */
    double finest_margin; /* how far the finest level extends around the sources' paths */
    /* The share of that which a level that adapts keeps. In D = 4 it serves the puncture, and needs
     * no more cells if those are finer than was asked. Above, a narrower box has a growing mode. */
    double margin_share;
    double remnant_margin; /* the same for the finest level that lasts */
    /* The same for the heaviest hole, and the spacing that would do for that one. */
    double heaviest_margin, heaviest_spacing;
    double widest;          /* the largest coordinate radius of a hole */
    int widest_depth;       /* how many of the finest levels that hole does without */
    double remnant_spacing; /* that would do for the remnant */
    double boundary; /* how far out that must be, if there are no spheres to keep from its echo; or
                        0 */
    double inner_radius, outer_radius;
    hw_gauge gauge; /* its rates, for the default preset */
    double upwinding, viscosity, flattening;
    double z4_damping;
} hw_scales;

/* `params` needs its initial data and its symmetry. */
hw_scales hw_scales_of(const hw_params *params);

/* When the waves may have passed the spheres, or a lone hole has run for long enough. */
double hw_guessed_end(const hw_params *params, const hw_scales *scales);

/* Where the centre of mass is at this time. */
void hw_centre_at(const hw_scales *scales, double time, double x[3]);

static inline bool hw_is_inspiral(const hw_scales *scales) {
    return scales->lowest_frequency < INFINITY;
}

/* The fastest rate at which CCZ4 damps; 0 in BSSN. */
static inline double hw_z4_decay(const hw_params *params) {
    return params->evolution.formulation == HW_CCZ4 ? params->evolution.damping : 0;
}

/* The fewest that the spheres should have. Before the order is planned, it is 6 or more. */
static inline double hw_cells_per_wavelength(const hw_params *params) {
    return 2 + 36.0 / (params->grid.order > 0 ? params->grid.order : 6);
}

static inline double hw_usual_dissipation(const hw_params *params) {
    return params->grid.order > 4 ? 0.8 : 0.3;
}
