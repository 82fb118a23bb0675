#include "mesh/mesh.h"

#include "mesh/interlevel.h"

const hw_patch *hw_mesh_patch(const hw_mesh *mesh, int level, int box) {
    static const hw_patch none;
    const hw_mesh_level *l = &mesh->levels[level];
    return l->patch_of_box[box] < 0 ? &none : &l->patches[l->patch_of_box[box]];
}

void hw_mesh_exchange_begin(hw_mesh *mesh, int level, int state) {
    hw_transfer_begin(mesh->levels[level].transfers[HW_AMONG_PATCHES], state);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
}

void hw_mesh_exchange_end(hw_mesh *mesh, int level, int state) {
    hw_transfer_end(mesh->levels[level].transfers[HW_AMONG_PATCHES], state, state);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
}

void hw_mesh_prolong_begin(hw_mesh *mesh, int level, int parent_state) {
    hw_transfer_begin(mesh->levels[level].transfers[HW_FROM_PARENT], parent_state);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
}

void hw_mesh_prolong_end(hw_mesh *mesh, int level, int parent_state, int kept) {
    hw_transfer_end(mesh->levels[level].transfers[HW_FROM_PARENT], parent_state, 0);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
    HW_FOR_PATCHES(patch, mesh, level)
        for (int e = 0; e < patch->edge_count; e++) {
            const hw_edge *edge = &patch->edges[e];
            hw_view_reflect(&edge->source, &mesh->grid, edge->source.box);
            hw_prolong(&mesh->grid, &edge->states[kept], &edge->source, edge->axis, mesh->scratch);
        }
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

void hw_mesh_fill_edges(hw_mesh *mesh, int level, int states, const double *weights) {
    HW_FOR_PATCHES(patch, mesh, level)
        for (int e = 0; e < patch->edge_count; e++)
            hw_view_combine(patch->state, states, patch->edges[e].states, weights,
                            mesh->grid.variables);
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

void hw_mesh_reflect(hw_mesh *mesh, int level, int state) {
    HW_FOR_PATCHES(patch, mesh, level) {
        const hw_boxes around = hw_box_subtract(patch->state->box, patch->interior);
        HW_FOR_BOXES(cells, around)
            hw_view_reflect(&patch->state[state], &mesh->grid, *cells);
    }
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

void hw_mesh_restrict(hw_mesh *mesh, int level) {
    HW_FOR_PATCHES(patch, mesh, level)
        HW_FOR_BOXES(cells, patch->restricts) {
            hw_view part = patch->under;
            part.data = hw_view_address(&patch->under, cells->lo);
            part.box = *cells;
            hw_restrict(&mesh->grid, &part, patch->state, mesh->scratch);
        }
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
    hw_transfer *to_parent = mesh->levels[level - 1].transfers[HW_FROM_CHILD];
    hw_transfer_begin(to_parent, 0);
    hw_transfer_end(to_parent, 0, 0);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
    HW_FOR_PATCHES(parent, mesh, level - 1)
        HW_FOR_BOXES(cells, parent->restricted)
            hw_view_reflect(parent->state, &mesh->grid, *cells);
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}
