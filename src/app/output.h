/* What a run writes, and when. Both functions are collective. */
#pragma once

#include "app/state.h"

/* All that is due at this step. Call it after the measurements, and never for a restored step:
 * its ghost cells are not those that the unbroken run had. */
bool hw_output_step(hw_run *run, hw_error *error);

/* Ends a run with the status in `error`: a checkpoint unless it failed, then the results. */
void hw_output_finish(hw_run *run, hw_error *error);
