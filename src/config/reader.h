/* What the steps of reading share. The steps, in order, are
 *
 *   decode.c    a file's bytes to UTF-8 text
 *   scan.c      text to words, numbers, strings and punctuation
 *   tokens.c    the tokens of a file and of those that it includes
 *   tree.c      tokens to a tree of settings, by libconfig
 *   override.c  --set
 *   bind.c      the tree to hw_params, by the table of keys */
#pragma once

#include "config/report.h"

enum {
    HW_MAX_TEXT_BYTES = 1 << 20, /* of a file and all that it includes */
    HW_MAX_TOKENS = 20000,
    HW_MAX_INCLUDES = 256,
    HW_MAX_INCLUDE_DEPTH = 10,
    HW_MAX_NESTING = 16
};

/* Starts as {.report = ...}. It owns all the strings and nodes made on the way. */
typedef struct {
    hw_report *report;
    void **kept;
    size_t kept_count, kept_capacity;
} hw_reader;

/* Returns the memory, which now lasts as long as the reader. */
__attribute__((returns_nonnull)) void *hw_reader_keep(hw_reader *reader, void *memory);

/* A copy in lower case, as all keys are. */
const char *hw_reader_lower(hw_reader *reader, const char *text);

void hw_reader_destroy(hw_reader *reader);
