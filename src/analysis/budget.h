/* The error budget: what the grid and the settings add to each result's error. */
#pragma once

#include "analysis/findings.h"

/* The analysis must hold all of its results, each with the error of its own method. */
void hw_budget_complete(hw_analysis *analysis);
