/* The solver's unknowns on the run's own levels, and on coarser ones that reach further out.
 * A vector of unknowns is a plain array of this rank's cells. The mesh serves to give those their
 * neighbours: its state 0 takes one vector at a time. */
#pragma once

#include "mesh/mesh.h"
#include "solve/equations.h"

/* Each added level reaches beyond its child by this many ghost widths. They shrink to twice as many
 * from the centre, which is few enough for a smoother, and still follows a field's fall. */
enum { HW_ADDED_GHOST_WIDTHS = 3 };

typedef struct {
    hw_symmetry symmetry;
    const hw_constraint_equations *equations;
    hw_mesh *mesh;
    int added;                    /* how many levels come before the run's level 0 */
    int unknowns;                 /* in each cell */
    size_t *first[HW_MAX_LEVELS]; /* the number of each patch's first cell, and then of the next
                                     level's */
    size_t length;                /* of a vector */
    char *backgrounds;
} hw_problem;

/* The added levels reach to `far`, if there may be so many. Collective. */
hw_problem hw_problem_create(const hw_layout *run, hw_symmetry symmetry,
                             const hw_initial_data *data, double far);
void hw_problem_destroy(hw_problem *problem);

/* A cell's place among this rank's. Those of a row follow each other. */
static inline size_t hw_cell_number(const hw_problem *p, const hw_patch *patch, const int cell[3]) {
    const hw_box box = patch->box;
    const size_t row =
        (size_t)(cell[2] - box.lo[2]) * (size_t)hw_box_size(box, 1) + (size_t)(cell[1] - box.lo[1]);
    return p->first[patch->level][patch - p->mesh->levels[patch->level].patches] +
           row * (size_t)hw_box_size(box, 0) + (size_t)(cell[0] - box.lo[0]);
}

static inline hw_background *hw_background_of(const hw_problem *p, size_t cell) {
    return (hw_background *)(p->backgrounds + cell * p->equations->bytes);
}

/* All of the following are collective. */

/* Puts a vector into state 0, where each level overwrites its parent. That is by interpolation, or
 * by a rule that gets the problem as its context. */
void hw_problem_load(const hw_problem *problem, const double *vector, hw_restriction *rule);

/* Takes one level's part of a vector from state 0. */
void hw_problem_unload(const hw_problem *problem, int level, double *vector);

/* Fills the edges of a level's first `states` states from the parent's state 0. */
void hw_problem_fill_edges(const hw_problem *problem, int level, int states);

void hw_problem_residuals(const hw_problem *problem, const double *unknowns, double *residuals);

/* After that, overwrites the states with each cell's change (solve/equations.h): one state after
 * another holds as many of its numbers as there are unknowns. */
void hw_problem_store_changes(const hw_problem *problem);
