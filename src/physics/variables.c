#include "physics/variables.h"

#include <stdio.h>

enum { NO_INDEX = -1 };
typedef enum { scalar, vector, tensor, ww } index_kind;

char hw_index_letter(hw_symmetry symmetry, int index) {
    const int d = symmetry.grid_dimensions;
    return "xyzw"[index >= d ? 3 : hw_axis_in_space(d, index)];
}

/* Crossing z = 0 is half a turn in the z-w plane, which reverses w as well. */
static int index_parity(hw_symmetry symmetry, int index, int axis) {
    const int d = symmetry.grid_dimensions;
    return index == axis || (index >= d && axis == d - 1) ? -1 : 1;
}

static void add(hw_variables *v, hw_symmetry symmetry, const char *name, int i, int j,
                double flat) {
    hw_variable *variable = &v->table[v->count++];
    char indices[4] = {0};
    if (i != NO_INDEX) {
        indices[0] = '_';
        indices[1] = hw_index_letter(symmetry, i);
    }
    if (j != NO_INDEX)
        indices[2] = hw_index_letter(symmetry, j);
    snprintf(variable->name, sizeof variable->name, "%s%s", name, indices);
    for (int axis = 0; axis < 3; axis++)
        variable->parity[axis] = index_parity(symmetry, i, axis) * index_parity(symmetry, j, axis);
    variable->at_infinity = i == j ? flat : 0;
}

static int add_components(hw_variables *v, hw_symmetry symmetry, const char *name, index_kind kind,
                          double flat) {
    const int first = v->count;
    if (kind == scalar || (kind == ww && hw_ww_count(symmetry) > 0))
        add(v, symmetry, name, NO_INDEX, NO_INDEX, flat);
    for (int j = 0; j < v->range; j++) {
        if (kind == vector)
            add(v, symmetry, name, j, NO_INDEX, flat);
        for (int i = 0; i <= j && kind == tensor; i++)
            add(v, symmetry, name, i, j, flat);
    }
    return v->count > first ? first : -1;
}

hw_variables hw_variables_of(hw_formulation formulation, hw_symmetry symmetry) {
    hw_variables v = {.range = hw_index_range(symmetry), .Theta = -1};
#define ADD(name, indices, flat, ...) v.name = add_components(&v, symmetry, #name, indices, flat);
    if (formulation == HW_CCZ4) {
        HW_CCZ4_VARIABLES(ADD)
    } else {
        HW_VARIABLES(ADD)
    }
    return v;
}

hw_variables hw_variables_for(hw_symmetry symmetry) {
    return hw_variables_of(HW_BSSN, symmetry);
}
