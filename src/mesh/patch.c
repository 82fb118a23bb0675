#include "mesh/patch.h"

#include "base/memory.h"
#include "base/threads.h"

hw_view hw_patch_view(const hw_grid *grid, hw_box cells, int margin) {
    return hw_view_by_rows(grid->precision, hw_box_grow(cells, grid->axes, margin), grid->variables,
                           hw_lanes(grid->precision));
}

/* A thread interpolates a whole edge at a time, so long ones are halved. Below this many ghost
 * widths, most of a half's source would be that of the other too. */
enum { SHORTEST_EDGE = 4 };

static void add_edge(hw_patch *patch, const hw_grid *grid, hw_box cells, int axis,
                     long long most_cells, int *room) {
    const int longest = hw_box_longest_axis(cells), half = hw_box_size(cells, longest) / 2;
    if (hw_box_cells(cells) > most_cells && half >= SHORTEST_EDGE * grid->ghosts) {
        hw_box lower = cells, upper = cells;
        lower.hi[longest] = upper.lo[longest] = cells.lo[longest] + half;
        add_edge(patch, grid, lower, axis, most_cells, room);
        add_edge(patch, grid, upper, axis, most_cells, room);
        return;
    }
    HW_MAKE_ROOM(patch->edges, patch->edge_count, *room);
    hw_edge *edge = &patch->edges[patch->edge_count++];
    edge->axis = axis;
    edge->source = hw_view_by_cells(grid->precision, hw_grid_interpolation_source(grid, cells),
                                    grid->variables);
    for (int s = 0; s < HW_PARENT_STATES; s++)
        edge->states[s] = hw_view_by_cells(grid->precision, cells, grid->variables);
}

/* The rounding depends on an edge's axis, so that is chosen for the whole box. */
static void find_edges(hw_patch *patch, const hw_workload *load) {
    const long long most_cells = hw_box_list_cells(&load->edges) / hw_thread_count();
    int room = 0;
    HW_FOR_BOXES(whole, load->edges)
        if (hw_boxes_meet(*whole, patch->state->box))
            add_edge(patch, load->grid, hw_box_intersect(*whole, patch->state->box),
                     hw_box_thinnest_axis(*whole, load->grid->axes), most_cells, &room);
}

hw_patch hw_patch_create(const hw_layout *layout, int level, const hw_workload *load,
                         hw_box cells) {
    const hw_grid *grid = &layout->grid;
    hw_patch patch = {.level = level, .box = cells, .interior = cells, .unshared = cells};
    for (int s = 0; s < HW_STAGES; s++)
        patch.state[s] = hw_patch_view(grid, cells, grid->ghosts);
    if (level == 0)
        patch.interior = hw_box_intersect(cells, hw_grid_interior(grid));
    else {
        find_edges(&patch, load);
        patch.under = hw_patch_view(grid, hw_share_under(grid, cells), 0);
        patch.restricts = hw_layout_restricted(layout, level - 1, patch.under.box);
    }
    hw_patch_activate(&patch, layout, load);
    return patch;
}

static void deactivate(hw_patch *patch) {
    for (int stage = 0; stage < HW_STAGES; stage++)
        hw_box_list_destroy(&patch->active[stage]);
    hw_box_list_destroy(&patch->restricted);
}

void hw_patch_activate(hw_patch *patch, const hw_layout *layout, const hw_workload *load) {
    deactivate(patch);
    for (int stage = 0; stage < HW_STAGES; stage++)
        patch->active[stage] = hw_box_list_within(&load->active[stage], patch->interior);
    patch->restricted = hw_layout_restricted(layout, patch->level, patch->box);
}

void hw_patch_destroy(hw_patch *patch) {
    deactivate(patch);
    hw_box_list_destroy(&patch->restricts);
    free(patch->edges);
    free(patch->memory);
    *patch = (hw_patch){0};
}

/* Gives a view the next part of `memory`, with element `aligned` at the start of a cache line and
 * room on both sides for vectors that reach past a row. Without memory it only counts. */
static void place(hw_view *view, int aligned, char *memory, size_t *used) {
    const size_t line = HW_CACHE_LINE, before = (size_t)aligned * hw_number_size(view->precision);
    view->data = memory ? memory + *used + 2 * line - before : NULL;
    *used += (hw_view_bytes(view) / line + 5) * line;
}

size_t hw_patch_lay_out(hw_patch *patch) {
    size_t used = 0;
    for (int s = 0; s < HW_STAGES; s++)
        place(&patch->state[s], patch->box.lo[0] - patch->state->box.lo[0], patch->memory, &used);
    for (int e = 0; e < patch->edge_count; e++) {
        place(&patch->edges[e].source, 0, patch->memory, &used);
        for (int s = 0; s < HW_PARENT_STATES; s++)
            place(&patch->edges[e].states[s], 0, patch->memory, &used);
    }
    place(&patch->under, 0, patch->memory, &used);
    return used;
}

void hw_patch_share(hw_patch *patch, hw_box cells) {
    if (!hw_boxes_meet(patch->unshared, cells))
        return;
    const int start = patch->box.lo[0], lanes = hw_lanes(patch->state->precision);
    cells.lo[0] = start + (cells.lo[0] - start) / lanes * lanes;
    cells.hi[0] = start + HW_ROUND_UP(cells.hi[0] - start, lanes);
    hw_box largest = {0};
    HW_FOR_AXES(axis) {
        hw_box below = patch->unshared, above = below;
        below.hi[axis] = cells.lo[axis];
        above.lo[axis] = cells.hi[axis];
        largest = hw_box_cells(below) > hw_box_cells(largest) ? below : largest;
        largest = hw_box_cells(above) > hw_box_cells(largest) ? above : largest;
    }
    patch->unshared = largest;
}
