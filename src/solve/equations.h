/* The constraints as equations for a correction to any data, in York's conformal transverse-
 * traceless form. With n = D-1 and k = D-3, the data are split as in physics/variables.h, and
 * psi = W^(-k/2). The correction keeps g and K, and is a scalar u and a vector V:
 *
 *   psi -> psi + u        A_IJ / W^n -> A_IJ / W^n + (L V)_IJ
 *
 * L V is the trace-free Lie derivative of g along V. */
#pragma once

#include "initial_data/kind.h"

/* u comes first, and then the components of V. A change has u, L V and its ww component. */
enum { HW_MOST_UNKNOWNS = 1 + HW_MAX_RANGE, HW_MOST_CHANGES = 2 + HW_COMPONENTS_tensor(4, 0) };

/* The equations hold while the correction leaves this share of psi. Below it they are only kept
 * finite, for the sake of an iteration that is still far from a solution. */
static const double HW_LEAST_PSI_RATIO = 0.01;

/* Each cell keeps what it needs of the data in a block that begins like this. */
typedef struct {
    double stiffness[3]; /* g^aa along each axis, over the largest of them */
    double inverse_psi;
} hw_background;

typedef struct {
    size_t bytes; /* of a cell's block */
    void (*sample)(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                   hw_background *block);
    /* Each is 0 for a solution, and is scaled to begin with the Laplacian of its unknown. */
    void (*residuals)(const hw_background *block, hw_symmetry symmetry, const double x[3],
                      const hw_sample *unknowns, double *residuals);
    void (*change)(const hw_background *block, hw_symmetry symmetry, const double x[3],
                   const hw_sample *unknowns, double *change);
    /* Makes that change to the evolved variables. */
    void (*apply)(hw_symmetry symmetry, const hw_gauge *gauge, const double *change,
                  double *values);
} hw_constraint_equations;

#define DECLARE(name) extern const hw_constraint_equations hw_constraint_equations_##name;
HW_CLASSES(DECLARE)
#undef DECLARE

static inline const hw_constraint_equations *hw_equations_for(hw_symmetry symmetry) {
#define EQUATIONS(name) &hw_constraint_equations_##name,
    static const hw_constraint_equations *const equations[] = {HW_CLASSES(EQUATIONS)};
#undef EQUATIONS
    return equations[hw_class_index(symmetry)];
}
