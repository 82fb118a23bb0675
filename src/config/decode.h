/* From a file, however it was saved, to text. */
#pragma once

#include "config/reader.h"

/* Adds a file's bytes, stopping soon after HW_MAX_TEXT_BYTES. Returns 0 or an errno. */
int hw_load_file(const char *path, hw_text *bytes);

/* Adds the bytes up to their first fault, and returns that, or NULL. UTF-16 and UTF-32 become
 * UTF-8. Other bytes stay as they are, since one file may hold both UTF-8 and Latin-1. */
const char *hw_decode(hw_text *text, const char *bytes, size_t size);
