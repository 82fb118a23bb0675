/* Failures travel up to src/app/ as a status and a message. A function that can fail takes an
 * hw_error as its last argument, and returns false or NULL after filling it in. */
#pragma once

#include <stdbool.h>

/* The values are the program's exit statuses. */
typedef enum {
    HW_OK = 0,
    HW_SYSTEM_FAILURE = 1,
    HW_BAD_INPUT = 2,
    HW_EVOLUTION_FAILED = 3,
    HW_STOPPED = 4
} hw_status;

typedef struct {
    hw_status status;
    char message[2048];
} hw_error;

#define HW_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Records a failure unless one is recorded already, since the first is the cause. Returns false. */
HW_PRINTF(3) bool hw_fail(hw_error *error, hw_status status, const char *format, ...);
