/* The results of a run: summary.json, the tables beside it, and the short table for the screen. */
#pragma once

#include "results/run_record.h"
#include "waves/waves.h"

/* All that the results of a run come from, and where they go. */
typedef struct {
    hw_waves *waves;
    hw_run_record record;
    const char *directory;
} hw_evidence;

/* Analyses the waves and writes every result file but waves.h5, for the run and for its companion,
 * which may be NULL. Call it after hw_waves_write(), since it writes energy.dat with the record's
 * cutoff. Returns the run's table for the screen as a new string, or NULL. */
char *hw_results_write(const hw_evidence *run, const hw_evidence *companion, hw_error *error);
