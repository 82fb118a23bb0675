/* The product's pointwise equations, as functions that a test can call for any class. */
#pragma once

#include "physics/gauge.h"
#include "physics/variables.h"

enum { BATCH = 8 }; /* the most lanes that a vector has */

typedef struct {
    double z, kappa;
    hw_sample u[HW_MAX_VARIABLES], Theta;
    double drifted[HW_MAX_VARIABLES]; /* given to restore_algebraic_constraints() */
} equations_input;

typedef struct {
    double rate[HW_MAX_VARIABLES], restored[HW_MAX_VARIABLES];
    double hamiltonian, momentum[4];
    double ccz4_rate[HW_MAX_VARIABLES], Theta_rate;
} equations_output;

typedef void equations(int ww_count, const hw_gauge *gauge, double slow_start,
                       const equations_input in[BATCH], equations_output out[BATCH]);

#define DECLARE(name) equations scalar_equations_##name, vector_equations_##name;
HW_CLASSES(DECLARE)
#undef DECLARE

static inline equations *equations_for(hw_symmetry symmetry, bool vector) {
#define BOTH(name) {scalar_equations_##name, vector_equations_##name},
    static equations *const builds[][2] = {HW_CLASSES(BOTH)};
#undef BOTH
    return builds[hw_class_index(symmetry)][vector];
}
