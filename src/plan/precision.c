/* No run can measure its own rounding, and a finer grid does not lessen it. So single precision is
 * planned only for runs like those of docs/precision.md, in which it changes the results by
 * about a fifth of their errors at most. */
#include "plan/precision.h"

/* In D = 4 the rounding moves the ringdown by a third of its error, except on the coarser grids of
 * d = 3. From D = 8 on it moves a horizon's mass by 5e-5 and more, which can be half its error. */
enum { LOWEST_DIMENSION = 5, HIGHEST_DIMENSION = 7 };

/* Each step of the finest level adds its rounding. The collisions that were compared took fewer. */
static const double MOST_STEPS[] = {[2] = 15000, [3] = 40000};

/* A smaller seed of a string would be close to the rounding of its radius. */
static const double LEAST_SEED = 1e-3;

hw_precision hw_planned_precision(const hw_params *p, const hw_scales *s, double duration) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions;
    const bool planned_grid =
        !hw_params_given(p, &p->grid.box_count) && p->grid.resolution <= s->resolution;
    /* Other runs are made for a slow growth or a small drift, which a float's step can lose. */
    const bool collides =
        p->initial.hole_count > 1 && duration * s->resolution / p->time.courant <= MOST_STEPS[d];
    const bool breaks_up =
        s->tube_radius > 0 && fabs(p->initial.perturbation.amplitude) >= LEAST_SEED;
    return (collides || breaks_up) && planned_grid && (D >= LOWEST_DIMENSION || d == 3) &&
                   D <= HIGHEST_DIMENSION
               ? HW_FLOAT
               : HW_DOUBLE;
}
