/* From planned parameters to what the evolution takes. */
#pragma once

#include "config/params.h"
#include "plan/scales.h"
#include "refine/refinement.h"

typedef struct {
    hw_scales scales;
    hw_scheme scheme;
    hw_grid grid;  /* with grid.boxes as its ranges */
    hw_grid fixed; /* the levels that neither move nor go */
    hw_refinement refinement;

    double dt;              /* the step of level 0 */
    long long steps;        /* the fewest that reach the end time */
    long long infall_steps; /* an estimate of when the punctures meet */
} hw_setup;

/* No cell lies further from the origin than this, so that counts of cells cannot overflow. */
enum { HW_MAX_CELL_INDEX = 1 << 19 };

/* Boxes are rounded outwards to whole cells. */
hw_setup hw_setup_from(const hw_params *params);

/* The holes once the gauge has widened them, with these positions and velocities. */
hw_balls hw_setup_holes(const hw_setup *setup, const hw_body *holes);

/* Their remnant, at rest at this position. */
hw_balls hw_setup_remnant(const hw_setup *setup, const double position[3]);

/* What the plan expects around those, with or without the temporary levels; and at the start. */
hw_layout hw_setup_layout(const hw_setup *setup, const hw_balls *balls, bool lasting);
hw_layout hw_setup_first_layout(const hw_setup *setup);

/* How many levels that has, if they adapt to holes. */
int hw_setup_first_levels(const hw_setup *setup);

/* How many cells with this spacing the period holds, if that is a whole and even number. Else 0. */
int hw_setup_period_cells(const hw_params *params, double spacing);

/* The fewest steps that reach this time. */
long long hw_setup_steps_to(const hw_setup *setup, double time);

/* When an echo from the outer boundary, or a wave from the next period, will reach the outermost
 * sphere, or else the centre. */
double hw_setup_echo_time(const hw_params *params, const hw_setup *setup);

/* A position in x, y and z, along the grid's axes. */
void hw_setup_position(const hw_params *params, const double in_space[3], double x[3]);

/* Whether something that recurs at this interval is due at this step. An interval of 0 never is. */
bool hw_setup_is_due(const hw_setup *setup, long long step, double every);
