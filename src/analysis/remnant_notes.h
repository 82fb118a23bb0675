/* The notes on the horizon around all holes: whether its mass and spin are those of the run's end,
 * and whether they agree with the laws of conservation. */
#pragma once

#include "analysis/findings.h"

/* That the horizon was missed, was lost, or was last sought long before the end. */
void hw_note_horizon(hw_analysis *analysis);

/* That its energy or angular momentum is not what the waves have left. For a finished analysis. */
void hw_note_balance(hw_analysis *analysis);
