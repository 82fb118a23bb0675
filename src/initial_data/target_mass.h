/* Finds the bare masses that give the punctures the ADM masses that were asked for. */
#pragma once

#include "initial_data/kind.h"

/* Prepares the data for one set of bare masses after another. A hole that reaches its target_mass
 * keeps its mu, and loses the target. */
void hw_meet_target_masses(const hw_data_kind *kind, hw_initial_data *data, int D);

/* Gives the properties a fault if a hole still has its target. */
void hw_check_target_masses(const hw_initial_data *data, hw_data_properties *properties);
