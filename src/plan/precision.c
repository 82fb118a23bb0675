/* No run can measure its own rounding, and a finer grid does not lessen it. So single precision is
 * planned only for runs like those of docs/precision.md, in which it changed each result by less
 * than a fifth of its error. */
#include "plan/precision.h"

/* Above this, the rounding moves a horizon's mass by 5e-5 and more, which can be half its error. */
enum { HIGHEST_DIMENSION = 7 };

/* Each step of the finest level adds its rounding. The runs that were compared took fewer. */
static const double MOST_STEPS = 15000;

/* A smaller seed of a string would be close to the rounding of its radius. */
static const double LEAST_SEED = 1e-3;

hw_precision hw_planned_precision(const hw_params *p, const hw_scales *s, double duration) {
    /* Other runs are made for a slow growth or a small drift, which a float's step can lose. */
    const bool is_collision = p->initial.hole_count > 1;
    const bool planned_grid =
        !hw_params_given(p, &p->grid.box_count) && p->grid.resolution <= s->resolution;
    const double steps = duration * s->resolution / p->time.courant;
    const bool breaks_up =
        s->tube_radius > 0 && fabs(p->initial.perturbation.amplitude) >= LEAST_SEED;
    return (breaks_up || (is_collision && steps <= MOST_STEPS)) && planned_grid &&
                   p->spacetime.dimensions <= HIGHEST_DIMENSION
               ? HW_FLOAT
               : HW_DOUBLE;
}
