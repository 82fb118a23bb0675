/* Has libconfig parse a file or an option. */
#pragma once

#include "config/scan.h"

#include <libconfig.h>

/* Fills a fresh config, and returns the group of all its settings, or NULL after an error.
 * Names are in lower case, all numbers are reals, and all lists are CONFIG_TYPE_LIST. A bare word
 * is a string, and so is a misspelt number. */
config_setting_t *hw_parse(hw_reader *reader, hw_token *tokens, config_t *config);

/* A setting's value as it was typed. A group or a list gives its opening bracket. */
static inline const hw_token *hw_token_of(const config_setting_t *setting) {
    return config_setting_get_hook(setting);
}

/* Where a setting starts: at its name, if it has one. */
static inline const char *hw_place_of(const config_setting_t *setting) {
    const hw_token *value = hw_token_of(setting);
    return value->bracket && value[-1].kind == '=' ? value[-2].place : value->place;
}
