#include "io/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_number(hw_text *text, double value) {
    if (isfinite(value))
        hw_text_add_real(text, value + 0.0); /* adding 0 turns -0 into 0 */
    else
        hw_text_add(text, "null");
}

static void start_item(hw_json *json, const char *key) {
    if (json->depth > 0)
        hw_text_add(&json->text, "%s\n%*s", json->has_items ? "," : "", 2 * json->depth, "");
    if (key) {
        hw_text_add_json(&json->text, key);
        hw_text_add(&json->text, ": ");
    }
    json->has_items = true;
}

static void open_bracket(hw_json *json, const char *key, const char brackets[2]) {
    start_item(json, key);
    hw_text_add(&json->text, "%c", brackets[0]);
    json->closers[json->depth++] = brackets[1];
    json->has_items = false;
}

void hw_json_open_object(hw_json *json, const char *key) {
    open_bracket(json, key, "{}");
}

void hw_json_open_list(hw_json *json, const char *key) {
    open_bracket(json, key, "[]");
}

void hw_json_close(hw_json *json) {
    json->depth--;
    if (json->has_items)
        hw_text_add(&json->text, "\n%*s", 2 * json->depth, "");
    hw_text_add(&json->text, "%c%s", json->closers[json->depth], json->depth == 0 ? "\n" : "");
    json->has_items = true;
}

void hw_json_null(hw_json *json, const char *key) {
    hw_json_number(json, key, NAN);
}

void hw_json_integer(hw_json *json, const char *key, long long value) {
    start_item(json, key);
    hw_text_add(&json->text, "%lld", value);
}

void hw_json_string(hw_json *json, const char *key, const char *value) {
    start_item(json, key);
    hw_text_add_json(&json->text, value);
}

void hw_json_number(hw_json *json, const char *key, double value) {
    start_item(json, key);
    add_number(&json->text, value);
}

void hw_json_numbers(hw_json *json, const char *key, const double *values, int count) {
    start_item(json, key);
    hw_text_add(&json->text, "[");
    for (int i = 0; i < count; i++) {
        hw_text_add(&json->text, "%s", i > 0 ? ", " : "");
        add_number(&json->text, values[i]);
    }
    hw_text_add(&json->text, "]");
}

void hw_json_vector(hw_json *json, const char *key, const double values[3]) {
    if (isfinite(values[0]) && isfinite(values[1]) && isfinite(values[2]))
        hw_json_numbers(json, key, values, 3);
    else
        hw_json_null(json, key);
}

static const char *skip_space(const char *at) {
    return at + strspn(at, " \t\r\n");
}

/* From an opening quotation mark to the closing one, or to the end of the text. */
static const char *end_of_string(const char *at) {
    for (at++; *at && *at != '"'; at++)
        at += *at == '\\' && at[1];
    return at;
}

const char *hw_json_member(const char *object, const char *key) {
    if (!object || *skip_space(object) != '{')
        return NULL;
    const char *value = NULL;
    const size_t length = strlen(key);
    int depth = 0;
    for (const char *at = skip_space(object); *at; at++) {
        if (*at == '"') {
            const char *name = at + 1;
            at = end_of_string(at);
            if (!*at)
                break;
            if (depth == 1 && *skip_space(at + 1) == ':' && (size_t)(at - name) == length &&
                memcmp(name, key, length) == 0)
                value = skip_space(skip_space(at + 1) + 1);
        }
        depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
        if (depth == 0)
            return value;
    }
    return NULL;
}

double hw_json_member_number(const char *object, const char *key) {
    const char *value = hw_json_member(object, key);
    char *end = NULL;
    const double number = value ? strtod(value, &end) : NAN;
    return end == value ? NAN : number;
}

int hw_json_member_numbers(const char *object, const char *key, double *values, int most) {
    const char *at = hw_json_member(object, key);
    int count = 0;
    while (at && count < most && *at == (count == 0 ? '[' : ',')) {
        char *end = NULL;
        values[count++] = strtod(at + 1, &end);
        at = end != at + 1 ? skip_space(end) : NULL;
    }
    return at && *at == ']' ? count : 0;
}

void hw_json_member_vector(const char *object, const char *key, double values[3]) {
    if (hw_json_member_numbers(object, key, values, 3) != 3)
        values[0] = values[1] = values[2] = NAN;
}
