#include "config/report.h"

#include "base/memory.h"
#include "config/sources.h"

#include <stdarg.h>
#include <stdio.h>

static void add(hw_report *report, hw_severity kind, const char *place, const char *key,
                const char *format, va_list arguments) {
    int *count = kind == HW_ERROR ? &report->errors : &report->warnings;
    if (++*count > HW_MAX_MESSAGES)
        return;
    char what[2 * HW_MAX_PATH];
    vsnprintf(what, sizeof what, format, arguments);
    if (!report->without_places) {
        hw_text_add_printable(&report->lines, place);
        hw_text_add(&report->lines, ": %s: ", kind == HW_ERROR ? "error" : "warning");
    }
    char *line = hw_format("%s%s%s", key, *key ? ": " : "", what);
    hw_text_add_printable(&report->lines, line);
    hw_text_add(&report->lines, "\n");
    free(line);
}

void hw_report_member(hw_severity kind, hw_report *report, const hw_params *params,
                      const void *member, const char *format, ...) {
    char *key = hw_params_key(params, member);
    const char *place = hw_sources_place(params->sources, key);
    va_list arguments;
    va_start(arguments, format);
    add(report, kind, place ? place : hw_sources_file(params->sources), key, format, arguments);
    va_end(arguments);
    free(key);
}

void hw_report_place(hw_severity kind, hw_report *report, const char *place, const char *key,
                     const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(report, kind, place, key, format, arguments);
    va_end(arguments);
}

void hw_report_symptom(hw_report *report, const char *format, ...) {
    report->errors++;
    if (report->symptoms++ > 0)
        return;
    char what[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    hw_text_add(&report->symptom, "%s", what);
}

char *hw_report_take_symptom(hw_report *report) {
    if (report->symptoms == 0)
        return NULL;
    report->errors -= report->symptoms;
    report->symptoms = 0;
    return hw_text_finish(&report->symptom);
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
    free(report->symptom.bytes);
    *report = (hw_report){0};
}
