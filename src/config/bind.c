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
    const hw_key *table;
    char *record;
    const char *group; /* within the table; "" for none */
    const char *list;  /* the key of the list that the record is in, or NULL */
    const char *path;  /* of the braces, such as "grid" or "black_holes[1]" */
} scope;

static void bind_record(const scope *in, const hw_node *node, const char *place);

static const char *path_of(const scope *in, const char *name) {
    return hw_reader_keep(in->reader, hw_format("%s%s%.60s", in->path, *in->path ? "." : "", name));
}

static bool require_group(const scope *in, const hw_node *node, const char *path) {
    if (hw_node_is_group(node))
        return true;
    hw_text found = {0};
    hw_value_add_found(&found, node);
    hw_report_error_at(in->reader->report, node->value.place, path,
                       "must be a group, { name = value; ... }; %s", found.bytes);
    free(found.bytes);
    return false;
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
static bool check_commas(const scope *in, const hw_node *list, const char *path) {
    const hw_node *suspect = NULL;
    bool spaced = false;
    for (const hw_node *element = list->first; element && element->next; element = element->next) {
        const bool follows_bare_comma = element != list->first && !element->value.spaced;
        if (element->next->value.spaced)
            spaced = true;
        else if (follows_bare_comma || !could_be_halves(&element->value, &element->next->value))
            return true;
        else if (!suspect)
            suspect = element;
    }
    if (!suspect)
        return true;
    const char *whole = suspect->value.text, *fraction = suspect->next->value.text;
    const char *advice = hw_reader_keep(
        in->reader, hw_format("write %.30s.%.30s for one, or %.30s, %.30s with a space for two",
                              whole, fraction, whole, fraction));
    if (spaced)
        hw_report_error_at(in->reader->report, suspect->value.place, path,
                           "a decimal comma, or two numbers? %s", advice);
    else if (suspect->next->value.number != 0 && !list->from_option)
        hw_report_warning_at(in->reader->report, suspect->value.place, path,
                             "read as two numbers, not as one with a decimal comma; %s", advice);
    return !spaced;
}

static void bind_element(const scope *in, const hw_key *key, const hw_node *node, const char *list,
                         int index) {
    const char *path = hw_reader_keep(in->reader, hw_format("%s[%d]", list, index));
    char *target = in->record + key->offset + (size_t)index * key->size;
    hw_sources_add(in->sources, path, node->name.place);
    if (key->type != HW_KEY_RECORD) {
        hw_value_store(in->reader->report, key, node, path, target);
    } else if (require_group(in, node, path)) {
        const scope inside = {in->reader, in->sources, key->members, target, "", key->name, path};
        bind_record(&inside, node, node->name.place);
    }
}

/* A single value stands for a list of one. */
static void bind_list(const scope *in, const hw_key *key, const hw_node *node, const char *path) {
    const bool is_list = hw_node_is_list(node);
    if (is_list && key->type == HW_KEY_REAL && !check_commas(in, node, path))
        return;
    const int length = is_list ? hw_node_length(node) : 1;
    if (length < key->fewest || length > key->most) {
        hw_text allowed = {0};
        hw_key_add_length(&allowed, key);
        hw_report_error_at(in->reader->report, node->name.place, path,
                           "takes %s elements; found %d", allowed.bytes, length);
        free(allowed.bytes);
        return;
    }
    if (key->shape == HW_COUNTED)
        *(int *)(in->record + key->count_offset) = length;
    const hw_node *element = is_list ? node->first : node;
    for (int i = 0; i < length; i++, element = element->next)
        bind_element(in, key, element, path, i);
}

static void report_unknown(const scope *in, const hw_node *node, const char *path) {
    hw_report *report = in->reader->report;
    const char *name = node->name.text, *place = node->name.place;
    const char *nearest =
        hw_reader_keep(in->reader, hw_nearest_key(in->list ? in->list : in->group, name));
    if (node->name.problem)
        hw_report_error_at(report, place, path, "%s", node->name.problem);
    else if (strchr(name, '.'))
        hw_report_error_at(report, place, path,
                           "in a file, groups take braces, as in grid = { order = 4; }; a dotted "
                           "key is for --set");
    else
        hw_report_error_at(report, place, path, "unknown key; the nearest valid one is %s",
                           nearest);
}

static void bind_group(const scope *in, const hw_node *group) {
    for (const hw_node *node = group->first; node; node = node->next) {
        const char *name = node->name.text, *path = path_of(in, name);
        const hw_key *key = hw_key_find(in->table, in->group, name);
        if (!key && (*in->group || !hw_key_is_group(in->table, name))) {
            report_unknown(in, node, path);
            continue;
        }
        const hw_node *first = hw_node_find(group, name);
        if (first != node)
            hw_report_error_at(in->reader->report, node->name.place, path,
                               "given twice, here and at %s; %s", first->name.place,
                               key ? "keep one" : "put all of the group's keys in one { }");
        if (key && first != node)
            continue;

        hw_sources_add(in->sources, path, node->name.place);
        if (key && key->shape == HW_SINGLE) {
            hw_value_store(in->reader->report, key, node, path, in->record + key->offset);
        } else if (key) {
            bind_list(in, key, node, path);
        } else if (require_group(in, node, path)) {
            scope inside = *in;
            inside.group = inside.path = path;
            bind_group(&inside, node);
        }
    }
}

static void bind_record(const scope *in, const hw_node *node, const char *place) {
    for (const hw_key *key = in->table; key->name; key++)
        if (key->preset != 0)
            hw_value_store_number(key, key->preset, in->record + key->offset);
    bind_group(in, node);
    for (const hw_key *key = in->table; key->name; key++) {
        const char *path = key->need == HW_REQUIRED ? path_of(in, key->name) : NULL;
        if (path && !hw_sources_place(in->sources, path))
            hw_report_error_at(in->reader->report, place, path, "is required. %s", key->help);
    }
}

void hw_bind(hw_reader *reader, const hw_node *root, hw_params *params) {
    const scope top = {reader, params->sources, hw_keys, (char *)params, "", NULL, ""};
    bind_record(&top, root, hw_sources_file(params->sources));
}
