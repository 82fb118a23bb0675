/* A Kerr black hole in quasi-isotropic coordinates. */
#pragma once

#include "physics/initial_data.h"

/* Sets W, g, A and G at the grid position x. It needs D = 4, with rotation or with d = 3. */
void hw_kerr_values(const hw_hole *hole, hw_symmetry symmetry, const hw_variables *v,
                    const double x[3], double *values);
