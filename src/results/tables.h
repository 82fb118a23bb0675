/* The text tables of an analysis. */
#pragma once

#include "analysis/analysis.h"
#include "base/error.h"

/* Writes each table that the analysis gives, and removes any older copy of those that it lacks. */
bool hw_results_write_tables(const hw_analysis *analysis, const char *directory, hw_error *error);
