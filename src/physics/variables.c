#include "physics/variables.h"

#include <stdio.h>

enum { NO_INDEX = -1 };

char hw_index_letter(hw_symmetry symmetry, int index) {
    const int d = symmetry.grid_dimensions;
    return "xyzw"[index >= d ? 3 : hw_axis_in_space(d, index)];
}

/* Crossing z = 0 is half a turn in the z-w plane, which reverses w as well. */
static int index_parity(hw_symmetry symmetry, int index, int axis) {
    const int d = symmetry.grid_dimensions;
    return index == axis || (index >= d && axis == d - 1) ? -1 : 1;
}

static int add_component(hw_variables *variables, hw_symmetry symmetry, const char *name, int i,
                         int j, double at_infinity) {
    hw_variable *variable = &variables->table[variables->count];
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
    variable->at_infinity = at_infinity;
    return variables->count++;
}

static int add_vector(hw_variables *variables, hw_symmetry symmetry, const char *name) {
    const int first = variables->count;
    for (int i = 0; i < variables->range; i++)
        add_component(variables, symmetry, name, i, NO_INDEX, 0);
    return first;
}

static int add_tensor(hw_variables *variables, hw_symmetry symmetry, const char *name,
                      double diagonal) {
    const int first = variables->count;
    for (int j = 0; j < variables->range; j++)
        for (int i = 0; i <= j; i++)
            add_component(variables, symmetry, name, i, j, i == j ? diagonal : 0);
    return first;
}

hw_variables hw_variables_for(hw_symmetry symmetry) {
    hw_variables v = {.range = hw_index_range(symmetry), .g_ww = -1, .A_ww = -1};
    v.K = add_component(&v, symmetry, "K", NO_INDEX, NO_INDEX, 0);
    v.G = add_vector(&v, symmetry, "G");
    v.A = add_tensor(&v, symmetry, "A", 0);
    v.W = add_component(&v, symmetry, "W", NO_INDEX, NO_INDEX, 1);
    v.alpha = add_component(&v, symmetry, "alpha", NO_INDEX, NO_INDEX, 1);
    v.beta = add_vector(&v, symmetry, "beta");
    v.g = add_tensor(&v, symmetry, "g", 1);
    if (hw_ww_count(symmetry) > 0) {
        v.g_ww = add_component(&v, symmetry, "g", v.range, v.range, 1);
        v.A_ww = add_component(&v, symmetry, "A", v.range, v.range, 0);
    }
    return v;
}
