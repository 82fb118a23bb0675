/* The three forms that the results take. */
#pragma once

#include "analysis/findings.h"
#include "results/run_record.h"

/* The text of summary.json, as a new string. */
char *hw_summary_json(const hw_analysis *analysis, const hw_run_record *record);

/* Writes each table that the analysis gives, and removes any older copy of those that it lacks. */
bool hw_results_write_tables(const hw_analysis *analysis, const char *directory, hw_error *error);

/* The same for modes.h5, mp_psi4.h5, mp_strain.h5 and infinity.h5. */
bool hw_results_write_modes(const hw_analysis *analysis, const char *directory, bool is_companion,
                            hw_error *error);

/* The short table for the screen, as a new string of whole lines. */
char *hw_results_screen(const hw_analysis *analysis, const hw_run_record *record);
