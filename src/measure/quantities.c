#include "measure/quantities.h"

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
        hw_view_at(field->result, cell)[c * field->result->variable_stride] = omega.component[c];
}

static void clear(const hw_view *view, hw_boxes boxes, int variables) {
    for (int i = 0; i < boxes.count; i++)
        HW_FOR_CELLS(cell, boxes.box[i])
            for (int v = 0; v < variables; v++)
                hw_view_at(view, cell)[v * view->variable_stride] = 0;
}

const hw_view *hw_quantities_compute(const hw_evolution *e, const hw_patch *patch, hw_box box,
                                     hw_quantity_kind kind, const double centre[3]) {
    const hw_view *result = &patch->state[kind];
    if (kind == HW_EVOLVED)
        return result;

    clear(result, hw_box_subtract(box, patch->interior), e->variables.count);
    const hw_task task = hw_evolution_task(e, patch, hw_box_intersect(box, patch->interior));
    if (kind == HW_CONSTRAINT)
        e->kernels->constraints(&task);
    else
        e->kernels->visit(&task, store_omega, &(omega_field){e, patch->level, centre, result});
    return result;
}
