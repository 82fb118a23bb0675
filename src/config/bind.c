#include "config/bind.h"

#include "base/memory.h"
#include "config/sources.h"
#include "config/suggest.h"
#include "config/value.h"

#include <ctype.h>
#include <string.h>

/* The keys that one pair of braces, or the top level, may hold. */
typedef struct {
    hw_reader *reader;
    hw_sources *sources;
    const hw_key *list; /* the key of the list that the braces are in, or NULL */
    char *record;
    const char *path; /* of the braces, such as "grid" or "black_holes[1]" */
} scope;

static void bind_record(const scope *in, const config_setting_t *group);

static const char *path_of(const scope *in, const char *name) {
    return HW_STRING(in->reader, "%s%s%.60s", in->path, *in->path ? "." : "", name);
}

static bool require_group(const scope *in, const config_setting_t *setting, const char *path) {
    if (!config_setting_is_group(setting))
        hw_value_refuse(in->reader, setting, path, "a group, { name = value; ... }");
    return config_setting_is_group(setting);
}

/* Whether two numbers with a comma between them could be the halves of one. */
static bool could_be_halves(const hw_token *whole, const hw_token *fraction) {
    const char *digits = whole->text + (whole->text[0] == '-' || whole->text[0] == '+');
    return whole->kind == HW_TOKEN_NUMBER && fraction->kind == HW_TOKEN_NUMBER &&
           strspn(digits, "0123456789") == strlen(digits) &&
           isdigit((unsigned char)fraction->text[0]) && !strchr(fraction->text, '.');
}

/* [1,2,3] and [1.5,2] show that a bare comma separates. [4,5] could be 4.5, and [30,5, 40] very
 * likely holds 30.5. Returns false after an error. */
static bool check_commas(hw_reader *reader, const config_setting_t *list, const char *path) {
    const hw_token *suspect = NULL, *fraction = NULL, *before = NULL;
    bool spaced = false;
    for (int i = 0; i < config_setting_length(list); i++) {
        const hw_token *next = hw_token_of(config_setting_get_elem(list, i));
        if (before && next->spaced)
            spaced = true;
        else if (before && ((i > 1 && !before->spaced) || !could_be_halves(before, next)))
            return true;
        else if (!suspect)
            suspect = before;
        fraction = before == suspect ? next : fraction;
        before = next;
    }
    if (!suspect)
        return true;
    const char *advice =
        HW_STRING(reader, "write %.30s.%.30s for one, or %.30s, %.30s with a space for two",
                  suspect->text, fraction->text, suspect->text, fraction->text);
    if (spaced)
        hw_report_error_at(reader->report, suspect->place, path,
                           "a decimal comma, or two numbers? %s", advice);
    else if (fraction->number != 0 && !suspect->from_option)
        hw_report_warning_at(reader->report, suspect->place, path,
                             "read as two numbers, not as one with a decimal comma; %s", advice);
    return !spaced;
}

/* A single value stands for a list of one. */
static void bind_list(const scope *in, const hw_key *key, const config_setting_t *list,
                      const char *path) {
    const bool is_list = config_setting_is_list(list);
    if (is_list && key->type == HW_KEY_REAL && key->columns == 0 &&
        !check_commas(in->reader, list, path))
        return;
    const int length = is_list ? config_setting_length(list) : 1;
    if (length < key->fewest || length > key->most) {
        hw_text allowed = {0};
        hw_key_add_length(&allowed, key);
        hw_report_error_at(in->reader->report, hw_place_of(list), path,
                           "takes %s elements; found %d", allowed.bytes, length);
        free(allowed.bytes);
        return;
    }
    if (key->shape == HW_COUNTED)
        *(int *)(in->record + key->count_offset) = length;
    for (int i = 0; i < length; i++) {
        const config_setting_t *element = is_list ? config_setting_get_elem(list, i) : list;
        const scope inside = {in->reader, in->sources, key,
                              in->record + key->offset + i * key->size,
                              HW_STRING(in->reader, "%s[%d]", path, i)};
        hw_sources_add(in->sources, inside.path, hw_place_of(element));
        const hw_key row = {key->name,
                            HW_KEY_REAL,
                            .size = sizeof(double),
                            .shape = HW_PADDED,
                            .fewest = key->columns,
                            .most = key->columns,
                            .range = key->range};
        if (key->columns > 0)
            bind_list(&inside, &row, element, inside.path);
        else if (key->type != HW_KEY_RECORD)
            hw_value_store(in->reader, key, element, inside.path, inside.record);
        else if (require_group(in, element, inside.path))
            bind_record(&inside, element);
    }
}

static void bind_group(const scope *in, const config_setting_t *group) {
    for (int i = 0; i < config_setting_length(group); i++) {
        const config_setting_t *setting = config_setting_get_elem(group, i);
        const char *name = config_setting_name(setting), *path = path_of(in, name);
        const hw_key *key = in->list ? hw_key_find(in->list->members, "", name)
                                     : hw_key_find(hw_keys, in->path, name);
        hw_sources_add(in->sources, path, hw_place_of(setting));
        if (key && key->shape == HW_SINGLE)
            hw_value_store(in->reader, key, setting, path, in->record + key->offset);
        else if (key)
            bind_list(in, key, setting, path);
        else if (!hw_key_is_group(hw_keys, path))
            hw_report_error_at(
                in->reader->report, hw_place_of(setting), path,
                "unknown key; the nearest valid one is %s",
                (char *)hw_reader_keep(in->reader,
                                       hw_nearest_key(in->list ? in->list->name : in->path, name)));
        else if (require_group(in, setting, path))
            bind_group(&(scope){in->reader, in->sources, NULL, in->record, path}, setting);
    }
}

static void bind_record(const scope *in, const config_setting_t *group) {
    const hw_key *table = in->list ? in->list->members : hw_keys;
    for (const hw_key *key = table; key->name; key++)
        if (key->preset != 0)
            hw_value_store_number(key, key->preset, in->record + key->offset);
    bind_group(in, group);
    for (const hw_key *key = table; key->name; key++) {
        const char *given =
            hw_sources_place(in->sources, path_of(in, key->name)) ? key->name : NULL;
        for (int i = 0; i < HW_LENGTH(key->alternatives) && key->alternatives[i]; i++) {
            const char *path = path_of(in, key->alternatives[i]);
            const char *place = hw_sources_place(in->sources, path);
            if (given && place)
                hw_report_error_at(in->reader->report, place, path,
                                   "stands in the place of %s: give one of the two, not both",
                                   given);
            given = place ? key->alternatives[i] : given;
        }
        if (key->need == HW_REQUIRED && !given)
            hw_report_error_at(in->reader->report, hw_place_of(group), path_of(in, key->name),
                               "is required. %s", key->help);
    }
}

void hw_bind(hw_reader *reader, const config_setting_t *settings, hw_params *params) {
    bind_record(&(scope){reader, params->sources, NULL, (char *)params, ""}, settings);
}
