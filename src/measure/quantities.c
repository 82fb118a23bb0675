#include "measure/quantities.h"

#include "base/memory.h"
#include "physics/adm.h"

#include <stdio.h>
#include <string.h>

static void add(hw_quantities *all, hw_quantity_kind kind, int index, const char *stem,
                const char *suffix) {
    hw_quantity *q = &all->list[all->count++];
    *q = (hw_quantity){.kind = kind, .index = index};
    snprintf(q->name, sizeof q->name, "%s%s", stem, suffix);
}

hw_quantities hw_quantities_for(hw_formulation formulation, hw_symmetry symmetry) {
    const hw_variables variables = hw_variables_of(formulation, symmetry);
    hw_quantities all = {0};
    for (int v = 0; v < variables.count; v++)
        add(&all, HW_EVOLVED, v, variables.table[v].name, "");
    add(&all, HW_CONSTRAINT, 0, "hamiltonian", "");
    for (int i = 0; i < variables.range; i++)
        add(&all, HW_CONSTRAINT, 1 + i, "momentum_", (char[]){hw_index_letter(symmetry, i), 0});
    for (int c = 0; c < HW_OMEGA_COMPONENTS; c++)
        if (hw_omega_multiplicity(symmetry, (hw_omega_component)c) > 0)
            add(&all, HW_WEYL, c, "omega_", hw_omega_name((hw_omega_component)c));
    return all;
}

const hw_quantity *hw_quantities_find(const hw_quantities *quantities, const char *name) {
    for (int q = 0; q < quantities->count; q++)
        if (strcmp(quantities->list[q].name, name) == 0)
            return &quantities->list[q];
    return NULL;
}

typedef struct {
    const hw_evolution *evolution;
    int level;
    const double *centre;
    const hw_view *result;
} omega_field;

static void store_omega(void *context, const int cell[3], const hw_sample *variables) {
    const omega_field *field = context;
    double offset[3];
    hw_cell_position(&field->evolution->mesh->grid, field->level, cell, offset);
    HW_FOR_AXES(axis)
        offset[axis] -= field->centre[axis];
    const hw_symmetry symmetry = field->evolution->scheme.symmetry;
    hw_adm_point adm;
    hw_adm_from_bssn(symmetry, &field->evolution->variables, offset, variables, &adm);
    hw_omega omega;
    if (hw_weyl_omega(symmetry, &adm, &omega) != HW_WEYL_OK)
        omega = (hw_omega){0};
    for (int c = 0; c < HW_OMEGA_COMPONENTS; c++)
        hw_view_set(field->result, cell, c, omega.component[c]);
}

static void clear(const hw_view *view, hw_boxes boxes, int variables) {
    for (int i = 0; i < boxes.count; i++)
        HW_FOR_CELLS(cell, boxes.box[i])
            for (int v = 0; v < variables; v++)
                hw_view_set(view, cell, v, 0);
}

/* The task's states are doubles. Omega' goes straight to its result, and the constraints to
 * state 1. */
static void compute(const hw_task *task, hw_quantity_kind kind, omega_field *omega) {
    const hw_kernels *kernels = omega->evolution->kernels[HW_DOUBLE];
    if (kind == HW_CONSTRAINT)
        kernels->constraints(task);
    else
        kernels->visit(task, store_omega, omega);
}

/* Floats are measured in a copy as doubles. It has at most this many cells along each axis but the
 * first, so that it takes little memory. */
enum { COPIED_CELLS = 16 };

static void compute_in_copy(hw_task task, hw_quantity_kind kind, omega_field *omega) {
    const hw_view *floats = task.state;
    hw_grid grid = *task.grid;
    grid.precision = HW_DOUBLE;
    hw_patch copy = {.box = task.region};
    copy.state[0] = copy.state[1] = hw_patch_view(&grid, task.region, grid.ghosts);
    copy.memory = HW_NEW(char, hw_patch_lay_out(&copy));
    hw_patch_lay_out(&copy);
    hw_view_convert(copy.state, floats, copy.state->box, &grid);
    task.state = copy.state;
    compute(&task, kind, omega);
    if (kind == HW_CONSTRAINT)
        HW_FOR_CELLS(cell, task.region)
            for (int i = 0; i <= omega->evolution->variables.range; i++)
                hw_view_set(&floats[1], cell, i, hw_view_get(&copy.state[1], cell, i));
    hw_patch_destroy(&copy);
}

const hw_view *hw_quantities_compute(const hw_evolution *e, const hw_patch *patch, hw_box box,
                                     hw_quantity_kind kind, const double centre[3]) {
    const hw_view *result = &patch->state[kind];
    if (kind == HW_EVOLVED)
        return result;

    clear(result, hw_box_subtract(box, patch->interior), e->variables.count);
    const hw_box cells = hw_box_intersect(box, patch->interior);
    hw_task task = hw_evolution_task(e, patch, cells);
    omega_field omega = {e, patch->level, centre, result};
    if (e->scheme.precision == HW_DOUBLE)
        compute(&task, kind, &omega);
    else if (!hw_box_is_empty(cells))
        for (int k = cells.lo[2]; k < cells.hi[2]; k += COPIED_CELLS)
            for (int j = cells.lo[1]; j < cells.hi[1]; j += COPIED_CELLS) {
                const hw_box part = {{cells.lo[0], j, k},
                                     {cells.hi[0], j + COPIED_CELLS, k + COPIED_CELLS}};
                task.region = hw_box_intersect(part, cells);
                compute_in_copy(task, kind, &omega);
            }
    return result;
}
