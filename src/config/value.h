/* Checks and stores one number, boolean, choice or string. */
#pragma once

#include "config/keys.h"
#include "config/parse.h"

/* Reports an error under the given path if the setting is no value for the key. */
void hw_value_store(hw_reader *reader, const hw_key *key, const config_setting_t *setting,
                    const char *path, void *target);

/* Stores a number, or the index of a choice, as the key's type. */
void hw_value_store_number(const hw_key *key, double number, void *target);

/* Reports "must be DEMAND; found ...". */
void hw_value_refuse(hw_reader *reader, const config_setting_t *setting, const char *path,
                     const char *demand);
