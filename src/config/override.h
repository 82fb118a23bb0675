/* The option --set KEY=VALUE. A key is a path such as grid.order, black_holes[0].mu or
 * black_holes.[0].mu. */
#pragma once

#include "config/parse.h"

/* Returns a copy of the settings, with the value in place of whatever the key held. The copy lives
 * in `config`, a fresh one. After an error it returns the settings as they are. */
const config_setting_t *hw_override(hw_reader *reader, const config_setting_t *settings,
                                    const char *assignment, config_t *config);
