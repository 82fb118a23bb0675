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

typedef struct {
    const hw_grid *grid;
    const hw_edge **edges;
    int kept;
} prolongation;

static void prolong_edge(void *context, int item) {
    const prolongation *p = context;
    const hw_edge *edge = p->edges[item];
    hw_prolong(p->grid, &edge->states[p->kept], &edge->source, edge->axis);
}

void hw_mesh_prolong_end(hw_mesh *mesh, int level, int parent_state, int kept) {
    const hw_mesh_level *l = &mesh->levels[level];
    hw_transfer_end(l->transfers[HW_FROM_PARENT], parent_state, 0);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
    hw_parallel_for(l->edge_count, prolong_edge, &(prolongation){&mesh->grid, l->edges, kept});
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

void hw_mesh_fill_edges(const hw_mesh *mesh, const hw_patch *patch, hw_box rows, int state,
                        const double weights[HW_PARENT_STATES]) {
    for (int e = 0; e < patch->edge_count; e++) {
        const hw_view *terms = patch->edges[e].states;
        const hw_box cells = hw_box_intersect(terms->box, rows);
        if (hw_box_is_empty(cells))
            continue;
        hw_view_combine(&patch->state[state], terms, weights, cells, mesh->grid.variables);
        hw_view_reflect(&patch->state[state], &mesh->grid, cells);
    }
}

typedef struct {
    const hw_grid *grid;
    hw_restriction *rule;
    const void *context;
} restriction;

static void restrict_rows(void *context, const hw_patch *patch, hw_box rows) {
    const restriction *r = context;
    HW_FOR_BOXES(cells, patch->restricts) {
        const hw_box part = hw_box_intersect(*cells, hw_share_under(r->grid, rows));
        if (hw_box_is_empty(part))
            continue;
        const hw_view coarse = hw_view_part(&patch->under, part);
        r->rule(r->context, &coarse, patch->state);
    }
}

static void interpolate(const void *grid, const hw_view *coarse, const hw_view *fine) {
    hw_restrict((const hw_grid *)grid, coarse, fine);
}

void hw_mesh_restrict(hw_mesh *mesh, int level) {
    hw_mesh_restrict_by(mesh, level, interpolate, &mesh->grid);
}

void hw_mesh_restrict_by(hw_mesh *mesh, int level, hw_restriction *rule, const void *context) {
    hw_mesh_in_parallel(mesh, level, restrict_rows, &(restriction){&mesh->grid, rule, context});
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
    hw_transfer *to_parent = mesh->levels[level - 1].transfers[HW_FROM_CHILD];
    hw_transfer_begin(to_parent, 0);
    hw_transfer_end(to_parent, 0, 0);
    hw_lap(&mesh->watch, HW_TIME_EXCHANGE);
}
