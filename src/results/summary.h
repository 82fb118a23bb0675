/* summary.json. */
#pragma once

#include "analysis/analysis.h"
#include "results/run_record.h"

/* The file's text, as a new string. */
char *hw_summary_json(const hw_analysis *analysis, const hw_run_record *record);
