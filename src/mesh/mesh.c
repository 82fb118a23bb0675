#include "mesh/mesh.h"

#include "base/threads.h"
#include "mesh/interlevel.h"

const hw_patch *hw_mesh_patch(const hw_mesh *mesh, int level, int box) {
    static const hw_patch none;
    const hw_mesh_level *l = &mesh->levels[level];
    return l->patch_of_box[box] < 0 ? &none : &l->patches[l->patch_of_box[box]];
}

typedef struct {
    const hw_patch *patches;
    hw_patch_action *action;
    void *context;
} patch_loop;

static void act_with_ghosts(void *context, int item, hw_box rows) {
    const patch_loop *loop = context;
    const hw_patch *patch = &loop->patches[item];
    HW_FOR_AXES(axis) {
        if (rows.lo[axis] == patch->box.lo[axis])
            rows.lo[axis] = patch->state->box.lo[axis];
        if (rows.hi[axis] == patch->box.hi[axis])
            rows.hi[axis] = patch->state->box.hi[axis];
    }
    loop->action(loop->context, patch, rows);
}

void hw_mesh_in_parallel(const hw_mesh *mesh, int level, hw_patch_action *action, void *context) {
    const hw_mesh_level *l = &mesh->levels[level];
    hw_parallel_rows(&l->patches->box, sizeof *l->patches, l->patch_count, act_with_ghosts,
                     &(patch_loop){l->patches, action, context});
}

/* What the threads need to know of a move. */
typedef struct {
    const hw_grid *grid;
    int state;
    const hw_edge **edges;
    const double *weights;
} move;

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

static void prolong_edge(void *context, int item) {
    const move *m = context;
    const hw_edge *edge = m->edges[item];
    hw_view_reflect(&edge->source, m->grid, edge->source.box);
    hw_prolong(m->grid, &edge->states[m->state], &edge->source, edge->axis);
}

void hw_mesh_prolong_end(hw_mesh *mesh, int level, int parent_state, int kept) {
    const hw_mesh_level *l = &mesh->levels[level];
    hw_transfer_end(l->transfers[HW_FROM_PARENT], parent_state, 0);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
    hw_parallel_for(l->edge_count, prolong_edge, &(move){&mesh->grid, kept, .edges = l->edges});
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

static void fill_edges(void *context, const hw_patch *patch, hw_box rows) {
    const move *m = context;
    for (int e = 0; e < patch->edge_count; e++) {
        const hw_view *terms = patch->edges[e].states;
        hw_view_combine(patch->state, m->state, terms, m->weights,
                        hw_box_intersect(terms->box, rows), m->grid->variables);
    }
}

void hw_mesh_fill_edges(hw_mesh *mesh, int level, int states, const double *weights) {
    if (level > 0)
        hw_mesh_in_parallel(mesh, level, fill_edges,
                            &(move){&mesh->grid, states, .weights = weights});
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

static void reflect_around_interior(void *context, const hw_patch *patch, hw_box rows) {
    const move *m = context;
    const hw_boxes around = hw_box_subtract(rows, patch->interior);
    HW_FOR_BOXES(cells, around)
        hw_view_reflect(&patch->state[m->state], m->grid, *cells);
}

void hw_mesh_reflect(hw_mesh *mesh, int level, int state) {
    hw_mesh_in_parallel(mesh, level, reflect_around_interior, &(move){&mesh->grid, .state = state});
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

static void restrict_rows(void *grid, const hw_patch *patch, hw_box rows) {
    HW_FOR_BOXES(cells, patch->restricts) {
        const hw_box part = hw_box_intersect(*cells, hw_share_under(grid, rows));
        if (hw_box_is_empty(part))
            continue;
        const hw_view coarse = hw_view_part(&patch->under, part);
        hw_restrict((const hw_grid *)grid, &coarse, patch->state);
    }
}

static void reflect_restricted(void *grid, const hw_patch *patch, hw_box rows) {
    HW_FOR_BOXES(cells, patch->restricted)
        hw_view_reflect(patch->state, grid, hw_box_intersect(*cells, rows));
}

void hw_mesh_restrict(hw_mesh *mesh, int level) {
    hw_mesh_in_parallel(mesh, level, restrict_rows, &mesh->grid);
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
    hw_transfer *to_parent = mesh->levels[level - 1].transfers[HW_FROM_CHILD];
    hw_transfer_begin(to_parent, 0);
    hw_transfer_end(to_parent, 0, 0);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
    hw_mesh_in_parallel(mesh, level - 1, reflect_restricted, &mesh->grid);
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}
