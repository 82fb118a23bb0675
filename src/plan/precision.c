/* Single precision is planned only for the kinds of run in which it has been compared with double.
 * docs/precision.md has the figures. */
#include "config/keys.h"
#include "plan/steps.h"

#include <math.h>

/* In these D its rounding stays below a fifth of the grid's error. Below them it shows in the
 * ringdown. Above them it is no longer small beside the mass that is radiated. */
enum { FEWEST_DIMENSIONS = 6, MOST_DIMENSIONS = 7 };

/* The fastest and the closest holes for which that held, and the longest run. The last two are a
 * distance from the centre and a time, in radii of the remnant. */
static const double FASTEST = 0.5, CLOSEST = 3, LONGEST = 130;

/* A key of the user's could make the grid's error smaller, or the waves on the spheres weaker. */
static bool keeps_to_plan(const hw_params *p) {
    for (const hw_key *key = hw_keys; key->name; key++)
        if ((hw_key_is_in_group(key, "grid") || hw_key_is_in_group(key, "gauge") ||
             hw_key_is_in_group(key, "evolution")) &&
            hw_params_given(p, hw_key_member(key, p)))
            return false;
    return !hw_params_given(p, &p->time.courant) &&
           !hw_params_given(p, &p->time.subcycled_levels) &&
           !hw_params_given(p, &p->extraction.radius_count);
}

static bool equal_holes_meet_head_on(const hw_params *p) {
    return p->initial.hole_count == 2 && p->reflect[0] && p->spacetime.grid_dimensions == 2 &&
           !p->spacetime.rotation && p->initial.period == 0 &&
           !hw_properties_of(&p->initial, p->spacetime.dimensions).solved;
}

hw_precision hw_usual_precision(const hw_params *p, const hw_scales *s) {
    const int D = p->spacetime.dimensions;
    const bool compared = equal_holes_meet_head_on(p) && D >= FEWEST_DIMENSIONS &&
                          D <= MOST_DIMENSIONS && s->infall.merges && s->speed <= FASTEST &&
                          fabs(p->initial.holes[0].position[0]) >= CLOSEST * s->size &&
                          p->time.end <= LONGEST * s->size;
    return compared && keeps_to_plan(p) ? HW_FLOAT : HW_DOUBLE;
}
