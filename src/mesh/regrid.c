/* Builds a mesh's levels, and builds them anew when the layout changes. A level whose boxes and
 * cuts stay is kept as it is. Any other gets its cells from its earlier boxes, where those had
 * them, and else from its parent. */
#include "base/memory.h"
#include "base/threads.h"
#include "mesh/comm.h"
#include "mesh/interlevel.h"
#include "mesh/mesh.h"

/* New cuts must gain this share of a level's time, since its cells have to be sent to their ranks.
 */
static const double WORTH_CUTTING = 0.04;

double *hw_mesh_bytes(const hw_layout *layout, int ranks, int first, int end) {
    double *bytes = HW_NEW(double, end - first);
    for (int level = 0; level < layout->level_count; level++) {
        hw_workload *loads = hw_workloads_create(layout, level);
        hw_partition partition = hw_partition_create(layout, level, loads, ranks);
        for (int i = partition.first[first]; i < partition.first[end]; i++) {
            const hw_share *share = &partition.shares[i];
            hw_patch patch = hw_patch_create(layout, level, &loads[share->box], share->cells);
            bytes[share->rank - first] += (double)hw_patch_lay_out(&patch);
            hw_patch_destroy(&patch);
        }
        hw_partition_destroy(&partition);
        hw_workloads_destroy(loads, layout->boxes[level].count);
    }
    return bytes;
}

static hw_offer solution_of(const hw_mesh_level *l) {
    return (hw_offer){&l->partition, l->patches, false};
}

static const hw_share *own_shares(const hw_mesh_level *l) {
    return &l->partition.shares[l->partition.first[hw_rank()]];
}

/* Collective. */
static void connect(const hw_mesh *mesh, hw_mesh_level *l, hw_route_kind kind, hw_offer offer) {
    hw_transfer_destroy(l->transfers[kind]);
    l->transfers[kind] = hw_transfer_create(
        &mesh->grid, offer, hw_route_to(l->patches, l->patch_count, kind, offer.partition), true);
}

/* Takes over the partition. Collective. */
static void create_level(hw_mesh *mesh, int level, const hw_workload *loads,
                         hw_partition partition) {
    hw_mesh_level *l = &mesh->levels[level];
    const int count = partition.first[hw_rank() + 1] - partition.first[hw_rank()];
    const int boxes = mesh->layout.boxes[level].count;
    *l = (hw_mesh_level){.partition = partition,
                         .patch_count = count,
                         .patches = HW_NEW(hw_patch, count),
                         .patch_of_box = HW_NEW(int, boxes)};
    for (int b = 0; b < boxes; b++)
        l->patch_of_box[b] = -1;
    const hw_share *shares = own_shares(l);
    for (int p = 0; p < count; p++) {
        hw_patch *patch = &l->patches[p];
        *patch = hw_patch_create(&mesh->layout, level, &loads[shares[p].box], shares[p].cells);
        patch->memory = HW_NEW(char, hw_patch_lay_out(patch));
        hw_patch_lay_out(patch);
        l->edge_count += patch->edge_count;
        l->patch_of_box[shares[p].box] = p;
    }
    l->edges = HW_NEW(const hw_edge *, l->edge_count);
    for (int p = 0, listed = 0; p < count; p++)
        for (int e = 0; e < l->patches[p].edge_count; e++)
            l->edges[listed++] = &l->patches[p].edges[e];
    connect(mesh, l, HW_AMONG_PATCHES, solution_of(l));
    hw_transfer_share(l->transfers[HW_AMONG_PATCHES], l->patches);
}

static void destroy_level(hw_mesh_level *l) {
    for (int kind = 0; kind < HW_ROUTE_KINDS; kind++)
        hw_transfer_destroy(l->transfers[kind]);
    for (int p = 0; p < l->patch_count; p++)
        hw_patch_destroy(&l->patches[p]);
    free(l->patches);
    free((void *)l->edges);
    free(l->patch_of_box);
    hw_partition_destroy(&l->partition);
    *l = (hw_mesh_level){0};
}

/* Collective. */
static void connect_to_parent(hw_mesh *mesh, int level) {
    hw_mesh_level *l = &mesh->levels[level], *parent = l - 1;
    connect(mesh, l, HW_FROM_PARENT, solution_of(parent));
    hw_partition under = hw_partition_under(&l->partition, &mesh->grid, level);
    connect(mesh, parent, HW_FROM_CHILD, (hw_offer){&under, l->patches, true});
    hw_partition_destroy(&under);
}

/* Cells of a patch that are new to its level, and their parent cells. */
typedef struct {
    const hw_grid *grid;
    const hw_patch *patch;
    hw_box cells;
    int axis;
    hw_view source;
} gain;

static hw_view new_view_by_cells(const hw_grid *grid, hw_box box) {
    hw_view view = hw_view_by_cells(grid->precision, box, grid->variables);
    view.data = HW_NEW(char, hw_view_bytes(&view));
    return view;
}

/* A new array. As for an edge, the axis is chosen for the whole box. */
static gain *find_gains(const hw_mesh *mesh, int level, const hw_cover *earlier, int *count) {
    const hw_grid *grid = &mesh->grid;
    const hw_mesh_level *l = &mesh->levels[level];
    gain *gains = NULL;
    for (int p = 0, room = 0; p < l->patch_count; p++) {
        hw_box_list fresh = {0};
        hw_cover_add_gaps(earlier, mesh->layout.boxes[level].box[own_shares(l)[p].box], &fresh);
        HW_FOR_BOXES(whole, fresh) {
            const hw_box cells = hw_box_intersect(*whole, l->patches[p].box);
            if (hw_box_is_empty(cells))
                continue;
            HW_MAKE_ROOM(gains, *count, room);
            gains[(*count)++] =
                (gain){grid, &l->patches[p], cells, hw_box_thinnest_axis(*whole, grid->axes),
                       new_view_by_cells(grid, hw_grid_interpolation_source(grid, cells))};
        }
        hw_box_list_destroy(&fresh);
    }
    return gains;
}

