/* Norms of the constraints, over the cells that are the finest at their place and lie outside the
 * horizons. The volume is that of the grid's own d dimensions. */
#pragma once

#include "base/series.h"
#include "evolve/evolution.h"

/* An empty table for this grid, and a new string that describes its columns. */
hw_series hw_constraints_table(const hw_grid *grid);
char *hw_constraints_header(void);

/* Adds a row. Collective. */
void hw_constraints_measure(const hw_evolution *evolution, hw_series *table);
