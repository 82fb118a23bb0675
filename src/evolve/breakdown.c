#include "evolve/breakdown.h"

#include "mesh/comm.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>

/* A level's boxes are watched one after another, but in no order of their cells. */
static bool would_be_first(const hw_breakdown *b, double time, int level, const int cell[3]) {
    if (!b->happened || time != b->time || level != b->level)
        return !b->happened;
    int axis = 2;
    while (axis > 0 && cell[axis] == b->cell[axis])
        axis--;
    return cell[axis] < b->cell[axis];
}

static void find_first(hw_breakdown *b, const hw_patch *patch, int variables, double time) {
    const hw_view *view = &patch->state[0];
    const int length = hw_box_size(patch->box, 0);
    HW_FOR_ROWS(cell, patch->box) {
        if (!would_be_first(b, time, patch->level, cell) ||
            hw_view_row_is_finite(view, cell, length, variables))
            continue;
        for (int i = 0; i < length; i++)
            for (int v = 0; v < variables; v++) {
                const int at[3] = {cell[0] + i, cell[1], cell[2]};
                if (!isfinite(hw_view_get(view, at, v)) &&
                    would_be_first(b, time, patch->level, at))
                    *b = (hw_breakdown){true, time, patch->level, {at[0], at[1], at[2]}, v};
            }
    }
}

typedef struct {
    int variables;
    atomic_bool is_finite;
} glance;

static void glance_at_rows(void *context, const hw_patch *patch, hw_box rows) {
    glance *g = context;
    rows = hw_box_intersect(rows, patch->box);
    HW_FOR_ROWS(cell, rows)
        if (!hw_view_row_is_finite(patch->state, cell, hw_box_size(rows, 0), g->variables))
            g->is_finite = false;
}

void hw_breakdown_watch(hw_breakdown *b, const hw_mesh *mesh, int level, double time) {
    glance g = {mesh->grid.variables, true};
    hw_mesh_in_parallel(mesh, level, glance_at_rows, &g);
    if (!g.is_finite)
        HW_FOR_PATCHES(patch, mesh, level)
            find_first(b, patch, g.variables, time);
}

static void describe(const hw_breakdown *b, const hw_grid *grid, hw_symmetry symmetry,
                     hw_error *error) {
    const hw_variables variables = hw_variables_of(HW_CCZ4, symmetry); /* which has all the names */
    char position[128];
    int used = 0;
    for (int axis = 0; axis < grid->axes; axis++)
        used += snprintf(position + used, sizeof position - (size_t)used, "%s%c = %.6g",
                         axis ? ", " : "", hw_index_letter(symmetry, axis),
                         hw_cell_centre(grid, b->level, b->cell[axis]));
    hw_fail(error, HW_EVOLUTION_FAILED,
            "the evolution failed: variable %s is NaN or infinite at time t = %.6g, on level %d, "
            "at position %s.",
            variables.table[b->variable].name, b->time, b->level, position);
}

bool hw_breakdown_agree(const hw_breakdown *b, const hw_grid *grid, hw_symmetry symmetry,
                        hw_error *error) {
    /* The earliest, then the finest, then the first in memory: the same for any partition. */
    const double keys[] = {-b->time, b->level, -b->cell[2], -b->cell[1], -b->cell[0]};
    bool in_the_running = b->happened;
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
        double best = in_the_running ? keys[k] : -INFINITY;
        hw_maximum(&best, 1);
        if (isinf(best))
            return true;
        in_the_running = in_the_running && keys[k] == best;
    }
    if (in_the_running)
        describe(b, grid, symmetry, error);
    return hw_agree(error);
}
