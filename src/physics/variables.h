/* The table of evolved variables, which drives reflections, the outer boundary and the output. */
#pragma once

#include "tensor/classes.h"

enum { HW_MAX_VARIABLES = 31 };

typedef struct {
    char name[8];
    int parity[3];      /* +1 or -1, under the reflection of each grid axis */
    double at_infinity; /* its value in flat space */
} hw_variable;

typedef struct {
    int count;
    int range; /* of a tensor index */
    /* Where each tensor begins. Add i for a vector's component, and hw_pair(i, j) for g's or A's.
     * g_ww and A_ww are -1 if they do not exist apart from g and A. */
    int K, G, A, W, alpha, beta, g, g_ww, A_ww;
    hw_variable table[HW_MAX_VARIABLES];
} hw_variables;

hw_variables hw_variables_for(hw_symmetry symmetry);

/* The letter of a tensor index: a grid axis, or w. */
char hw_index_letter(hw_symmetry symmetry, int index);

/* Which of x, y and z (0, 1, 2) a grid axis is. */
static inline int hw_axis_in_space(int grid_dimensions, int axis) {
    return axis == grid_dimensions - 1 ? 2 : axis;
}
