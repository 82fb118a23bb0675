/* What the steps of reading share. libconfig parses the text and holds the settings. The steps
 * before it mend what it would refuse or misread, and those after it give the settings a meaning.
 *
 *   decode.c    a file's bytes to UTF-8
 *   scan.c      finds the words and strings, and checks their spelling
 *   include.c   @include
 *   parse.c     has libconfig parse them, and explains its errors
 *   override.c  --set
 *   bind.c      libconfig's settings to hw_params, by the table of keys */
#pragma once

#include "base/memory.h"
#include "config/report.h"

enum {
    HW_MAX_TEXT_BYTES = 1 << 20, /* of a file and all that it includes */
    HW_MAX_TOKENS = 20000,
    HW_MAX_INCLUDES = 256,
    HW_MAX_INCLUDE_DEPTH = 10,
    HW_MAX_NESTING = 16
};

/* Starts as {.report = ...}. It owns all the strings and tokens made on the way. */
typedef struct {
    hw_report *report;
    void **kept;
    size_t kept_count, kept_capacity;
} hw_reader;

/* Returns the memory, which now lasts as long as the reader. */
__attribute__((returns_nonnull)) void *hw_reader_keep(hw_reader *reader, void *memory);

/* A string, formatted as by printf(), that lasts as long as the reader. */
#define HW_STRING(reader, ...) ((char *)hw_reader_keep(reader, hw_format(__VA_ARGS__)))

/* A copy in lower case, as all keys are. */
const char *hw_reader_lower(hw_reader *reader, const char *text);

void hw_reader_destroy(hw_reader *reader);
