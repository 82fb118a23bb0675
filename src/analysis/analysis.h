/* The whole analysis of a run's waves. */
#pragma once

#include "analysis/findings.h"

/* The waves, and any companion, must outlive the result. */
hw_analysis *hw_analysis_create(const hw_waves *waves, hw_analysis_options options);
void hw_analysis_destroy(hw_analysis *analysis);
