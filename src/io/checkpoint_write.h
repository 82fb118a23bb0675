/* Writing checkpoints. */
#pragma once

#include "io/checkpoint.h"

/* Writes the checkpoint of the evolution's step, and reads it back before it gets its name.
 * Collective. */
bool hw_checkpoint_write(const char *directory, const hw_checkpoint *checkpoint, hw_error *error);
