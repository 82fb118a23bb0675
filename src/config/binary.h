/* The group `binary` is only a way to write black_holes. Private to this folder. */
#pragma once

#include "config/report.h"

bool hw_binary_is_given(const hw_params *params);

/* Fills in the two holes, which then count as given where binary.separation was. */
void hw_expand_binary(hw_params *params, hw_report *report);
