/* The errors and warnings about a run's parameters, gathered so that the user sees all at once. */
#pragma once

#include "base/text.h"
#include "config/params.h"

/* Errors beyond this many are only counted, and likewise warnings. */
enum { HW_MAX_MESSAGES = 100 };

/* Starts as {0}. */
typedef struct {
    int errors, warnings;
    hw_text lines;
    hw_text symptom;     /* the first */
    int symptoms;        /* how many of the errors are such */
    bool without_places; /* each line is then only "KEY: what" */
} hw_report;

typedef enum { HW_ERROR, HW_WARNING } hw_severity;

/* These find the key, the file and the line from the address of a member inside params. A list
 * as a whole is named by its count. Where params has no sources, the file is "parameters". */
#define hw_report_error(...) hw_report_member(HW_ERROR, __VA_ARGS__)
#define hw_report_warning(...) hw_report_member(HW_WARNING, __VA_ARGS__)
HW_PRINTF(5)
void hw_report_member(hw_severity kind, hw_report *report, const hw_params *params,
                      const void *member, const char *format, ...);

/* The same for a known place, such as "FILE:LINE". The key may be empty. */
#define hw_report_error_at(...) hw_report_place(HW_ERROR, __VA_ARGS__)
#define hw_report_warning_at(...) hw_report_place(HW_WARNING, __VA_ARGS__)
HW_PRINTF(5)
void hw_report_place(hw_severity kind, hw_report *report, const char *place, const char *key,
                     const char *format, ...);

/* An error that is no key's yet, as one in a planned value is. Whoever finds its cause takes it. */
HW_PRINTF(2) void hw_report_symptom(hw_report *report, const char *format, ...);

/* The first symptom as a new string, or NULL. None then counts as an error any longer. */
char *hw_report_take_symptom(hw_report *report);

/* A new string, with a line "PLACE: error: KEY: what" for each message. */
char *hw_report_text(const hw_report *report);

void hw_report_destroy(hw_report *report);
