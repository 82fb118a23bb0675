/* The BSSN variables at a point, in the order of physics/variables.h. With n = D-1,
 *
 *   gamma_IJ = g_IJ / W^2,  det g = 1      K_IJ = (A_IJ + g_IJ K / n) / W^2,  g^IJ A_IJ = 0
 *
 * and G^i is evolved in the place of C^i = g^JK Gamma^i_JK. */
#pragma once

#include "tensor/rotation.h"

enum {
    VARIABLES = 3 + 2 * RANGE + 2 * PAIRS + 2 * HAS_WW,
    /* W, alpha, beta and g, in this range, are needed with their second derivatives. */
    FIRST_CURVED = 1 + RANGE + PAIRS,
    CURVED = 2 + RANGE + PAIRS + HAS_WW
};

#define BSSN_VARIABLES(type)                                                                       \
    union {                                                                                        \
        struct {                                                                                   \
            type K, G[RANGE], A[PAIRS], W, alpha, beta[RANGE], g[PAIRS], g_ww, A_ww;               \
        };                                                                                         \
        type all[VARIABLES];                                                                       \
    }

typedef BSSN_VARIABLES(field) bssn_fields;
typedef BSSN_VARIABLES(real) bssn_values;

/* Adds the derivatives along w, given those along the grid. */
INLINE void rotate_fields(const cartoon *c, bssn_fields *u) {
    if (!ROTATION)
        return;
    rotate_scalar(c, &u->K, 1);
    rotate_vector(c, u->G, 1);
    rotate_tensor(c, u->A, 1);
    rotate_scalar(c, &u->W, 2);
    rotate_scalar(c, &u->alpha, 2);
    rotate_vector(c, u->beta, 2);
    rotate_tensor(c, u->g, 2);
}
