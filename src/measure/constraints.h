/* Norms of the constraints, over the cells that are the finest at their place and lie outside the
 * horizons. The volume is that of the grid's own d dimensions. */
#pragma once

#include "base/series.h"
#include "evolve/evolution.h"

hw_table hw_constraints_table(const hw_grid *grid);

/* Adds a row. Collective. */
void hw_constraints_measure(const hw_evolution *evolution, hw_series *table);