static void interpolate_gain(void *gains, int item) {
    const gain *g = (const gain *)gains + item;
    const hw_view fine = new_view_by_cells(g->grid, g->cells);
    hw_prolong(g->grid, &fine, &g->source, g->axis);
    hw_view_copy(g->patch->state, &fine, g->cells, g->grid->variables);
    hw_view_reflect(g->patch->state, g->grid, g->cells);
    free(fine.data);
    free(g->source.data);
}

/* Fills the cells of a level that `earlier` lacked, from its parent. Collective. */
static void interpolate_gains(hw_mesh *mesh, int level, const hw_cover *earlier) {
    const hw_grid *grid = &mesh->grid;
    const hw_mesh_level *parent = &mesh->levels[level - 1];
    int count = 0;
    gain *gains = find_gains(mesh, level, earlier, &count);
    hw_route route = {0};
    for (int i = 0; i < count; i++)
        hw_route_add(&route, &parent->partition, gains[i].source.box, &gains[i].source);
    hw_transfer_once(grid, solution_of(parent), route);
    hw_parallel_for(count, interpolate_gain, gains);
    free(gains);
}

/* Leaves the solution as a step does, but for its edges. Collective. */
static void fill_level(hw_mesh *mesh, int level, const hw_mesh_level *old, const hw_cover *cover) {
    if (old->patches) {
        hw_route route = {0};
        HW_FOR_PATCHES(patch, mesh, level)
            hw_route_add(&route, &old->partition, patch->box, patch->state);
        hw_transfer_once(&mesh->grid, solution_of(old), route);
    }
    if (level > 0)
        interpolate_gains(mesh, level, cover);
    hw_transfer_begin(mesh->levels[level].transfers[HW_AMONG_PATCHES], 0);
    hw_transfer_end(mesh->levels[level].transfers[HW_AMONG_PATCHES], 0, 0);
}

void hw_mesh_interpolate(hw_mesh *mesh, int level) {
    fill_level(mesh, level, &(hw_mesh_level){0}, &(hw_cover){0});
}

/* For a level whose boxes, or whose child's, have changed. True if it has new patches. Collective.
 */
static bool renew_level(hw_mesh *mesh, int level, const hw_layout *earlier) {
    const hw_layout *layout = &mesh->layout;
    hw_mesh_level *l = &mesh->levels[level], old = *l;
    hw_workload *loads = hw_workloads_create(layout, level);
    hw_partition partition = hw_partition_create(layout, level, loads, hw_rank_count());
    const bool keeps = hw_box_lists_equal(&layout->boxes[level], &earlier->boxes[level]) &&
                       hw_partition_slowest(&l->partition, loads) <=
                           (1 + WORTH_CUTTING) * hw_partition_slowest(&partition, loads);
    if (keeps) {
        hw_partition_destroy(&partition);
        for (int p = 0; p < l->patch_count; p++)
            hw_patch_activate(&l->patches[p], layout, &loads[own_shares(l)[p].box]);
    } else {
        create_level(mesh, level, loads, partition);
        if (earlier->level_count > 0)
            fill_level(mesh, level, &old, &earlier->covers[level]);
        destroy_level(&old);
    }
    l->point_steps = 0;
    for (int b = 0; b < layout->boxes[level].count; b++)
        for (int stage = 0; stage < HW_STAGES; stage++)
            l->point_steps += (double)hw_box_list_cells(&loads[b].active[stage]) / HW_STAGES;
    hw_workloads_destroy(loads, layout->boxes[level].count);
    return !keeps;
}

static bool differs(const hw_layout *a, const hw_layout *b, int level) {
    return level < HW_MAX_LEVELS && !hw_box_lists_equal(&a->boxes[level], &b->boxes[level]);
}

void hw_mesh_regrid(hw_mesh *mesh, hw_layout *layout) {
    hw_layout earlier = mesh->layout;
    mesh->layout = *layout;
    *layout = (hw_layout){.grid = mesh->grid};
    const hw_layout *now = &mesh->layout;
    for (int level = now->level_count; level < earlier.level_count; level++)
        destroy_level(&mesh->levels[level]);
    bool new_parent = false;
    for (int level = 0; level < now->level_count; level++) {
        const bool is_new = (differs(now, &earlier, level) || differs(now, &earlier, level + 1)) &&
                            renew_level(mesh, level, &earlier);
        if (level > 0 && (is_new || new_parent))
            connect_to_parent(mesh, level);
        new_parent = is_new;
    }
    hw_layout_destroy(&earlier);
    hw_lap(&mesh->watch, HW_TIME_REGRIDDING);
}

hw_mesh *hw_mesh_create(hw_layout *layout) {
    hw_mesh *mesh = HW_NEW(hw_mesh, 1);
    mesh->watch.last = hw_seconds();
    mesh->grid = layout->grid;
    hw_mesh_regrid(mesh, layout);
    return mesh;
}

void hw_mesh_destroy(hw_mesh *mesh) {
    for (int level = 0; level < mesh->layout.level_count; level++)
        destroy_level(&mesh->levels[level]);
    hw_layout_destroy(&mesh->layout);
    free(mesh);
}
