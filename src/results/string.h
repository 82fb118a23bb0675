/* A string's member of the summary. */
#pragma once

#include "results/run_record.h"

void hw_summary_add_string(hw_json *summary, const hw_run_record *record,
                           const hw_analysis *analysis);

/* Reads that member into the record, if the summary has one. */
void hw_summary_read_string(const char *summary, hw_run_record *record);
