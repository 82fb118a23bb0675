/* What a run writes, and when. All functions are collective. */
#pragma once

#include "app/state.h"
#include "results/results.h"

/* All that is due at this step. Call it after the measurements, and never for a restored step:
 * its ghost cells are not those that the unbroken run had. */
bool hw_output_step(hw_run *run, hw_error *error);

/* Ends a run with the status in `error`: a checkpoint unless it failed, then the series. Returns
 * whether results can follow. */
bool hw_output_finish(hw_run *run, hw_error *error);

/* Writes and prints them. All but the error count on rank 0 alone. The companion may be NULL. */
void hw_output_results(const hw_evidence *run, const hw_evidence *companion,
                       const hw_stopwatch *watch, hw_error *error);
