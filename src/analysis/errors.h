/* What the grid, the data and the spheres' centre add to each result's error. docs/errors.md states
 * the rules. */
#pragma once

#include "analysis/findings.h"

/* The grid's error in any result, from its difference between the run and the companion. NaN
 * without a companion, or if the difference is NaN, so that fmax() then takes its other argument.
 */
double hw_grid_error(const hw_analysis *analysis, double difference);

/* The same for a result that may converge at only first order, as one does that depends on the
 * gauge. */
double hw_slow_grid_error(const hw_analysis *analysis, double difference);

/* That difference in a member of hw_analysis, which must be NaN where a run does not give it. */
#define HW_DIFFERENCE(analysis, member)                                                            \
    ((analysis)->options.companion ? (analysis)->member - (analysis)->options.companion->member    \
                                   : NAN)

/* The results must be there, each with the error of its own method. */
void hw_errors_of_totals(hw_analysis *analysis);
void hw_errors_of_instability(hw_analysis *analysis);
void hw_errors_of_waveforms(hw_analysis *analysis);

/* Also that of the scattering angle. It takes the balances, so it comes last. */
void hw_errors_of_horizon(hw_analysis *analysis);
