/* Allocation that does not return without the memory. Release it with free(). */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdlib.h>

#define HW_LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define HW_NEW(type, count) ((type *)hw_allocate((size_t)(count), sizeof(type)))

#define HW_ROUND_UP(count, multiple) (((count) + (multiple)-1) / (multiple) * (multiple))

enum { HW_CACHE_LINE = 64 }; /* bytes */

/* What to do when memory runs out; it must not return. The default is abort(). */
void hw_on_out_of_memory(void (*handler)(size_t bytes));

/* Zeroed, and aligned to a cache line. */
__attribute__((returns_nonnull)) void *hw_allocate(size_t count, size_t size);

/* Keeps the contents, as realloc() does. What is added is not zeroed. */
__attribute__((returns_nonnull)) void *hw_resize(void *memory, size_t count, size_t size);

/* Lets an array that has room for `room` elements take one more than `count`. */
#define HW_MAKE_ROOM(array, count, room)                                                           \
    do {                                                                                           \
        if ((count) == (room)) {                                                                   \
            (room) = 2 * (room) + 8;                                                               \
            (array) = hw_resize(array, (size_t)(room), sizeof *(array));                           \
        }                                                                                          \
    } while (0)

/* A new string, formatted as by printf(). */
__attribute__((returns_nonnull)) HW_PRINTF(1) char *hw_format(const char *format, ...);
