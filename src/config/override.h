/* The option --set KEY=VALUE. */
#pragma once

#include "config/tree.h"

/* Puts the value into the tree, in place of whatever the key held. A key is a path such as
 * grid.order, black_holes[0].mu or black_holes.[0].mu. */
void hw_override(hw_reader *reader, hw_node *root, const char *assignment);
