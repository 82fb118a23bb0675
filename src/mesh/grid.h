/* What never changes about the mesh: its symmetries, and the spacing and range of each level. Each
 * level has half its parent's spacing, and on all of them cell i has its centre at (i + 1/2)
 * spacing. Which cells a level has at some time is told by a layout (layout.h). */
#pragma once

#include "base/box_list.h"
#include "base/precision.h"

enum { HW_MAX_LEVELS = 24, HW_MAX_MESH_VARIABLES = 64, HW_STAGES = 4 };

/* No cell's index is larger, so that sums of a few cannot overflow. */
enum { HW_FURTHEST_CELL = 1 << 28 };

/* A level's edges keep the parent's state at each stage of a step, and at the step's end. */
enum { HW_PARENT_STATES = HW_STAGES + 1 };

typedef struct {
    double spacing;
    int substeps; /* steps for each one of its parent: 1 or 2 */
    hw_box range; /* all of a fixed level, with its images; a level that moves stays within it */
    double reach; /* how far it extends around what it follows */
} hw_level;

typedef struct {
    int axes;   /* d */
    int ghosts; /* half the points of an interpolation, and the reach of the widest stencil */

    bool mirror[3]; /* whether reversing this axis changes nothing */
    bool half_turn; /* the same for axes 0 and 1 together */
    int period;     /* of axis 0, in cells of level 0, an even number; 0 if it has none */

    int variables;
    int parity[HW_MAX_MESH_VARIABLES][3];
    hw_precision precision;
    double background[HW_MAX_MESH_VARIABLES]; /* floats hold each variable's departure from this */

    int level_count;                /* those that have a range */
    int moving_levels;              /* how many of the finest of them move */
    int temporary_levels;           /* how many of the finest are dropped when the holes meet */
    int most_levels;                /* that there may be; those without a range come and go */
    hw_level levels[HW_MAX_LEVELS]; /* coarsest first */
} hw_grid;

static inline double hw_cell_centre(const hw_grid *grid, int level, int index) {
    return (index + 0.5) * grid->levels[level].spacing;
}

/* A cell's position, with 0 on the axes that the grid lacks. */
void hw_cell_position(const hw_grid *grid, int level, const int cell[3], double x[3]);

/* ---- Symmetries ---- */

/* A set of axes, with bit 1 << axis for each. */
typedef unsigned hw_axis_set;
enum { HW_TURNED_AXES = 3 };

static inline bool hw_has_axis(hw_axis_set set, int axis) {
    return (set >> (unsigned)axis) & 1U;
}

/* Mirrors, the half turn and the period all take a cell to an image, which has the same fields but
 * for their signs. Some axes are reversed, and then axis 0 is shifted by a number of cells. */
typedef struct {
    hw_axis_set reversed;
    int shift;
} hw_image;

hw_box hw_box_image(hw_box box, hw_image image);

/* The box of which this is the image. */
hw_box hw_box_original(hw_box box, hw_image image);

/* The cell itself comes first. Of the endless copies along a period, only the next are listed. */
typedef struct {
    int count;
    hw_image list[3 << 3];
} hw_images;

hw_images hw_grid_images(const hw_grid *grid, int level);

static inline bool hw_grid_has_mirror(const hw_grid *grid, int axis) {
    return grid->mirror[axis];
}

/* The factor that a variable gets when these axes are reversed. */
static inline int hw_grid_sign(const hw_grid *grid, int variable, hw_axis_set reversed) {
    int sign = 1;
    HW_FOR_AXES(axis)
        sign *= hw_has_axis(reversed, axis) ? grid->parity[variable][axis] : 1;
    return sign;
}

/* The length of the period, or 0. */
static inline double hw_grid_period(const hw_grid *grid) {
    return grid->period * grid->levels[0].spacing;
}

/* Takes x and all its reflections to one of them, and returns the axes that this reverses. */
hw_axis_set hw_grid_fold(const hw_grid *grid, const double x[3], double folded[3]);

/* Moves x by whole periods, to where it is closest to another point, or to the origin. */
void hw_grid_move_near(const hw_grid *grid, const double other[3], double x[3]);
void hw_grid_wrap(const hw_grid *grid, double x[3]);

/* Whether a symmetry keeps a point at x from moving along this axis. */
bool hw_grid_pins(const hw_grid *grid, const double x[3], int axis);

/* How many cells of one period each evolved one stands for: itself and its reflections. */
int hw_grid_copies(const hw_grid *grid);

/* The part of a box that lies beyond no mirror. Cells beyond one are always close to those that
 * they reflect, so each patch fills its own, and they belong to no box. */
hw_box hw_grid_clip(const hw_grid *grid, hw_box box);

/* A box that has just one image of every cell of a level. */
hw_box hw_grid_domain(const hw_grid *grid, int level);

/* Adds the images of a box's cells that lie in that domain. They may overlap. */
void hw_grid_add_folded(const hw_grid *grid, int level, hw_box box, hw_box_list *list);

/* ---- The outer boundary ---- */

/* The cells of level 0 that are not in the layer along its outer faces. */
hw_box hw_grid_interior(const hw_grid *grid);

double hw_grid_distance_to_outer_face(const hw_grid *grid, const double x[3]);

/* ---- Levels ---- */

/* Adds a finest level. Its range is clipped, and widened to hold its turned image. */
void hw_grid_add_level(hw_grid *grid, hw_box range, double spacing, int substeps);

/* With only the first `count` levels; without the temporary ones; and without any that move. */
hw_grid hw_grid_up_to(const hw_grid *grid, int count);
hw_grid hw_grid_lasting(const hw_grid *grid);
hw_grid hw_grid_fixed(const hw_grid *grid);

static inline int hw_grid_fixed_levels(const hw_grid *grid) {
    return grid->level_count - grid->moving_levels;
}

/* How many steps a level takes for each one of level 0. */
long long hw_grid_steps(const hw_grid *grid, int level);

/* The fine cells over these coarse ones, and the coarse cells that these fine ones touch. */
hw_box hw_grid_over(const hw_grid *grid, hw_box coarse);
hw_box hw_grid_under(const hw_grid *grid, hw_box fine);

/* A box and its ghost cells, without those beyond a mirror. */
hw_box hw_grid_with_ghosts(const hw_grid *grid, hw_box box);

/* The parent cells that interpolation to a box of fine cells reads. */
hw_box hw_grid_interpolation_source(const hw_grid *grid, hw_box fine);

/* Those that a box needs for itself and its ghost cells, without those beyond a mirror. */
hw_box hw_grid_support(const hw_grid *grid, hw_box fine);
