/* All that a run needs to go on, in one file that any number of ranks can read. The format is
 * described in docs/restarts.md, and every later release must read it. */
#pragma once

#include "measure/measurements.h"

enum { HW_CHECKPOINT_VERSION = 1 };

/* What a run was asked to be, as hw_params_text() and hw_params_given_keys() put it. */
typedef struct {
    char *parameters, *given_keys;
} hw_origin;

void hw_origin_destroy(hw_origin *origin);

/* What is saved and restored. The origin counts on rank 0 only. */
typedef struct {
    hw_evolution *evolution;
    hw_measurements *measurements;
    hw_origin origin;
    double wall_seconds; /* of the whole run so far */
} hw_checkpoint;

/* Writes the checkpoint of the evolution's step, and reads it back before it gets its name.
 * Collective. */
bool hw_checkpoint_write(const char *directory, const hw_checkpoint *checkpoint, hw_error *error);

/* A refused checkpoint is sound, but not one that this release can continue. */
typedef enum { HW_CHECKPOINT_GOOD, HW_CHECKPOINT_DAMAGED, HW_CHECKPOINT_REFUSED } hw_verdict;

/* For one rank. Destroy the origin in any case. */
hw_verdict hw_checkpoint_read_origin(const char *path, hw_origin *origin, hw_error *error);

/* Restores all but the origin. After a failure the state is of no use until another checkpoint
 * has been read. A table that the file lacks starts empty, and is named in `lacking`, a new string.
 * Collective. */
hw_verdict hw_checkpoint_read(const char *path, hw_checkpoint *checkpoint, char **lacking,
                              hw_error *error);
