#include "config/override.h"

#include "config/include.h"
#include "config/keys.h"

#include <ctype.h>
#include <string.h>

/* One part of a key: a name, or else an index. */
typedef struct {
    const char *name;
    long index;
} step;

typedef struct {
    hw_reader *reader;
    const char *place, *key;
    int step_count;
    step steps[HW_MAX_NESTING];
    const config_setting_t *value;
} option;

static bool split_key(option *set) {
    for (const char *at = set->key; *at; set->step_count++) {
        const bool first = set->step_count == 0, dotted = !first && *at == '.';
        at += dotted;
        const int length = (int)strspn(at, HW_NAME_CHARACTERS);
        char *end = NULL;
        const long index =
            *at == '[' && isdigit((unsigned char)at[1]) ? strtol(at + 1, &end, 10) : 0;
        const bool is_name = isalpha((unsigned char)*at) && (first || dotted);
        if (set->step_count == HW_MAX_NESTING || !(is_name || (!first && end && *end == ']')))
            return false;
        set->steps[set->step_count] =
            (step){is_name ? HW_STRING(set->reader, "%.*s", length, at) : NULL, index};
        at = is_name ? at + length : end + 1;
    }
    return set->step_count > 0;
}

/* A shell takes the quotes off a string, so a key that takes just one gets them back. */
static const char *quoted_if_bare(const option *set, const char *value) {
    const hw_key *key = hw_keys;
    while (key->name && strcmp(key->name, set->key) != 0)
        key++;
    if (key->type != HW_KEY_STRING || key->shape != HW_SINGLE || value[0] == '"')
        return value;
    hw_text text = {0};
    hw_text_add_quoted(&text, value);
    return hw_reader_keep(set->reader, hw_text_finish(&text));
}

static void copy(config_setting_t *parent, const char *name, const config_setting_t *from) {
    config_setting_t *to = config_setting_add(parent, name, config_setting_type(from));
    config_setting_set_hook(to, config_setting_get_hook(from));
    if (config_setting_type(from) == CONFIG_TYPE_FLOAT)
        config_setting_set_float(to, config_setting_get_float(from));
    if (config_setting_type(from) == CONFIG_TYPE_BOOL)
        config_setting_set_bool(to, config_setting_get_bool(from));
    if (config_setting_type(from) == CONFIG_TYPE_STRING)
        config_setting_set_string(to, config_setting_get_string(from));
    for (int i = 0; i < config_setting_length(from); i++)
        copy(to, config_setting_name(config_setting_get_elem(from, i)),
             config_setting_get_elem(from, i));
}

/* Adds to `parent` a copy of `old`, which may be NULL, with the value put where the steps from
 * `next` on lead. Returns why that cannot be done, or NULL. */
static const char *copy_changed(const option *set, const step *next, config_setting_t *parent,
                                const char *name, const config_setting_t *old) {
    if (next == set->steps + set->step_count) {
        if (old && hw_token_of(old)->from_option)
            hw_report_warning_at(set->reader->report, set->place, set->key,
                                 "given twice: this replaces %s", hw_place_of(old));
        copy(parent, name, set->value);
        return NULL;
    }
    if (next->name && old && !config_setting_is_group(old))
        return HW_STRING(set->reader, "what comes before .%.60s is %s", next->name,
                         config_setting_is_list(old) ? "a list: choose an element, as with [0]"
                                                     : "not a group");
    if (!next->name && !old)
        return "the file has no such list to change: set the whole list";
    const bool single = !next->name && !config_setting_is_list(old); /* a list of one */
    const int length = single ? 1 : old ? config_setting_length(old) : 0;
    if (next->index > length)
        return HW_STRING(set->reader,
                         "the list's length is %d; indices start at 0, and [%d] adds an element",
                         length, length);

    config_setting_t *to =
        config_setting_add(parent, name, next->name ? CONFIG_TYPE_GROUP : CONFIG_TYPE_LIST);
    config_setting_set_hook(to,
                            config_setting_get_hook(old ? old : config_setting_parent(set->value)));
    const char *fault = NULL;
    bool found = false;
    for (int i = 0; i < length; i++) {
        const config_setting_t *child = single ? old : config_setting_get_elem(old, i);
        if (next->name ? strcmp(config_setting_name(child), next->name) == 0 : i == next->index) {
            fault = copy_changed(set, next + 1, to, next->name, child);
            found = true;
        } else {
            copy(to, next->name ? config_setting_name(child) : NULL, child);
        }
    }
    return found ? fault : copy_changed(set, next + 1, to, next->name, NULL);
}

const config_setting_t *hw_override(hw_reader *reader, const config_setting_t *settings,
                                    const char *assignment, config_t *config) {
    const char *key = assignment + strspn(assignment, " "), *equals = key + strcspn(key, "=");
    const char *end = equals;
    while (end > key && end[-1] == ' ')
        end--;
    option set = {reader, HW_STRING(reader, "--set %s", assignment),
                  .key = hw_reader_lower(reader, HW_STRING(reader, "%.*s", (int)(end - key), key))};
    if (!*equals || !split_key(&set)) {
        hw_report_error_at(reader->report, set.place, "", "%s",
                           *equals ? "a key looks like grid.resolution or black_holes[0].mu"
                                   : "needs the form KEY=VALUE, such as grid.resolution=24");
        return settings;
    }
    /* In KEY = VALUE, the spaces are not part of a bare string. */
    const char *text =
        quoted_if_bare(&set, equals + 1 + (end < equals ? strspn(equals + 1, " ") : 0));
    config_setting_t *own =
        hw_parse(reader, hw_tokens_of_option(reader, set.place, set.key, text), config);
    if (!own)
        return settings;
    set.value = config_setting_get_elem(own, 0);
    const char *fault = config_setting_length(own) > 1
                            ? "give each setting its own --set"
                            : copy_changed(&set, set.steps, own, "changed", settings);
    if (fault)
        hw_report_error_at(reader->report, set.place, set.key, "%s", fault);
    return fault ? settings : config_setting_get_member(own, "changed");
}
