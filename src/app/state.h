/* A run in progress. */
#pragma once

#include "app/stop.h"
#include "checkpoint/checkpoint.h"
#include "plan/setup.h"

typedef struct {
    hw_params *params;
    hw_provenance provenance; /* on rank 0 */
    hw_setup setup;
    hw_series record; /* the boxes of grid.replay; without rows if there are none */
    hw_evolution *evolution;
    hw_measurements *measurements;
    hw_deadline deadline;
    bool is_whole; /* whether it has failed between two steps, so that it can be saved */

    double fitting_bytes;      /* the largest solution for which there is known to be room */
    double earlier_seconds;    /* the wall time of the legs before this one */
    long long last_checkpoint; /* the step of the newest good one, or -1 */
    double next_save;          /* when rank 0 next writes the series, in hw_seconds() */
    double next_index;         /* and the earliest that it indexes the snapshots */
} hw_run;
