/* Finds where an evolution first fails. */
#pragma once

#include "evolve/evolution.h"

/* Notes this rank's first value that is not finite, unless it has noted one before. */
void hw_breakdown_watch(hw_evolution *evolution, const hw_patch *patch, double time);

/* True if no rank has noted one. Otherwise every rank gets the earliest. Collective. */
bool hw_breakdown_agree(const hw_evolution *evolution, hw_error *error);
