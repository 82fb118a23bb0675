#include "base/text.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Lengthens the text and ends it with a NUL. Returns the new part, for the caller to fill. */
static char *extend(hw_text *text, size_t size) {
    if (text->size + size >= text->capacity) {
        text->capacity = 2 * (text->size + size) + 1;
        text->bytes = hw_resize(text->bytes, text->capacity, 1);
    }
    text->size += size;
    text->bytes[text->size] = '\0';
    return text->bytes + text->size - size;
}

void hw_text_add(hw_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    va_start(arguments, format);
    vsnprintf(extend(text, size), size + 1, format, arguments);
    va_end(arguments);
}

void hw_text_add_bytes(hw_text *text, const char *bytes, size_t size) {
    memcpy(extend(text, size), bytes, size);
}

void hw_text_add_character(hw_text *text, uint32_t code) {
    static const unsigned lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    const int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char *bytes = extend(text, (size_t)trailing + 1);
    for (int i = trailing; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[trailing] | code);
}

static void add_escaped(hw_text *text, const char *string, const char *specials) {
    while (*string) {
        const hw_character c = hw_character_at(string);
        if (strchr(specials, *string))
            hw_text_add(text, "\\");
        if (c.legacy || c.code < 0x20 || (c.code >= 0x7F && c.code < 0xA0))
            for (int i = 0; i < c.size; i++)
                hw_text_add(text, "\\x%02X", (unsigned char)string[i]);
        else
            hw_text_add_bytes(text, string, (size_t)c.size);
        string += c.size;
    }
}

void hw_text_add_printable(hw_text *text, const char *string) {
    add_escaped(text, string, "");
}

void hw_text_add_quoted(hw_text *text, const char *string) {
    hw_text_add(text, "\"");
    add_escaped(text, string, "\"\\");
    hw_text_add(text, "\"");
}

void hw_text_add_json(hw_text *text, const char *string) {
    hw_text_add(text, "\"");
    for (hw_character c; (c = hw_character_at(string)).code; string += c.size)
        if (c.legacy || c.code < ' ')
            hw_text_add(text, "\\u%04x", (unsigned char)*string);
        else
            hw_text_add(text, "%s%.*s", c.code == '"' || c.code == '\\' ? "\\" : "", c.size,
                        string);
    hw_text_add(text, "\"");
}

void hw_text_add_real(hw_text *text, double value) {
    if (value == floor(value) && fabs(value) < 1e15) {
        hw_text_add(text, "%.1f", value);
        return;
    }
    char digits[32];
    for (int precision = 1; precision <= DBL_DECIMAL_DIG; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    /* Without a point or an exponent, libconfig would take it for an integer. */
    hw_text_add(text, "%s%s", digits, isfinite(value) && !strpbrk(digits, ".e") ? ".0" : "");
}

char *hw_text_finish(hw_text *text) {
    extend(text, 0);
    char *bytes = text->bytes;
    *text = (hw_text){0};
    return bytes;
}

static hw_character legacy_character(unsigned char byte) {
    /* Bytes 0x80 to 0x9F. The others are their own code points. */
    static const uint16_t windows_1252[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return (hw_character){byte < 0xA0 ? windows_1252[byte - 0x80] : byte, 1, true};
}

hw_character hw_character_at(const char *string) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)string;
    if (bytes[0] < 0x80)
        return (hw_character){bytes[0], 1, false};
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return legacy_character(bytes[0]);

    const int trailing = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x3FU >> trailing);
    for (int i = 1; i <= trailing; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return legacy_character(bytes[0]);
        code = code << 6 | (bytes[i] & 0x3F);
    }
    if (code < smallest[trailing] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return legacy_character(bytes[0]);
    return (hw_character){code, trailing + 1, false};
}
