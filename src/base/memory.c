#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for madvise()
#endif
#include "base/memory.h"

#include "base/threads.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

static void (*out_of_memory)(size_t bytes);

void hw_on_out_of_memory(void (*handler)(size_t bytes)) {
    out_of_memory = handler;
}

static _Noreturn void give_up(size_t bytes) {
    if (out_of_memory)
        out_of_memory(bytes);
    abort();
}

/* Whole cache lines, and at least one. */
static size_t padded_bytes(size_t count, size_t size) {
    if (size > 0 && count > SIZE_MAX / 2 / size)
        give_up(SIZE_MAX);
    return (count * size / HW_CACHE_LINE + 1) * HW_CACHE_LINE;
}

static void clear_page(void *memory, int page) {
    memset((char *)memory + (size_t)page * HUGE_PAGE, 0, HUGE_PAGE);
}

void *hw_allocate(size_t count, size_t size) {
    const size_t bytes = padded_bytes(count, size);
    const size_t alignment = bytes < HUGE_PAGE ? HW_CACHE_LINE : HUGE_PAGE;
    void *memory = aligned_alloc(alignment, HW_ROUND_UP(bytes, alignment));
    if (!memory)
        give_up(bytes);
#ifdef MADV_HUGEPAGE
    /* A stencil reads from hundreds of small pages at once. This is only advice, and may fail. */
    if (alignment == HUGE_PAGE)
        madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    const size_t whole_pages = bytes / HUGE_PAGE;
    hw_parallel_for((int)whole_pages, clear_page, memory);
    memset((char *)memory + whole_pages * HUGE_PAGE, 0, bytes % HUGE_PAGE);
    return memory;
}

void *hw_resize(void *memory, size_t count, size_t size) {
    const size_t bytes = padded_bytes(count, size);
    void *resized = realloc(memory, bytes);
    if (!resized)
        give_up(bytes);
    return resized;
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
