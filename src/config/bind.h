/* Holds the tree of settings against the table of keys. */
#pragma once

#include "config/tree.h"

/* Fills in the fixed defaults and the given values, and notes the latter in params->sources.
 * Reports every key that is unknown, repeated, missing or has a bad value. */
void hw_bind(hw_reader *reader, const hw_node *root, hw_params *params);
