/* The time and memory of the mesh's own bookkeeping, against the number of boxes on a level. Small
 * clumps of marks lie scattered about a lattice, and all of them move at each regrid. */
#include "base/memory.h"
#include "mesh/comm.h"
#include "mesh/marks.h"
#include "mesh/mesh.h"
#include "mesh/tiles.h"

#include <malloc.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <time.h>

enum { APART = 64, CLUMP = 8, ROUNDS = 9 };

static double processor_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static hw_layout scatter(const hw_layout *now, int boxes, int round) {
    const int axes = now->grid.axes, side = (int)ceil(pow(boxes, 1.0 / axes) - 1e-9);
    hw_marks marks = {.block = 4};
    for (int b = 0; b < boxes; b++) {
        hw_box box = {.hi = {1, 1, 1}};
        for (int axis = 0, rest = b; axis < axes; axis++, rest /= side) {
            box.lo[axis] = APART * (1 + rest % side) + 4 * ((b * (7 + axis) / 3 + round) % 3);
            box.hi[axis] = box.lo[axis] + CLUMP;
        }
        hw_box_list_add(&marks.cells[1], box);
    }
    return hw_layout_holding(&marks, now, 1);
}

/* That malloc() has handed out, but for the fields. */
static double other_bytes(const hw_layout *layout) {
    double *fields = hw_mesh_bytes(layout, hw_rank_count(), hw_rank(), hw_rank() + 1);
    const struct mallinfo2 info = mallinfo2();
    const double bytes = (double)(info.uordblks + info.hblkhd) - *fields;
    free(fields);
    return bytes;
}

static void measure(int axes, int boxes) {
    hw_grid grid = {.axes = axes, .ghosts = 3, .variables = 1};
    hw_box range = {.hi = {1, 1, 1}};
    for (int axis = 0; axis < axes; axis++)
        range.hi[axis] = APART / 2 * ((int)ceil(pow(boxes, 1.0 / axes)) + 2);
    hw_grid_add_level(&grid, range, 1, 1);
    grid.most_levels = 2;
    hw_layout layout = hw_layout_of_ranges(&grid, 1);
    hw_mesh *mesh = hw_mesh_create(&layout);
    const double before = other_bytes(&mesh->layout);

    double least[3] = {INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < ROUNDS; round++) {
        double times[4] = {processor_seconds()};
        layout = scatter(&mesh->layout, boxes, round);
        times[1] = processor_seconds();
        hw_mesh_regrid(mesh, &layout);
        times[2] = processor_seconds();
        free(hw_tiles_of(&mesh->layout).list);
        times[3] = processor_seconds();
        for (int i = 0; i < 3; i++)
            least[i] = fmin(least[i], times[i + 1] - times[i]);
    }
    const int count = mesh->layout.boxes[1].count;
    const double bytes = other_bytes(&mesh->layout) - before;
    if (hw_rank() == 0)
        printf("%d %7d %12.1f %10.1f %9.1f %8.1f\n", axes, count, 1e6 * least[0] / count,
               1e6 * least[1] / count, 1e6 * least[2] / count, bytes / 1e3 / count);
    hw_mesh_destroy(mesh);
}

int main(void) {
    MPI_Init(NULL, NULL);
    mallopt(M_TRIM_THRESHOLD, 1 << 30); /* or only large meshes would wait for fresh pages */
    if (hw_rank() == 0)
        printf(
            "For each box, the least of %d:\nd   boxes  choosing/us  regrid/us  tiles/us  kbytes\n",
            ROUNDS);
    for (int axes = 2; axes <= 3; axes++)
        for (int boxes = 100; boxes <= (axes == 2 ? 10000 : 1000); boxes *= 10)
            measure(axes, boxes);
    MPI_Finalize();
    return 0;
}
