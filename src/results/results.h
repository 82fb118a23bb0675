/* The results of a run: summary.json, the tables beside it, and the short table for the screen. */
#pragma once

#include "results/run_record.h"
#include "waves/waves.h"

/* Analyses the waves and writes every result file but waves.h5. Call it after hw_waves_write(),
 * since it writes energy.dat with the record's cutoff. Returns the table for
 * the screen as a new string, or NULL. */
char *hw_results_write(const hw_waves *waves, const hw_run_record *record, const char *directory,
                       hw_error *error);
