/* The geometry of the mesh, without its data: nested boxes, each with half its parent's spacing.
 * On every level, cell i has its centre at (i + 1/2) spacing. */
#pragma once

#include "base/box.h"

enum { HW_MAX_LEVELS = 24, HW_MAX_MESH_VARIABLES = 64, HW_STAGES = 4 };

/* A level keeps its parent's state at each stage of a step, and at the step's end. */
enum { HW_SLOTS = HW_STAGES + 1 };

typedef struct {
    hw_box box;
    double spacing;
    int substeps; /* steps for each one of its parent: 1 or 2 */
} hw_level_shape;

typedef struct {
    int dimensions;
    int ghosts;     /* half the points of an interpolation, and the reach of the widest stencil */
    bool mirror[3]; /* cells below index 0 are reflections of those above */
    int variables;
    int parity[HW_MAX_MESH_VARIABLES][3];
    int level_count;
    int temporary_levels;                 /* how many of the finest are dropped during the run */
    hw_level_shape levels[HW_MAX_LEVELS]; /* coarsest first */
} hw_grid;

static inline double hw_cell_centre(const hw_grid *grid, int level, int index) {
    return (index + 0.5) * grid->levels[level].spacing;
}

/* Without the temporary levels. */
hw_grid hw_grid_lasting(const hw_grid *grid);

/* A cell's position, with 0 on the axes that the grid lacks. */
void hw_cell_position(const hw_grid *grid, int level, const int cell[3], double x[3]);

/* The part of a box that is no reflection. */
hw_box hw_grid_clip(const hw_grid *grid, hw_box box);

/* Narrower by `cells` on every side that does not lie on a mirror. */
hw_box hw_grid_shrink(const hw_grid *grid, hw_box box, int cells);

/* The cells of `level` that lie wholly under the next finer one. Empty on the finest. */
hw_box hw_grid_covered(const hw_grid *grid, int level);

/* The cells of `level` that a Runge-Kutta stage may skip: before restriction overwrites them,
 * their influence cannot reach a cell that is kept or that is interpolated from. */
hw_box hw_grid_idle(const hw_grid *grid, int level, int stage);

/* The parent cells that interpolation to a box of fine cells reads. */
hw_box hw_grid_interpolation_source(const hw_grid *grid, hw_box fine);

/* Whether the parent holds all that this level's ghost cells are interpolated from. */
bool hw_grid_nests(const hw_grid *grid, int level);

/* The finest level on which every point within `radius` of `centre` can be interpolated without
 * a ghost cell of the level's edge. -1 if there is none. */
int hw_grid_level_around(const hw_grid *grid, const double centre[3], double radius);

/* How many steps a level takes for each one of level 0. */
long long hw_grid_steps(const hw_grid *grid, int level);

/* The cells in `box` that one step of the level updates, summed over the stages. */
long long hw_grid_updates(const hw_grid *grid, int level, hw_box box);

/* Cells updated, times their steps, during one step of level 0: on one level, and on all. */
double hw_grid_level_point_steps(const hw_grid *grid, int level);
double hw_grid_point_steps(const hw_grid *grid);

/* The same during `steps` steps, of which at most `early_steps` have the temporary levels. */
double hw_grid_run_point_steps(const hw_grid *grid, long long steps, long long early_steps);
