/* One rank's cells of one box, with their ghost cells, and how they lie in memory. */
#pragma once

#include "mesh/partition.h"
#include "mesh/view.h"

/* Ghost cells beyond the edge of the level: their parent cells, and what these gave. */
typedef struct {
    int axis; /* the first along which they are interpolated */
    hw_view source, states[HW_PARENT_STATES];
} hw_edge;

typedef struct {
    int level;
    hw_box box;
    hw_box interior; /* those of its cells that are not in the layer along an outer face */
    hw_box unshared; /* those of its cells that are no other rank's ghost cells */
    /* state[0] is the solution. The others are the inputs of the later Runge-Kutta stages, and
     * free for other uses between steps. All are laid out by rows, alike. */
    hw_view state[HW_STAGES];

    int edge_count;
    hw_edge *edges;
    hw_view under;         /* the parent cells that go with it, */
    hw_box_list restricts; /* and those of them that it gives new values */

    /* These depend on the next level. */
    hw_box_list active[HW_STAGES]; /* the cells of the interior that each stage must update */
    hw_box_list restricted;        /* those that the next level overwrites */
    char *memory;
} hw_patch;

/* Without memory for its views, but with their shapes. */
hw_patch hw_patch_create(const hw_layout *layout, int level, const hw_workload *load, hw_box cells);
void hw_patch_destroy(hw_patch *patch);

/* Places the views in the patch's memory, if it has any, and returns the bytes that they take. */
size_t hw_patch_lay_out(hw_patch *patch);

/* Finds anew what depends on the next level. */
void hw_patch_activate(hw_patch *patch, const hw_layout *layout, const hw_workload *load);

/* Narrows `unshared` so that it misses these cells. Its rows stay whole vectors. */
void hw_patch_share(hw_patch *patch, hw_box cells);

/* How a patch stores cells with `margin` more around them, without the data. */
hw_view hw_patch_view(const hw_grid *grid, hw_box cells, int margin);
