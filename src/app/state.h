/* A run in progress, or its companion. */
#pragma once

#include "app/stop.h"
#include "checkpoint/checkpoint.h"
#include "plan/setup.h"

typedef struct hw_run {
    const struct hw_run *leader; /* the run whose companion this is, or NULL */
    hw_params *params;
    hw_provenance provenance; /* on rank 0 */
    hw_setup setup;
    hw_series record; /* the boxes of grid.replay; without rows if there are none */
    hw_evolution *evolution;
    hw_measurements *measurements;
    hw_deadline deadline;
    bool is_whole; /* whether it has failed between two steps, so that it can be saved */

    double fitting_bytes;      /* the largest solution for which there is known to be room */
    double earlier_seconds;    /* of earlier legs, less what this one spent on the other run */
    long long last_checkpoint; /* the step of the newest good one, or -1 */
    double next_save;          /* when rank 0 next writes the series, in hw_seconds() */
    double next_index;         /* and the earliest that it indexes the snapshots */
} hw_run;

static inline double hw_wall_seconds(const hw_run *run) {
    return run->earlier_seconds + hw_stop_seconds_used();
}
