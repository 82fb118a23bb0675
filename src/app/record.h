/* What the summary says of a run itself, from its parameters and its tables. */
#pragma once

#include "app/state.h"
#include "results/run_record.h"

/* Of a run in progress, which has ended with this status. */
hw_run_record hw_record_of(const hw_run *run, hw_status status);

/* Fills in what a summary does not store. The record must have its horizon already. */
void hw_record_complete(hw_run_record *record, const hw_params *params, const hw_series *punctures,
                        const hw_waves *waves);
