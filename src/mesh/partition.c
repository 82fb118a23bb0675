#include "mesh/partition.h"

#include "base/memory.h"

/* A smaller patch would be nearly all ghost cells. */
static long long smallest_patch(const hw_grid *grid) {
    return 16LL << grid->axes;
}

/* Axis 0 counts for half its length, since the kernels like long rows. */
static int axis_to_cut(const hw_grid *grid, hw_box box) {
    int best = 0, longest = hw_box_size(box, 0) / 2;
    for (int axis = 1; axis < grid->axes; axis++)
        if (hw_box_size(box, axis) >= longest && hw_box_size(box, axis) > 1) {
            best = axis;
            longest = hw_box_size(box, axis);
        }
    return best;
}

/* A cell that is not updated counts for an eighth of one that is. It still takes memory and
 * restriction, and without any weight one rank could be given nearly all such cells. */
static double work_below(const hw_grid *grid, int level, hw_box box, int axis, int cut) {
    box.hi[axis] = cut;
    return 7 * (double)hw_grid_updates(grid, level, box) + HW_STAGES * (double)hw_box_cells(box);
}

/* The cut that leaves nearest to this share of the work below it. */
static int find_cut(const hw_grid *grid, int level, hw_box box, int axis, double share) {
    const double goal = share * work_below(grid, level, box, axis, box.hi[axis]);
    int low = box.lo[axis], high = box.hi[axis];
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        *(work_below(grid, level, box, axis, middle) <= goal ? &low : &high) = middle;
    }
    const double short_by = goal - work_below(grid, level, box, axis, low);
    return short_by <= work_below(grid, level, box, axis, high) - goal ? low : high;
}

hw_box hw_patch_box(const hw_grid *grid, int level, int ranks, int rank) {
    hw_box box = grid->levels[level].box;
    const long long most = hw_box_cells(box) / smallest_patch(grid) + 1;
    int sharers = most < ranks ? (int)most : ranks;
    if (rank >= sharers)
        return (hw_box){0};

    while (sharers > 1 && !hw_box_is_empty(box)) {
        const int below = sharers / 2, axis = axis_to_cut(grid, box);
        const int cut = find_cut(grid, level, box, axis, (double)below / sharers);
        if (rank < below) {
            box.hi[axis] = cut;
            sharers = below;
        } else {
            box.lo[axis] = cut;
            sharers -= below;
            rank -= below;
        }
    }
    return hw_box_is_empty(box) ? (hw_box){0} : box;
}

static hw_box with_ghosts(const hw_grid *grid, hw_box patch) {
    return hw_grid_clip(grid, hw_box_grow(patch, grid->axes, grid->ghosts));
}

hw_boxes hw_patch_edges(const hw_grid *grid, int level, hw_box patch) {
    if (level == 0)
        return (hw_boxes){0};
    return hw_box_subtract(with_ghosts(grid, patch), grid->levels[level].box);
}

hw_box hw_patch_unshared(const hw_grid *grid, int level, hw_box patch, int alignment) {
    const hw_box whole = grid->levels[level].box;
    hw_box unshared = patch;
    for (int axis = 0; axis < grid->axes; axis++) {
        const int unit = axis == 0 ? alignment : 1, start = patch.lo[axis];
        if (start > whole.lo[axis])
            unshared.lo[axis] = start + HW_ROUND_UP(grid->ghosts, unit);
        if (patch.hi[axis] < whole.hi[axis])
            unshared.hi[axis] = start + (hw_box_size(patch, axis) - grid->ghosts) / unit * unit;
    }
    return unshared;
}

hw_box hw_patch_restriction(const hw_grid *grid, int level, hw_box patch) {
    /* Parent cell i belongs to the patch with fine cell 2i. Its stencil stays inside the level. */
    for (int axis = 0; axis < grid->axes; axis++) {
        patch.lo[axis] = hw_half(patch.lo[axis] + 1);
        patch.hi[axis] = hw_half(patch.hi[axis] + 1);
    }
    const hw_box covered = hw_grid_covered(grid, level - 1);
    return hw_box_intersect(patch, hw_grid_shrink(grid, covered, grid->ghosts / 2));
}

static hw_route route_of(const hw_grid *grid, int level, hw_route_kind kind, int ranks, int rank) {
    const hw_box patch = hw_patch_box(grid, level, ranks, rank);
    if (kind == HW_AMONG_PATCHES)
        return (hw_route){patch, {1, {with_ghosts(grid, patch)}}};

    const hw_box parent = hw_patch_box(grid, level - 1, ranks, rank);
    if (kind == HW_TO_PARENT)
        return (hw_route){hw_patch_restriction(grid, level, patch), {1, {parent}}};

    hw_route route = {parent, hw_patch_edges(grid, level, patch)};
    for (int i = 0; i < route.wanted.count; i++)
        route.wanted.box[i] = hw_grid_interpolation_source(grid, route.wanted.box[i]);
    return route;
}

hw_route *hw_routes_create(const hw_grid *grid, int level, hw_route_kind kind, int ranks) {
    hw_route *routes = HW_NEW(hw_route, ranks);
    if (level > 0 || kind == HW_AMONG_PATCHES)
        for (int rank = 0; rank < ranks; rank++)
            routes[rank] = route_of(grid, level, kind, ranks, rank);
    return routes;
}

long long hw_route_cells(const hw_route *from, const hw_route *to) {
    long long cells = 0;
    for (int i = 0; i < to->wanted.count; i++)
        cells += hw_box_cells(hw_box_intersect(from->offered, to->wanted.box[i]));
    return cells;
}
