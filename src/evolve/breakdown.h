/* Finds where an evolution first fails. */
#pragma once

#include "base/error.h"
#include "mesh/mesh.h"
#include "physics/variables.h"

/* Where a value first ceased to be finite. */
typedef struct {
    bool happened;
    double time;
    int level, cell[3], variable;
} hw_breakdown;

/* Notes this rank's first value that is not finite, unless it has noted one before. */
void hw_breakdown_watch(hw_breakdown *breakdown, const hw_mesh *mesh, int level, double time);

/* True if no rank has noted one. Otherwise every rank gets the earliest. Collective. */
bool hw_breakdown_agree(const hw_breakdown *breakdown, const hw_grid *grid, hw_symmetry symmetry,
                        hw_error *error);
