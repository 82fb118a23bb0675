/* Every quantity that can be had on each cell: the variables, the constraints and Omega'. */
#pragma once

#include "evolve/evolution.h"

/* Each kind is computed into the level's state of this number. */
typedef enum { HW_EVOLVED, HW_CONSTRAINT, HW_WEYL } hw_quantity_kind;

typedef struct {
    char name[16];
    hw_quantity_kind kind;
    int index; /* among the variables of the view that hw_quantities_compute() returns */
} hw_quantity;

typedef struct {
    int count;
    hw_quantity list[HW_MAX_VARIABLES + 1 + HW_MAX_RANGE + HW_OMEGA_COMPONENTS];
} hw_quantities;

hw_quantities hw_quantities_for(hw_formulation formulation, hw_symmetry symmetry);

/* NULL if there is none of this name. */
const hw_quantity *hw_quantities_find(const hw_quantities *quantities, const char *name);

/* Computes one kind on a box within a patch. The view is valid until the next step. The
 * constraints are 0 in the outer boundary's cells, and Omega' too, as well as where it does not
 * exist. Omega' takes its frame about `centre`, which the other kinds ignore. */
const hw_view *hw_quantities_compute(const hw_evolution *evolution, const hw_patch *patch,
                                     hw_box box, hw_quantity_kind kind, const double centre[3]);
