/* Strings that grow, characters, and values as a parameter file spells them. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Starts as {0}. */
typedef struct {
    char *bytes;
    size_t size, capacity;
} hw_text;

HW_PRINTF(2) void hw_text_add(hw_text *text, const char *format, ...);
void hw_text_add_bytes(hw_text *text, const char *bytes, size_t size);

/* Adds a Unicode character, as UTF-8. */
void hw_text_add_character(hw_text *text, uint32_t code);

/* Adds the string with \xNN for each control character and each byte that is not UTF-8. */
void hw_text_add_printable(hw_text *text, const char *string);

/* Adds the string in quotes, so that it reads back to the same bytes. */
void hw_text_add_quoted(hw_text *text, const char *string);

/* Adds a JSON string. A byte that is not UTF-8 becomes the character of that number. */
void hw_text_add_json(hw_text *text, const char *string);

/* Adds the shortest decimal number that reads back to the same bits. */
void hw_text_add_real(hw_text *text, double value);

/* Hands over the string, which is never NULL, and leaves the text empty. */
__attribute__((returns_nonnull)) char *hw_text_finish(hw_text *text);

typedef struct {
    uint32_t code;
    int size;    /* in bytes */
    bool legacy; /* the byte is not UTF-8, and was read as Windows-1252, which includes Latin-1 */
} hw_character;

/* The first character of a string. */
hw_character hw_character_at(const char *string);
