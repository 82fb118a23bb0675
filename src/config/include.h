/* Gathers the tokens of a file and of those that it includes. libconfig's own @include starts at
 * the working directory, needs a line to itself, and would read the file unmended. */
#pragma once

#include "config/scan.h"

/* Both give a '{' that stands for the start, and then tokens up to HW_TOKEN_END or HW_TOKEN_BROKEN.
 * An option's are those of "key = value". */
hw_token *hw_tokens_of_file(hw_reader *reader, const char *name, const char *bytes, size_t size);
hw_token *hw_tokens_of_option(hw_reader *reader, const char *place, const char *key,
                              const char *value);
