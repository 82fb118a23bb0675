/* The equations at the cells that a walker has reached, once those are differentiated. They are
 * most of the work of compiling, and are the same at every order. */
#pragma once

#include "evolve/walker.h"

typedef struct {
    int stage;
    hw_number slow_start, z4_damping, weighted_dt;
} stage_context;

/* CCZ4's further variable, which follows those of BSSN in every state. */
typedef struct {
    field u;
    real damping;
} theta;

/* Each stores the result of a stage. */
#define apply_bssn VARIANT(hw_apply_bssn)
#define apply_ccz4 VARIANT(hw_apply_ccz4)
void apply_bssn(const walker *w, const stage_context *s, bssn_fields *restrict u,
                const bssn_values *restrict damping);
void apply_ccz4(const walker *w, const stage_context *s, bssn_fields *restrict u,
                const bssn_values *restrict damping, theta *restrict Theta);

/* Into state 1. Only for doubles. */
#define store_constraints VARIANT(hw_store_constraints)
void store_constraints(const walker *w, bssn_fields *restrict u);
