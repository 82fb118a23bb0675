#include "config/report.h"

#include "base/memory.h"
#include "config/sources.h"

#include <stdarg.h>
#include <stdio.h>

typedef enum { ERROR, WARNING } severity;

static void add(hw_report *report, severity kind, const char *place, const char *key,
                const char *format, va_list arguments) {
    int *count = kind == ERROR ? &report->errors : &report->warnings;
    if (++*count > HW_MAX_MESSAGES)
        return;
    char what[2 * HW_MAX_PATH];
    vsnprintf(what, sizeof what, format, arguments);
    char *line = hw_format("%s: %s: %s%s%s", place, kind == ERROR ? "error" : "warning", key,
                           *key ? ": " : "", what);
    hw_text_add_printable(&report->lines, line);
    hw_text_add(&report->lines, "\n");
    free(line);
}

static void add_for_member(hw_report *report, severity kind, const hw_params *params,
                           const void *member, const char *format, va_list arguments) {
    char *key = hw_params_key(params, member);
    const char *place = hw_sources_place(params->sources, key);
    add(report, kind, place ? place : hw_sources_file(params->sources), key, format, arguments);
    free(key);
}

void hw_report_error(hw_report *report, const hw_params *params, const void *member,
                     const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_for_member(report, ERROR, params, member, format, arguments);
    va_end(arguments);
}

void hw_report_warning(hw_report *report, const hw_params *params, const void *member,
                       const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_for_member(report, WARNING, params, member, format, arguments);
    va_end(arguments);
}

void hw_report_error_at(hw_report *report, const char *place, const char *key, const char *format,
                        ...) {
    va_list arguments;
    va_start(arguments, format);
    add(report, ERROR, place, key, format, arguments);
    va_end(arguments);
}

void hw_report_warning_at(hw_report *report, const char *place, const char *key, const char *format,
                          ...) {
    va_list arguments;
    va_start(arguments, format);
    add(report, WARNING, place, key, format, arguments);
    va_end(arguments);
}

char *hw_report_text(const hw_report *report) {
    hw_text text = {0};
    if (report->lines.bytes)
        hw_text_add(&text, "%s", report->lines.bytes);
    if (report->errors > HW_MAX_MESSAGES)
        hw_text_add(&text, "errors not shown: %d\n", report->errors - HW_MAX_MESSAGES);
    if (report->warnings > HW_MAX_MESSAGES)
        hw_text_add(&text, "warnings not shown: %d\n", report->warnings - HW_MAX_MESSAGES);
    return hw_text_finish(&text);
}

void hw_report_destroy(hw_report *report) {
    free(report->lines.bytes);
    *report = (hw_report){0};
}
