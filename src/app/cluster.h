/* What `check --ranks` assumes about the cluster and about the run. */
#pragma once

#include "app/options.h"
#include "mesh/cost.h"
#include "plan/setup.h"

/* What the options do not give is typical of a cluster, for a grid of d dimensions. */
hw_cluster hw_cluster_from(const hw_options *options, int d);

/* The same cores on the same nodes, as the ranks and threads that the model finds fastest. `time`
 * is that of `cluster`, and becomes theirs. */
hw_cluster hw_cluster_at_its_best(const hw_cluster *cluster, const hw_layout *layout,
                                  const hw_chores *chores, hw_step_time *time);

hw_chores hw_chores_of(const hw_params *params, const hw_setup *setup);
