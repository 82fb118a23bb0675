/* From planned parameters to what the evolution takes. */
#pragma once

#include "config/params.h"
#include "evolve/evolution.h"
#include "plan/scales.h"

typedef struct {
    hw_scales scales;
    hw_scheme scheme;
    hw_grid grid;   /* at the start */
    hw_grid ranges; /* with grid.boxes, which only limit the levels that follow the holes */
    hw_grid fixed;  /* the levels that neither move nor go */
    int hole_count;
    /* The coarsest level on which each hole is resolved. One that is twice as large as the smallest
     * can do with the level above the finest, and so on. */
    int hole_levels[HW_MAX_HOLES];

    double dt;       /* the step of level 0 */
    long long steps; /* the fewest that reach the end time */

    double meeting_distance; /* the infall ends when all punctures are this close to each other */
    long long infall_steps;  /* an estimate of when that will be */
} hw_setup;

/* No cell lies further from the origin than this, so that counts of cells cannot overflow. */
enum { HW_MAX_CELL_INDEX = 1 << 19 };

/* Boxes are rounded outwards to whole cells. */
hw_setup hw_setup_from(const hw_params *params);

/* The grid for one step of holes with these positions and velocities, with its temporary levels. */
hw_grid hw_setup_grid_around(const hw_setup *setup, const hw_body *holes);

/* The lasting grid, with all the holes at one place. */
hw_grid hw_setup_grid_of_remnant(const hw_setup *setup, const double position[3]);

/* The fewest steps that reach this time. */
long long hw_setup_steps_to(const hw_setup *setup, double time);

/* When an echo from the outer boundary will reach the outermost sphere, which must exist. */
double hw_setup_echo_time(const hw_params *params, const hw_setup *setup);

/* A position in x, y and z, along the grid's axes. */
void hw_setup_position(const hw_params *params, const double in_space[3], double x[3]);

/* Whether something that recurs at this interval is due at this step. An interval of 0 never is. */
bool hw_setup_is_due(const hw_setup *setup, long long step, double every);
