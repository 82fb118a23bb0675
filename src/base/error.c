#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool hw_fail(hw_error *error, hw_status status, const char *format, ...) {
    if (error->status == HW_OK) {
        va_list arguments;
        va_start(arguments, format);
        error->status = status;
        vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return false;
}
