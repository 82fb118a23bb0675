#include "config/write.h"

#include "base/memory.h"
#include "config/keys.h"

#include <string.h>

static void add_setting(hw_text *text, const hw_key *key, const char *record);

static bool is_written(const hw_key *key, const char *record) {
    return (!key->applies || key->applies(record)) && hw_key_count(key, record) >= key->fewest;
}

static const char *element_at(const hw_key *key, const char *record, int index) {
    return record + key->offset + (size_t)index * key->size;
}

static void add_record(hw_text *text, const hw_key *table, const char *record) {
    hw_text_add(text, "{ ");
    for (const hw_key *key = table; key->name; key++)
        if (is_written(key, record)) {
            add_setting(text, key, record);
            hw_text_add(text, " ");
        }
    hw_text_add(text, "}");
}

static void add_element(hw_text *text, const hw_key *key, const void *element) {
    switch (key->type) {
    case HW_KEY_BOOL:
        hw_text_add(text, *(const bool *)element ? "true" : "false");
        break;
    case HW_KEY_INTEGER:
        hw_text_add(text, "%d", *(const int *)element);
        break;
    case HW_KEY_REAL:
        hw_text_add_real(text, *(const double *)element);
        break;
    case HW_KEY_CHOICE:
        hw_text_add_quoted(text, key->choices[*(const int *)element]);
        break;
    case HW_KEY_STRING:
        hw_text_add_quoted(text, element);
        break;
    case HW_KEY_RECORD:
        add_record(text, key->members, element);
        break;
    }
}

/* Records get a line each. */
static void add_value(hw_text *text, const hw_key *key, const char *record) {
    const int count = hw_key_count(key, record);
    if (key->shape == HW_SINGLE) {
        add_element(text, key, element_at(key, record, 0));
        return;
    }
    const bool records = key->type == HW_KEY_RECORD;
    const char *line = strchr(key->name, '.') ? "\n    " : "\n";
    hw_text_add(text, records ? "(" : "[");
    for (int i = 0; i < count; i++) {
        if (records)
            hw_text_add(text, "%s%s    ", i > 0 ? "," : "", line);
        else if (i > 0)
            hw_text_add(text, ", ");
        add_element(text, key, element_at(key, record, i));
    }
    hw_text_add(text, "%s%s", records && count > 0 ? line : "", records ? ")" : "]");
}

static void add_setting(hw_text *text, const hw_key *key, const char *record) {
    hw_text_add(text, "%s = ", hw_key_leaf(key->name));
    add_value(text, key, record);
    hw_text_add(text, ";");
}

/* Adds the group that starts with this row, unless it is empty, and returns the row after it. */
static const hw_key *add_group(hw_text *text, const hw_key *key, const char *params) {
    char *group = hw_format("%.*s", (int)strcspn(key->name, "."), key->name);
    hw_text settings = {0};
    for (; key->name && hw_key_is_in_group(key, group); key++)
        if (is_written(key, params)) {
            hw_text_add(&settings, "    ");
            add_setting(&settings, key, params);
            hw_text_add(&settings, "\n");
        }
    if (settings.size > 0)
        hw_text_add(text, "%s = {\n%s};\n", group, settings.bytes);
    free(settings.bytes);
    free(group);
    return key;
}

char *hw_params_text(const hw_params *params) {
    hw_text text = {0};
    hw_text_add(&text, "# Every value of this run, planned ones too. Written by hyperweyl %s.\n",
                HW_VERSION);
    for (const hw_key *key = hw_keys; key->name;) {
        if (strchr(key->name, '.')) {
            key = add_group(&text, key, (const char *)params);
            continue;
        }
        add_setting(&text, key++, (const char *)params);
        hw_text_add(&text, "\n");
    }
    return hw_text_finish(&text);
}

static void add_json_object(hw_text *text, const hw_key *table, const char *record) {
    const char *space = table == hw_keys ? "\n  " : " ", *before = "{";
    for (const hw_key *key = table; key->name; key++) {
        if (!is_written(key, record))
            continue;
        hw_text_add(text, "%s%s\"%s\": %s", before, space, key->name,
                    key->shape == HW_SINGLE ? "" : "[");
        for (int i = 0; i < hw_key_count(key, record); i++) {
            hw_text_add(text, "%s", i > 0 ? ", " : "");
            if (key->type == HW_KEY_RECORD)
                add_json_object(text, key->members, element_at(key, record, i));
            else if (key->type == HW_KEY_STRING)
                hw_text_add_json(text, element_at(key, record, i));
            else
                add_element(text, key, element_at(key, record, i));
        }
        hw_text_add(text, "%s", key->shape == HW_SINGLE ? "" : "]");
        before = ",";
    }
    hw_text_add(text, "%s", table == hw_keys ? "\n}\n" : " }");
}

char *hw_params_json(const hw_params *params) {
    hw_text text = {0};
    add_json_object(&text, hw_keys, (const char *)params);
    return hw_text_finish(&text);
}

static char *value_text(const hw_key *key, const char *record) {
    hw_text text = {0};
    if (key->type == HW_KEY_RECORD)
        hw_text_add(&text, "a list of %d", hw_key_count(key, record));
    else
        add_value(&text, key, record);
    return hw_text_finish(&text);
}

/* Values are the same if their texts are, since a text gives back every bit. */
static void add_differences(hw_text *text, const hw_key *table, const char *prefix,
                            const char *stored, const char *wanted) {
    for (const hw_key *key = table; key->name; key++) {
        if (key->restart_may_change || !(is_written(key, stored) || is_written(key, wanted)))
            continue;
        char *before = value_text(key, stored), *now = value_text(key, wanted);
        if (strcmp(before, now) != 0)
            hw_text_add(text, "\n  %s%s was %s and is now %s", prefix, key->name, before, now);
        else
            for (int i = 0; key->members && i < hw_key_count(key, stored); i++) {
                char *element = hw_format("%s[%d].", key->name, i);
                add_differences(text, key->members, element, element_at(key, stored, i),
                                element_at(key, wanted, i));
                free(element);
            }
        free(before);
        free(now);
    }
}

bool hw_params_may_continue(const hw_params *stored, const hw_params *wanted, hw_error *error) {
    hw_text differences = {0};
    add_differences(&differences, hw_keys, "", (const char *)stored, (const char *)wanted);
    if (differences.size == 0)
        return true;

    const size_t room = sizeof error->message - 128;
    const bool cut = differences.size > room;
    if (cut) {
        differences.bytes[room] = '\0';
        char *last_line = strrchr(differences.bytes, '\n');
        if (last_line > differences.bytes)
            *last_line = '\0';
    }
    hw_fail(error, HW_BAD_INPUT, "a restart cannot change these parameters:%s%s", differences.bytes,
            cut ? "\n  and more" : "");
    free(differences.bytes);
    return false;
}
