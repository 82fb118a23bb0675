#include "config/value.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

void hw_value_refuse(hw_reader *reader, const config_setting_t *setting, const char *path,
                     const char *demand) {
    const hw_token *token = hw_token_of(setting);
    const char *found = token->text;
    if (config_setting_is_aggregate(setting))
        found = config_setting_is_group(setting) ? "a group" : "a list";
    else if (token->kind == HW_TOKEN_STRING)
        found = HW_STRING(reader, "the string \"%.60s\"", config_setting_get_string(setting));
    hw_report_error_at(reader->report, token->place, path, "must be %s; found %.80s", demand,
                       found);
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

static void store_number(hw_text *demand, const hw_key *key, const config_setting_t *setting,
                         void *target) {
    const bool integer = key->type == HW_KEY_INTEGER;
    const double number = config_setting_get_float(setting);
    if (!config_setting_is_number(setting) || (integer && number != floor(number)))
        hw_text_add(demand, integer ? "a whole number" : "a finite number");
    else if (!in_range(key->range, number))
        hw_key_add_range(demand, key);
    else if (integer && fabs(number) > INT_MAX)
        hw_text_add(demand, "at most %d", INT_MAX);
    else
        hw_value_store_number(key, number, target);
}

static void store_bool(hw_text *demand, const config_setting_t *setting, bool *target) {
    *target = config_setting_get_bool(setting);
    if (config_setting_type(setting) != CONFIG_TYPE_BOOL)
        hw_text_add(demand, "true or false");
}

static void store_choice(hw_text *demand, const hw_key *key, const char *word, int *target) {
    for (int i = 0; word && key->choices[i]; i++)
        if (strcasecmp(word, key->choices[i]) == 0) {
            *target = i;
            return;
        }
    hw_key_add_range(demand, key);
}

static void store_string(hw_text *demand, const hw_key *key, const char *string, char *target) {
    if (!string)
        hw_text_add(demand, "a string in double quotes");
    else if (*string == '\0' || strlen(string) >= key->size)
        hw_text_add(demand, "1 to %zu bytes long", key->size - 1);
    else
        memcpy(target, string, strlen(string) + 1);
}

void hw_value_store(hw_reader *reader, const hw_key *key, const config_setting_t *setting,
                    const char *path, void *target) {
    const hw_token *token = hw_token_of(setting);
    if (token->problem && !(key->type == HW_KEY_STRING && token->kind == HW_TOKEN_NUMBER)) {
        hw_report_error_at(reader->report, token->place, path, "%s", token->problem);
        return;
    }
    /* A shell takes the quotes off an option's strings, so there a bare word will do. */
    const bool quoted =
        token->kind == HW_TOKEN_STRING || (token->kind == HW_TOKEN_WORD && token->from_option);
    hw_text demand = {0};
    if (key->type == HW_KEY_BOOL)
        store_bool(&demand, setting, target);
    else if (key->type == HW_KEY_CHOICE)
        store_choice(&demand, key, config_setting_get_string(setting), target);
    else if (key->type == HW_KEY_STRING)
        store_string(&demand, key, quoted ? config_setting_get_string(setting) : NULL, target);
    else
        store_number(&demand, key, setting, target);
    if (demand.size > 0)
        hw_value_refuse(reader, setting, path, demand.bytes);
    free(demand.bytes);
}
