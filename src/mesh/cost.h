/* What a run will take on a number of cores, from the real decomposition but without running. */
#pragma once

#include "mesh/layout.h"

/* Ranks fill the nodes in their order. */
typedef struct {
    int ranks, ranks_per_node;
    double latency;   /* of a message between nodes, in seconds */
    double bandwidth; /* of a node's link, in bytes a second each way */
    double speed;     /* of one core alone, in point-steps a second */
    int threads;      /* of each rank, with a core each */
} hw_cluster;

/* What else is done in a mean step of level 0. Work is counted in point-steps. */
typedef struct {
    double serial;      /* by one thread, or alike by one of each rank */
    double on_surfaces; /* by the ranks whose patches a surface crosses */
    double reductions, reduced_bytes;
} hw_chores;

typedef enum {
    HW_USEFUL, /* what one core would take, over the number of cores */
    HW_UNEVEN, /* the slowest rank's further work on its cells, edges and mirrors */
    HW_COPYING,
    HW_LATENCY,
    HW_BANDWIDTH,
    HW_THREADS, /* waiting for each other, and reading what those with another cache wrote */
    HW_CHORES,  /* beyond their useful part */
    HW_TIME_USES
} hw_time_use;

/* The seconds in one step of level 0. */
typedef struct {
    double seconds[HW_TIME_USES];
} hw_step_time;

double hw_step_seconds(const hw_step_time *time);

static inline double hw_efficiency(const hw_step_time *time) {
    return time->seconds[HW_USEFUL] / hw_step_seconds(time);
}

/* Each figure is that of the rank for which it is largest. */
typedef struct {
    double imbalance; /* its work, with the copying, over the mean, less 1 */
    int messages;     /* to other patches in one stage */
    double halo;      /* the cells that it receives in those, over the cells of a mean patch */
    hw_step_time time;
} hw_level_cost;

typedef struct {
    double most_bytes;              /* the fields of the fullest rank */
    double imbalance;               /* of a whole step, if each level waits for its slowest rank */
    double messages, message_bytes; /* that the busiest rank receives in a step of level 0 */
    hw_step_time time;
    hw_level_cost levels[HW_MAX_LEVELS];
} hw_cost;

hw_cost hw_cost_of(const hw_layout *layout, const hw_cluster *cluster, const hw_chores *chores);
