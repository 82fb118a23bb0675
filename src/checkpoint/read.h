/* Reading checkpoints, and judging them. */
#pragma once

#include "checkpoint/checkpoint.h"

/* Where the ranks differ, the verdict that comes last here holds for all. */
typedef enum {
    HW_CHECKPOINT_GOOD,
    HW_CHECKPOINT_DAMAGED,   /* its bytes were read, and they are wrong */
    HW_CHECKPOINT_REFUSED,   /* it is sound, but this release cannot continue it */
    HW_CHECKPOINT_UNREADABLE /* the system did not let us read it, so it may well be good */
} hw_verdict;

/* For one rank. Destroy the provenance in any case. */
hw_verdict hw_checkpoint_read_provenance(const char *path, hw_provenance *provenance,
                                         hw_error *error);

/* Restores all but the provenance. After a failure the state is of no use until another checkpoint
 * has been read. A table that the file lacks starts empty, and is named in `lacking`, a new string.
 * Collective. */
hw_verdict hw_checkpoint_read(const char *path, hw_checkpoint *checkpoint, char **lacking,
                              hw_error *error);

/* Reads all of a file and checks it, but changes nothing. Collective. */
bool hw_checkpoint_verify(const char *path, const hw_checkpoint *checkpoint, hw_error *error);
