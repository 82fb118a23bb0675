/* The outer boundary. In the outermost cells of level 0, every variable is taken to be its value
 * at infinity, a static field and an outgoing wave,
 *
 *   u = u_inf + c / r^(D-3) + f(t - r/v) / r^((D-2)/2),
 *
 * which gives d_t u from d_r u. Far from the axis of a period, nothing depends on x. Then r is the
 * distance from that axis, and D is one less. */
#pragma once

#include "evolve/kernels.h"
#include "initial_data/data.h"

typedef struct {
    int dimensions;   /* the D of that formula */
    double centre[3]; /* of mass, from which r is measured */
    double unit; /* of the static fields' r: a power of 2 that keeps c within a float's range */
    /* The values at infinity are as they are stored. */
    double at_infinity[HW_MAX_VARIABLES], static_field[HW_MAX_VARIABLES], speed[HW_MAX_VARIABLES];
} hw_boundary;

hw_boundary hw_boundary_for(const hw_scheme *scheme, const hw_variables *variables,
                            const hw_initial_data *data, double adm_mu);

/* As hw_kernels.stage, for boundary cells. */
void HW_PER_PRECISION(hw_boundary_stage, (const hw_grid *grid, const hw_boundary *boundary,
                                          const hw_task *task, int stage, double dt));
#define hw_boundary_stage(...) HW_AS_FIRST(hw_boundary_stage, __VA_ARGS__)
