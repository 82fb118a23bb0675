/* What must hold for any input at all. The seeded test and libFuzzer both use it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* A file that gives every key a value that is not its default. */
extern const char every_key_text[];

typedef struct {
    bool accepted;
    const char *fault; /* the property that was broken, or NULL */
} round_trip_result;

/* Reads the bytes as a parameter file; those after a byte 0x01 are a --set option. A refusal must
 * come with a message, and what is accepted must be written so that it reads back the same.
 * Input that could include a file outside the working directory is passed over. */
round_trip_result round_trip(const char *bytes, size_t size);
