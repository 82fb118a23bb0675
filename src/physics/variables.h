/* The evolved variables. With n = D-1, and W^2 in the place of the paper's chi, its (2.4) reads
 *
 *   gamma_IJ = g_IJ / W^2,  det g = 1      K_IJ = (A_IJ + g_IJ K / n) / W^2,  g^IJ A_IJ = 0
 *
 * G^i is evolved in the place of C^i = g^JK Gamma^i_JK. */
#pragma once

#include "base/point.h"
#include "tensor/classes.h"

/* In their order in memory and in checkpoints: the name, the indices, the value in flat space (on a
 * tensor's diagonal), and the highest derivative that the equations take. Those with second
 * derivatives must stay together, from W on. The ww components, which some classes lack, end it. */
#define HW_VARIABLES(X)                                                                            \
    X(K, scalar, 0, 1)                                                                             \
    X(G, vector, 0, 1)                                                                             \
    X(A, tensor, 0, 1)                                                                             \
    X(W, scalar, 1, 2)                                                                             \
    X(alpha, scalar, 1, 2)                                                                         \
    X(beta, vector, 0, 2)                                                                          \
    X(g, tensor, 1, 2)                                                                             \
    X(g_ww, ww, 1, 2)                                                                              \
    X(A_ww, ww, 0, 1)

/* CCZ4 has one more after those. */
#define HW_CCZ4_VARIABLES(X) HW_VARIABLES(X) X(Theta, scalar, 0, 1)

/* How many components each has, where an index takes `range` values. */
#define HW_COMPONENTS_scalar(range, has_ww) 1
#define HW_COMPONENTS_vector(range, has_ww) (range)
#define HW_COMPONENTS_tensor(range, has_ww) ((range) * ((range) + 1) / 2)
#define HW_COMPONENTS_ww(range, has_ww) (has_ww)

#define AT_MOST(name, indices, ...) +HW_COMPONENTS_##indices(HW_MAX_RANGE, 1)
enum { HW_MAX_VARIABLES = HW_CCZ4_VARIABLES(AT_MOST) };
#undef AT_MOST

typedef enum { HW_BSSN, HW_CCZ4 } hw_formulation;

typedef struct {
    char name[8];
    int parity[3];      /* +1 or -1, under the reflection of each grid axis */
    double at_infinity; /* its value in flat space */
} hw_variable;

/* The components of one symmetry class, for code that is not compiled for each. */
typedef struct {
    int count;
    int range; /* of a tensor index */
    /* Where each variable begins, or -1 if the class lacks it. Add i for a vector's component, and
     * hw_pair(i, j) for a tensor's. */
#define FIRST_COMPONENT(name, ...) int name;
    HW_CCZ4_VARIABLES(FIRST_COMPONENT)
#undef FIRST_COMPONENT
    hw_variable table[HW_MAX_VARIABLES];
} hw_variables;

/* Those of BSSN, which every formulation has, and all those of a formulation. */
hw_variables hw_variables_for(hw_symmetry symmetry);
hw_variables hw_variables_of(hw_formulation formulation, hw_symmetry symmetry);

/* The letter of a tensor index: a grid axis, or w. */
char hw_index_letter(hw_symmetry symmetry, int index);
