/* What the levels that are not fixed must resolve, and how finely. */
#pragma once

#include "evolve/evolution.h"
#include "mesh/marks.h"

/* A horizon or a piece of one, along the grid's axes. */
typedef struct {
    double centre[3], velocity[3];
    double least_radius, greatest_radius; /* in coordinates */
    double coming_radius;                 /* that the gauge is about to widen it to; or 0 */
    double
        half_length; /* a piece of a tube is a ball that is drawn out this far each way along x */
} hw_ball;

static inline double hw_ball_radius(const hw_ball *ball) {
    return sqrt(ball->least_radius * ball->greatest_radius);
}

/* One for each hole, in their order, or one for all of them. A horizon that surrounds holes which
 * have yet to meet comes last. Or else the pieces of a tube. */
typedef struct {
    int count;
    hw_ball list[HW_MAX_HOLES + 1];
} hw_balls;

typedef struct {
    bool adapts;
    double dt;               /* the step of level 0 */
    hw_balls holes;          /* at the start */
    hw_balls tube;           /* the same; with one piece, or none */
    double meeting_distance; /* the infall ends when all punctures are this close */

    /* The coarsest level on which each hole is resolved at the start. One that is twice as large as
     * the smallest can do with the level above the finest, and so on. */
    int hole_levels[HW_MAX_HOLES];

    /* The rules that adapt count nominal cells, which are this many of the run's own. So a run with
     * more cells has the same boxes. */
    double nominal_cell;
    int rough_levels; /* the most that roughness may ask for */
    double strength;  /* of the waves, over that for which the tolerance of roughness was tuned */
    /* Across a horizon's radius: the cells that it starts with, those below which it gets a finer
     * level, and those with which a level can do without its child. */
    double first_cells, fewest_cells, enough_cells;
    double cells_beyond, cells_around; /* how far a level reaches from a horizon, and its centre */
} hw_refinement;

enum { HW_STEPS_BETWEEN_REGRIDS = 1 << HW_REGRID_DEPTH };

/* A level is placed anew after that many of its steps, or after each step of level 0. */
static inline double hw_time_between_regrids(const hw_refinement *r, const hw_grid *grid,
                                             int level) {
    const double steps = (double)hw_grid_steps(grid, level);
    return steps > HW_STEPS_BETWEEN_REGRIDS ? r->dt * HW_STEPS_BETWEEN_REGRIDS / steps : r->dt;
}
