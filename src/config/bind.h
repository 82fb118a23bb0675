/* Holds libconfig's settings against the table of keys. */
#pragma once

#include "config/parse.h"

/* Fills in the fixed defaults and the given values, and notes the latter in params->sources.
 * Reports every key that is unknown, missing or has a bad value. */
void hw_bind(hw_reader *reader, const config_setting_t *settings, hw_params *params);
