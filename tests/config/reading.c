#include "config/reading.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

static reading last;

static const reading *conclude(bool read, hw_report *report) {
    ck_assert(read == (report->errors == 0));
    free(last.messages);
    last.messages = hw_report_text(report);
    last.errors = report->errors;
    last.warnings = report->warnings;
    hw_report_destroy(report);
    return &last;
}

const reading *reading_of_bytes(const char *bytes, size_t size, const char *const *sets) {
    int count = 0;
    while (sets && sets[count])
        count++;
    hw_report report = {0};
    hw_params_destroy(&last.params);
    return conclude(hw_params_read_text(&last.params, "run.cfg", bytes, size, count, sets, &report),
                    &report);
}

const reading *reading_of(const char *text, const char *const *sets) {
    return reading_of_bytes(text, strlen(text), sets);
}

const reading *reading_of_file(const char *path) {
    hw_report report = {0};
    hw_params_destroy(&last.params);
    return conclude(hw_params_read(&last.params, path, 0, NULL, &report), &report);
}

void assert_contains(const char *text, const char *words) {
    ck_assert_msg(strstr(text, words), "expected \"%s\" in: %.1000s", words, text);
}

static void assert_messages(const reading *result, int errors, int warnings, const char *words) {
    ck_assert_msg(result->errors == errors && result->warnings == warnings,
                  "expected %d errors and %d warnings with \"%s\", but got: %.1000s", errors,
                  warnings, words, result->messages);
    assert_contains(result->messages, words);
}

const hw_params *assert_accepted(const reading *result) {
    assert_messages(result, 0, 0, "");
    return &result->params;
}

void assert_refused(const reading *result, const char *words) {
    assert_messages(result, 1, 0, words);
}

const hw_params *assert_warned(const reading *result, const char *words) {
    assert_messages(result, 0, 1, words);
    return &result->params;
}
