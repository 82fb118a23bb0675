/* Short ways to read a text and to say what should come of it. */
#pragma once

#include "config/read.h"

/* The least that a file needs, on one line. */
#define LEAST_TEXT "spacetime = { dimensions = 6; }; black_holes = ( { mu = 1.0; } );\n"

/* A list of --set options that ends with NULL. */
#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    hw_params params;
    int errors, warnings;
    char *messages;
} reading;

/* Each result lasts until the next call. The text's name is run.cfg, and sets may be NULL. */
const reading *reading_of_bytes(const char *bytes, size_t size, const char *const *sets);
const reading *reading_of(const char *text, const char *const *sets);
const reading *reading_of_file(const char *path);

/* Asserts that there was no message at all. */
const hw_params *assert_accepted(const reading *result);

/* Asserts that there was just one message, an error that contains these words. */
void assert_refused(const reading *result, const char *words);

/* Asserts that there was just one message, a warning that contains these words. */
const hw_params *assert_warned(const reading *result, const char *words);

void assert_contains(const char *text, const char *words);
