/* Parameters as text, once the planner has filled them in. These do not need params->sources. */
#pragma once

#include "base/error.h"
#include "config/params.h"

/* A new string: a parameter file with every value that has an effect. It reads back to the same
 * bits. */
char *hw_params_text(const hw_params *params);

/* A new string: the same values as one JSON object, by keys such as "grid.order". */
char *hw_params_json(const hw_params *params);

/* Fails with HW_BAD_INPUT, naming each key with both its values, if the two differ in something
 * that has an effect and that a restart may not change. */
bool hw_params_may_continue(const hw_params *stored, const hw_params *wanted, hw_error *error);
