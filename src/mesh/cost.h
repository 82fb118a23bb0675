/* What a run will take on a number of ranks, from the real decomposition but without running. */
#pragma once

#include "mesh/grid.h"

/* Each figure is that of the rank for which it is largest. */
typedef struct {
    double imbalance; /* its work over the mean, less 1 */
    int messages;     /* to other patches in one stage */
    double halo;      /* the cells that it receives in those, over the cells that it holds */
} hw_level_cost;

typedef struct {
    double most_bytes;              /* the fields of the fullest rank */
    double imbalance;               /* of a whole step, if each level waits for its slowest rank */
    double messages, message_bytes; /* that the busiest rank receives in a step of level 0 */
    hw_level_cost levels[HW_MAX_LEVELS];
} hw_cost;

hw_cost hw_cost_of(const hw_grid *grid, int ranks);
