#include "config/decode.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

int hw_load_file(const char *path, hw_text *bytes) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return errno;
    char block[4096];
    int failure = 0;
    while (!failure && !feof(file) && bytes->size <= HW_MAX_TEXT_BYTES) {
        const size_t size = fread(block, 1, sizeof block, file);
        failure = ferror(file) ? errno : 0;
        hw_text_add_bytes(bytes, block, size);
    }
    return fclose(file) != 0 && !failure ? errno : failure;
}

typedef struct {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
} encoding;

static uint32_t unit_at(const char *bytes, encoding form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width; i++)
        unit = unit << 8 | (unsigned char)bytes[form.big_endian ? i : form.width - 1 - i];
    return unit;
}

/* A parameter file starts with a byte-order mark or with an ASCII character. */
static encoding detect(const char *bytes, size_t size) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (int i = 0; i < HW_LENGTH(wide); i++) {
        const uint32_t first = size >= wide[i].width ? unit_at(bytes, wide[i]) : 0;
        if (first == 0xFEFF || (first > 0 && first < 0x80))
            return wide[i];
    }
    return (encoding){1, false};
}

const char *hw_decode(hw_text *text, const char *bytes, size_t size) {
    const encoding form = detect(bytes, size);
    for (size_t at = 0; at < size; at += form.width) {
        if (size - at < form.width)
            return "the file ends in the middle of a UTF-16 or UTF-32 character";
        uint32_t code = unit_at(bytes + at, form);
        if (form.width == 2 && code >> 10 == 0xD800 >> 10 && size - at >= 4 &&
            unit_at(bytes + at + 2, form) >> 10 == 0xDC00 >> 10) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(bytes + at, form) & 0x3FF));
        }
        if (code == 0)
            return "a NUL byte: the file is damaged, or is not plain text";
        if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
            return "invalid UTF-16 or UTF-32: the file is damaged, or is not plain text";
        if (form.width == 1)
            hw_text_add_bytes(text, bytes + at, 1);
        else
            hw_text_add_character(text, code);
    }
    return NULL;
}
