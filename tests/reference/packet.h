/* The wave packets of the initial data at all times, in linear theory. D is at most 10. */
#pragma once

#include "initial_data/data.h"
#include "reference/jet.h"

/* The transverse, trace-free perturbation h_IJ at the grid position x. */
void reference_packet_perturbation(const hw_wave_packet *wave, hw_symmetry symmetry, double t,
                                   const double x[3], jet_matrix *h);

/* Exact at any radius, and to first order the same in every gauge. */
hw_omega reference_packet_omega(const hw_wave_packet *wave, hw_symmetry symmetry, double t,
                                const double x[3]);

/* The packet's energy, with G = 1. All of it is radiated after t = 0. */
double reference_packet_energy(const hw_wave_packet *wave, hw_symmetry symmetry);
