/* The table of keys, for people. */
#pragma once

#include <stdbool.h>

/* A new string with every key's type, range, default and meaning: plain text for a terminal, or
 * the Markdown table that ends docs/parameters.md. */
char *hw_params_describe(bool markdown);
