/* From the BSSN variables back to ADM's, by (2.4). */
#pragma once

#include "physics/variables.h"

/* gamma_IJ = g_IJ / W^2 and K_IJ = (A_IJ + g_IJ K / n) / W^2, with their derivatives, from a
 * sample of every evolved variable at the grid position x. */
void hw_adm_from_bssn(hw_symmetry symmetry, const hw_variables *v, const double x[3],
                      const hw_sample *u, hw_adm_point *adm);
