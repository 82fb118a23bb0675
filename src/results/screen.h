/* The short table of results for the screen. */
#pragma once

#include "analysis/analysis.h"
#include "results/run_record.h"

/* A new string of whole lines. */
char *hw_results_screen(const hw_analysis *analysis, const hw_run_record *record);
