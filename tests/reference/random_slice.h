/* Smooth, strongly curved random data with a class's symmetry, in all D-1 dimensions. They have
 * det g = 1 and trace A = 0, but solve no constraint, and G is not g^JK Gamma^I_JK. */
#pragma once

#include "hyperweyl/weyl.h"
#include "reference/einstein.h"

#include <stdint.h>

enum { NO_MIRROR = -1 };

/* The data that belong to a seed, at the grid position x. They are also symmetric under the
 * reflection of the grid axis `mirror`. */
void random_slice(hw_symmetry symmetry, uint64_t seed, int mirror, const double x[3],
                  bssn_slice *u);
