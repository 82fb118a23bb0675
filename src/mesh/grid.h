/* The geometry of the mesh, without its data: nested levels, each with half its parent's spacing.
 * On every level, cell i has its centre at (i + 1/2) spacing. */
#pragma once

#include "base/box.h"

enum { HW_MAX_LEVELS = 24, HW_MAX_MESH_VARIABLES = 64, HW_STAGES = 4 };

/* A level's edges keep the parent's state at each stage of a step, and at the step's end. */
enum { HW_PARENT_STATES = HW_STAGES + 1 };

typedef enum {
    HW_OUTER_FACE, /* the outermost cells obey the boundary condition */
    HW_MIRROR_FACE /* it lies at 0, and the cells below it are reflections of those above */
} hw_face;

typedef struct {
    double spacing;
    int substeps; /* steps for each one of its parent: 1 or 2 */
    hw_box box;   /* only mesh/ knows that there is just one; others ask hw_grid_boxes() */
} hw_level;

typedef struct {
    int axes;   /* d */
    int ghosts; /* half the points of an interpolation, and the reach of the widest stencil */
    hw_face lower_face[3]; /* of each axis; the upper faces are outer ones */
    int variables;
    int parity[HW_MAX_MESH_VARIABLES][3];
    int level_count;
    int temporary_levels;           /* how many of the finest are dropped during the run */
    hw_level levels[HW_MAX_LEVELS]; /* coarsest first */
} hw_grid;

static inline double hw_cell_centre(const hw_grid *grid, int level, int index) {
    return (index + 0.5) * grid->levels[level].spacing;
}

/* A cell's position, with 0 on the axes that the grid lacks. */
void hw_cell_position(const hw_grid *grid, int level, const int cell[3], double x[3]);

/* ---- Faces ---- */

static inline bool hw_grid_has_mirror(const hw_grid *grid, int axis) {
    return grid->lower_face[axis] == HW_MIRROR_FACE;
}

/* The evolved point of which x is an image, or x itself. They differ in signs alone. */
void hw_grid_fold(const hw_grid *grid, const double x[3], double evolved[3]);

/* How many cells each evolved one stands for: itself and its images. */
int hw_grid_copies(const hw_grid *grid);

/* The part of a box that is no image. */
hw_box hw_grid_clip(const hw_grid *grid, hw_box box);

double hw_grid_distance_to_outer_face(const hw_grid *grid, const double x[3]);

/* ---- Levels ---- */

/* Adds a finest level. The box is clipped. */
void hw_grid_add_level(hw_grid *grid, hw_box box, double spacing, int substeps);

/* Without the temporary levels. */
hw_grid hw_grid_lasting(const hw_grid *grid);

/* The disjoint boxes that make up a level, and the number of their cells. */
hw_boxes hw_grid_boxes(const hw_grid *grid, int level);
long long hw_grid_cells(const hw_grid *grid, int level);

/* The size of the solution on all levels. */
double hw_grid_bytes(const hw_grid *grid);

/* The cells in `box` that do not lie wholly under the next finer level. */
hw_boxes hw_grid_uncovered(const hw_grid *grid, int level, hw_box box);

/* The cells in `box` that a Runge-Kutta stage must update: all but hw_grid_idle(). */
hw_boxes hw_grid_active(const hw_grid *grid, int level, int stage, hw_box box);

/* Whether the parent holds all that this level's ghost cells are interpolated from. */
bool hw_grid_nests(const hw_grid *grid, int level);

/* The finest level on which every point within `radius` of `centre` can be interpolated without
 * a ghost cell of the level's edge. -1 if there is none. */
int hw_grid_level_around(const hw_grid *grid, const double centre[3], double radius);

/* How many steps a level takes for each one of level 0. */
long long hw_grid_steps(const hw_grid *grid, int level);

/* Cells updated, times their steps, during one step of level 0: on one level, and on all. */
double hw_grid_level_point_steps(const hw_grid *grid, int level);
double hw_grid_point_steps(const hw_grid *grid);

/* The same during `steps` steps, of which at most `early_steps` have the temporary levels. */
double hw_grid_run_point_steps(const hw_grid *grid, long long steps, long long early_steps);

/* ---- For mesh/ alone ---- */

/* Narrower by `cells` on every side that does not lie on a mirror. */
hw_box hw_grid_shrink(const hw_grid *grid, hw_box box, int cells);

/* The cells of `level` that lie wholly under the next finer one. Empty on the finest. */
hw_box hw_grid_covered(const hw_grid *grid, int level);

/* The cells of `level` that a Runge-Kutta stage may skip: before restriction overwrites them,
 * their influence cannot reach a cell that is kept or that is interpolated from. */
hw_box hw_grid_idle(const hw_grid *grid, int level, int stage);

/* The parent cells that interpolation to a box of fine cells reads. */
hw_box hw_grid_interpolation_source(const hw_grid *grid, hw_box fine);

/* The cells in `box` that one step of the level updates, summed over the stages. */
long long hw_grid_updates(const hw_grid *grid, int level, hw_box box);
