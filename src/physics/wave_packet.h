/* A linear l = 2 wave on flat space, at a moment of time symmetry. */
#pragma once

#include "physics/initial_data.h"

/* Sets g at the grid position x. To first order, every other variable is that of flat space. */
void hw_wave_packet_values(const hw_wave_packet *wave, hw_symmetry symmetry, const hw_variables *v,
                           const double x[3], double *values);
