#include "config/value.h"

#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

void hw_value_add_found(hw_text *text, const hw_node *node) {
    if (hw_node_is_group(node) || hw_node_is_list(node))
        hw_text_add(text, "found a %s", hw_node_is_group(node) ? "group" : "list");
    else if (node->value.kind == HW_TOKEN_STRING)
        hw_text_add(text, "found the string \"%.60s\"", node->value.text);
    else
        hw_text_add(text, "found %.60s", node->value.text);
}

void hw_value_store_number(const hw_key *key, double number, void *target) {
    if (key->type == HW_KEY_REAL)
        *(double *)target = number;
    else if (key->type == HW_KEY_BOOL)
        *(bool *)target = number != 0;
    else
        *(int *)target = (int)number;
}

static bool in_range(hw_key_range range, double number) {
    if (range.even && fmod(number, 2) != 0)
        return false;
    return range.open ? number > range.low && number < range.high
                      : number >= range.low && number <= range.high;
}

/* Each of these stores the value, or else adds what it must be. */

static void store_number(hw_text *demand, const hw_key *key, const hw_token *value, void *target) {
    const bool integer = key->type == HW_KEY_INTEGER;
    if (value->kind != HW_TOKEN_NUMBER || (integer && value->number != floor(value->number)))
        hw_text_add(demand, integer ? "a whole number" : "a finite number");
    else if (!in_range(key->range, value->number))
        hw_key_add_range(demand, key);
    else if (integer && fabs(value->number) > INT_MAX)
        hw_text_add(demand, "at most %d", INT_MAX);
    else
        hw_value_store_number(key, value->number, target);
}

static void store_bool(hw_text *demand, const hw_token *value, bool *target) {
    *target = strcasecmp(value->text, "true") == 0;
    if (value->kind != HW_TOKEN_WORD || !(*target || strcasecmp(value->text, "false") == 0))
        hw_text_add(demand, "true or false");
}

static void store_choice(hw_text *demand, const hw_key *key, const char *word, int *target) {
    for (int i = 0; key->choices[i]; i++)
        if (strcasecmp(word, key->choices[i]) == 0) {
            *target = i;
            return;
        }
    hw_key_add_range(demand, key);
}

/* A shell takes the quotes off an option's strings, so there a bare word will do. */
static void store_string(hw_text *demand, const hw_key *key, const hw_node *node, char *target) {
    const size_t length = strlen(node->value.text);
    if (node->value.kind != HW_TOKEN_STRING &&
        !(node->value.kind == HW_TOKEN_WORD && node->from_option))
        hw_text_add(demand, "a string in double quotes");
    else if (length == 0 || length >= key->size)
        hw_text_add(demand, "1 to %zu bytes long", key->size - 1);
    else
        memcpy(target, node->value.text, length + 1);
}

void hw_value_store(hw_report *report, const hw_key *key, const hw_node *node, const char *path,
                    void *target) {
    const hw_token *value = &node->value;
    const bool lacks_quotes = key->type == HW_KEY_STRING && value->kind == HW_TOKEN_NUMBER;
    if (value->problem && !lacks_quotes) {
        hw_report_error_at(report, value->place, path, "%s", value->problem);
        return;
    }
    if (value->doubt)
        hw_report_warning_at(report, value->place, path, "%s", value->doubt);

    hw_text demand = {0};
    if (key->type == HW_KEY_BOOL)
        store_bool(&demand, value, target);
    else if (key->type == HW_KEY_CHOICE)
        store_choice(&demand, key, value->text, target);
    else if (key->type == HW_KEY_STRING)
        store_string(&demand, key, node, target);
    else
        store_number(&demand, key, value, target);

    if (demand.size > 0) {
        hw_text_add(&demand, "; ");
        hw_value_add_found(&demand, node);
        hw_report_error_at(report, value->place, path, "must be %s", demand.bytes);
    }
    free(demand.bytes);
}
