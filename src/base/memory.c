#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { CACHE_LINE = 64 };

static void (*out_of_memory)(size_t bytes);

void hw_on_out_of_memory(void (*handler)(size_t bytes)) {
    out_of_memory = handler;
}

static void *require(void *memory, size_t bytes) {
    if (memory)
        return memory;
    if (out_of_memory)
        out_of_memory(bytes);
    abort();
}

/* Whole cache lines, and at least one. */
static size_t padded_bytes(size_t count, size_t size) {
    if (size > 0 && count > SIZE_MAX / 2 / size)
        require(NULL, SIZE_MAX);
    return (count * size / CACHE_LINE + 1) * CACHE_LINE;
}

void *hw_allocate(size_t count, size_t size) {
    const size_t bytes = padded_bytes(count, size);
    return memset(require(aligned_alloc(CACHE_LINE, bytes), bytes), 0, bytes);
}

void *hw_resize(void *memory, size_t count, size_t size) {
    const size_t bytes = padded_bytes(count, size);
    return require(realloc(memory, bytes), bytes);
}

char *hw_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *text = HW_NEW(char, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
