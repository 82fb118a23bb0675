/* A spacetime on the mesh, advanced by Runge-Kutta steps with subcycling. */
#pragma once

#include "base/error.h"
#include "evolve/boundary.h"
#include "evolve/breakdown.h"
#include "mesh/history.h"
#include "mesh/mesh.h"

/* Within a step of level 0, the levels may change whenever the one this far above them begins a
 * step. A level is thus placed anew after 2^HW_REGRID_DEPTH of its own steps. */
enum { HW_REGRID_DEPTH = 4 };

/* Calls hw_evolution_regrid() if the levels from `first` on are to change at this time, which is in
 * steps of level 0. Fails on all ranks or none. Collective. */
typedef bool hw_regridder(void *context, int first, double steps, hw_error *error);

typedef struct {
    hw_scheme scheme;
    hw_variables variables;
    hw_mesh *mesh;
    double dt;          /* the step of level 0, after which all levels are at one time */
    long long step;     /* how many of those have been taken */
    double point_steps; /* the work so far */
    hw_history history;
    hw_regridder *regridder; /* NULL if the levels change only between the steps of level 0 */
    void *regridder_context;

    const hw_kernels *kernels[2]; /* for each hw_precision */
    hw_boundary boundary;
    hw_breakdown breakdown;
} hw_evolution;

/* Sets up the initial data. Takes over the layout, whose grid must have the scheme's variables.
 * Collective. */
hw_evolution *hw_evolution_create(const hw_scheme *scheme, hw_layout *layout, double dt,
                                  const hw_initial_data *data);
void hw_evolution_destroy(hw_evolution *evolution);

/* The same on other boxes, before the first step. The levels that stay keep their data. */
void hw_evolution_begin_again(hw_evolution *evolution, hw_layout *layout,
                              const hw_initial_data *data);

/* Fills in the parts of a grid that follow from the scheme: axes, ghosts, variables, precision. */
void hw_grid_set_scheme(hw_grid *grid, const hw_scheme *scheme);

/* Call after changing the patches' own cells of state[0], as a restart does. Collective. */
void hw_evolution_refresh(hw_evolution *evolution);

/* One step of level 0. Afterwards state[0] and its ghost cells hold the solution on every level.
 * Fails, on all ranks, if a value is not finite. Collective. */
bool hw_evolution_step(hw_evolution *evolution, hw_error *error);

/* Goes on with this layout, which it takes over, from a time in steps of level 0. Collective. */
void hw_evolution_regrid(hw_evolution *evolution, hw_layout *layout, double steps);

static inline double hw_evolution_time(const hw_evolution *evolution) {
    return (double)evolution->step * evolution->dt;
}

/* The arguments for a kernel on a box within a patch. */
hw_task hw_evolution_task(const hw_evolution *evolution, const hw_patch *patch, hw_box box);
