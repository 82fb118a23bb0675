/* All that a run needs to go on, in one file that any number of ranks can read. The format is
 * described in docs/restarts.md, and every later release must read it. */
#pragma once

#include "measure/measurements.h"

enum { HW_CHECKPOINT_VERSION = 1 };

/* What a run was asked to be, as hw_params_text() and hw_params_given_keys() put it. */
typedef struct {
    char *parameters, *given_keys;
} hw_provenance;

void hw_provenance_destroy(hw_provenance *provenance);

/* What is saved and restored. The provenance counts on rank 0 only. */
typedef struct {
    hw_evolution *evolution;
    hw_measurements *measurements;
    hw_provenance provenance;
    double wall_seconds; /* of the whole run so far */
} hw_checkpoint;

typedef struct {
    const char *name;
    hw_series *series;
    bool on_all_ranks;    /* or on rank 0 alone */
    bool may_start_empty; /* if a checkpoint is older than this series */
} hw_saved_series;

typedef struct {
    int count;
    hw_saved_series list[HW_TABLES + 4];
} hw_all_series;

hw_all_series hw_checkpoint_series(const hw_checkpoint *checkpoint);

/* A new string, with a line for each variable. */
char *hw_checkpoint_variables(const hw_evolution *evolution);

/* Room for a patch's cells as they are stored. It is that of a stage, which is free between steps.
 */
hw_view hw_checkpoint_room(const hw_patch *patch, int variables);
