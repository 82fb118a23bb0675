/* This rank's share of the mesh: its patches of each level, with their ghost cells. Whatever
 * changes a cell also fills its images beyond the mirrors, while it has them in cache. */
#pragma once

#include "base/clock.h"
#include "mesh/transfer.h"

typedef struct {
    hw_partition partition;
    int patch_count;
    hw_patch *patches;
    int edge_count;
    const hw_edge **edges;                  /* of all those */
    int *patch_of_box;                      /* -1 where this rank has no part of it */
    hw_transfer *transfers[HW_ROUTE_KINDS]; /* to these patches */
    double point_steps;                     /* in one of its steps, on all ranks */
} hw_mesh_level;

typedef struct {
    hw_grid grid;
    hw_layout layout;
    hw_mesh_level levels[HW_MAX_LEVELS];
    hw_stopwatch watch;
} hw_mesh;

/* Declares `patch`, and visits those of a level, or of all levels. */
#define HW_FOR_PATCHES(patch, mesh, of_level)                                                      \
    for (const hw_patch *patch = (mesh)->levels[of_level].patches;                                 \
         (patch) < (mesh)->levels[of_level].patches + (mesh)->levels[of_level].patch_count;        \
         (patch)++)
#define HW_FOR_ALL_PATCHES(patch, mesh)                                                            \
    for (int level_of_##patch = 0; level_of_##patch < (mesh)->layout.level_count;                  \
         level_of_##patch++)                                                                       \
        HW_FOR_PATCHES(patch, mesh, level_of_##patch)

/* Shares a level's patches among the threads. Each call gets whole rows of a patch, with the ghost
 * cells that lie beside or beyond those. So each cell of its states is in exactly one call. */
typedef void hw_patch_action(void *context, const hw_patch *patch, hw_box rows);
void hw_mesh_in_parallel(const hw_mesh *mesh, int level, hw_patch_action *action, void *context);

/* This rank's part of a box. If it has none, that is a patch without cells. */
const hw_patch *hw_mesh_patch(const hw_mesh *mesh, int level, int box);

/* Takes over the layout. Collective. */
hw_mesh *hw_mesh_create(hw_layout *layout);
void hw_mesh_destroy(hw_mesh *mesh);

/* Moves the solution to other boxes. The levels that change must be between their steps, and so
 * must their parent and its parent. Cells that a level gains are interpolated, and the parent
 * already holds those that it loses. The edges are left to the next step. Takes over the layout.
 * Collective. */
void hw_mesh_regrid(hw_mesh *mesh, hw_layout *layout);

/* The memory that the fields of ranks first <= rank < end would take, in a new array. */
double *hw_mesh_bytes(const hw_layout *layout, int ranks, int first, int end);

/* Each of the next two moves comes in halves, so that work can be done while messages travel. All
 * are collective. */

/* Fills a state's ghost cells that other patches hold. Unshared cells may change meanwhile. */
void hw_mesh_exchange_begin(hw_mesh *mesh, int level, int state);
void hw_mesh_exchange_end(hw_mesh *mesh, int level, int state);

static inline void hw_mesh_exchange(hw_mesh *mesh, int level, int state) {
    hw_mesh_exchange_begin(mesh, level, state);
    hw_mesh_exchange_end(mesh, level, state);
}

/* Interpolates a state of the parent to this level's edges, which keep it as number `kept`. That
 * state must not change between the halves. */
void hw_mesh_prolong_begin(hw_mesh *mesh, int level, int parent_state);
void hw_mesh_prolong_end(hw_mesh *mesh, int level, int parent_state, int kept);

/* Fills a state's ghost cells at the level's edges, as far as they lie in some rows of a patch.
 * Each is a sum of the parent's states. Those beyond level 0 are never used. */
void hw_mesh_fill_edges(const hw_mesh *mesh, const hw_patch *patch, hw_box rows, int state,
                        const double weights[HW_PARENT_STATES]);

/* Overwrites the parent's solution where this level has a better one. Collective. */
void hw_mesh_restrict(hw_mesh *mesh, int level);

/* The same by another rule than interpolation. That fills `coarse`, and may read ghost cells. */
typedef void hw_restriction(const void *context, const hw_view *coarse, const hw_view *fine);
void hw_mesh_restrict_by(hw_mesh *mesh, int level, hw_restriction *rule, const void *context);

/* Overwrites all of a level's solution with its parent's, but for the edges. Collective. */
void hw_mesh_interpolate(hw_mesh *mesh, int level);
