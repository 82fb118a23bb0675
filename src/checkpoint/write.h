/* Writing checkpoints. */
#pragma once

#include "checkpoint/checkpoint.h"

/* Writes the checkpoint of the evolution's step, and reads it back before it gets its name.
 * Collective. */
bool hw_checkpoint_write(const char *directory, const hw_checkpoint *checkpoint, hw_error *error);

/* Writes a tiny file in the way and the place of a checkpoint, reads it back and removes it, so
 * that a run learns at its start if it could not be saved. Collective. */
bool hw_checkpoint_try_writing(const char *directory, hw_error *error);
