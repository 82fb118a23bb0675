/* The boxes of a run: the first ones, and each change of them. All functions are collective. */
#pragma once

#include "app/state.h"

/* Reads the file of grid.replay, if there is one, on rank 0 for all. Unless it is `needed`, the
 * record only gets its columns. */
bool hw_read_record(const hw_params *params, bool needed, hw_series *record, hw_error *error);

/* The run that a restored record came from may have gone on since. If the file is still there and
 * begins with that record, it takes the record's place. */
void hw_extend_record(hw_run *run);

/* Gives a companion the record that its run replays, if there is one. */
void hw_share_record(hw_run *companion);

/* Sets up the initial data on the boxes that they ask for. Fails if those do not fit into the
 * memory. There is an evolution even then. */
bool hw_start_evolution(hw_run *run, hw_error *error);

/* Before a step of level 0. It fails, and changes nothing, if the memory would run short. */
bool hw_regrid_before_step(hw_run *run, hw_error *error);
