/* One cycle of multigrid, for a simple likeness of the equations: each unknown has its own
 * Laplacian, of second order, which knows only how stiff the metric is along each axis. */
#pragma once

#include "solve/problem.h"

/* Replaces the residuals by a step that roughly removes them. Collective. */
void hw_multigrid_cycle(const hw_problem *problem, double *residuals);
