/* What mpirun or srun has told this process through the environment. */
#pragma once

#include "base/error.h"

/* Whether this is the first of the processes that were started together, or the only one. */
bool hw_launch_is_first(void);

/* Fails if the launcher started several processes, but MPI counts `ranks` = 1. Each of them would
 * then do the whole run, in the same directory. */
bool hw_launch_agrees(int ranks, hw_error *error);

/* The threads that each rank is to have: those `asked` for, if that is not 0, or else those of
 * OMP_NUM_THREADS. Without either, the cores that it need not share with another rank. Collective.
 */
int hw_launch_threads(int asked);

/* The same for a command that does without MPI. */
int hw_launch_threads_alone(int asked);

/* Call before MPI_Init(). Open MPI takes a fifth of a second to load the drivers of networks that
 * most machines lack. If this one has none, and the user has chosen nothing, they are left out.
 * A process that no launcher started also goes without the helper process, which takes as long. */
void hw_launch_prepare(void);
