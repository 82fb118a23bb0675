/* All the tokens of a parameter file, with each @include replaced by those of its file, or all
 * those of a --set option. */
#pragma once

#include "config/scan.h"

/* Starts as {0}. The last token is HW_TOKEN_END or HW_TOKEN_BROKEN. Release items with free(). */
typedef struct {
    hw_token *items;
    int count, capacity;
} hw_tokens;

/* Both return false after an error. */
bool hw_tokens_of_file(hw_reader *reader, const char *name, const char *bytes, size_t size,
                       hw_tokens *tokens);

/* The tokens of "key = value". */
bool hw_tokens_of_option(hw_reader *reader, const char *place, const char *key, const char *value,
                         hw_tokens *tokens);
