/* Corrects the initial data on a run's mesh, so that they satisfy the constraints. */
#pragma once

#include "evolve/evolution.h"
#include "solve/charges.h"

typedef struct {
    hw_charges charges; /* of the corrected data */
    double residual;    /* the most that the iteration's last step would have changed an unknown */
    int iterations;
} hw_solution;

/* Roughly what the solver needs beside the run's own fields, on all ranks. */
double hw_solver_bytes(const hw_layout *layout, hw_symmetry symmetry);

/* `evolution` holds the data as they were given. If there is no solution, that is bad input, and
 * nothing is changed. Collective. */
bool hw_solve_constraints(hw_evolution *evolution, const hw_initial_data *data,
                          hw_solution *solution, hw_error *error);
