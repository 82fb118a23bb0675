/* The variables of physics/variables.h at a point, in the class that is being compiled. */
#pragma once

#include "physics/variables.h"
#include "tensor/departure.h"
#include "tensor/rotation.h"

#include <stddef.h>

#define COUNT_ALL(name, indices, ...) +HW_COMPONENTS_##indices(RANGE, HAS_WW)
#define COUNT_DD(name, indices, flat, order) +(order == 2) * HW_COMPONENTS_##indices(RANGE, HAS_WW)
enum { VARIABLES = HW_VARIABLES(COUNT_ALL), DD_COUNT = HW_VARIABLES(COUNT_DD) };

#define EXTENT_scalar
#define EXTENT_vector [RANGE]
#define EXTENT_tensor [PAIRS]
#define EXTENT_ww
#define AS_FIELD(name, indices, ...) field name EXTENT_##indices;
#define AS_VALUE(name, indices, ...) real name EXTENT_##indices;

/* Each can be reached by its name, as in u.beta[i], or in a loop over u.all. The values are as
 * they are stored, so take W, alpha and g's diagonal through whole(), of tensor/departure.h. */
// clang-format off
typedef union { struct { HW_VARIABLES(AS_FIELD) }; field all[VARIABLES]; } bssn_fields;
typedef union { struct { HW_VARIABLES(AS_VALUE) }; real all[VARIABLES]; } bssn_values;
// clang-format on

/* Where a variable begins. The DD_COUNT from DD_FIRST on are needed with second derivatives. */
#define VARIABLE(name) ((int)(offsetof(bssn_values, name) / sizeof(real)))
enum { DD_FIRST = VARIABLE(W) };
_Static_assert(DD_FIRST + DD_COUNT == VARIABLE(g_ww) + HAS_WW, "they must stay together");

/* Adds the derivatives along w, given those along the grid. */
INLINE void rotate_fields(const cartoon *c, bssn_fields *u) {
#define rotate_ww(...) (void)0 /* rotation leaves no further directions */
#define ROTATE(name, indices, flat, order) rotate_##indices(c, (field *)&u->name, order);
    if (ROTATION) {
        HW_VARIABLES(ROTATE)
    }
}
