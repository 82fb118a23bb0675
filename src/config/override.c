#include "config/override.h"

#include "base/memory.h"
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
} option;

static bool split_key(option *set) {
    const char *at = set->key;
    do {
        if (set->step_count == HW_MAX_NESTING)
            return false;
        const bool dotted = set->step_count > 0 && *at == '.';
        at += dotted;
        step *next = &set->steps[set->step_count];
        if (set->step_count > 0 && at[0] == '[' && isdigit((unsigned char)at[1])) {
            char *end;
            next->index = strtol(at + 1, &end, 10);
            if (*end != ']')
                return false;
            at = end + 1;
        } else {
            const int length = (int)strcspn(at, ".[]");
            if (length == 0 || (set->step_count > 0 && !dotted))
                return false;
            next->name = hw_reader_keep(set->reader, hw_format("%.*s", length, at));
            at += length;
        }
        set->step_count++;
    } while (*at);
    return true;
}

static bool takes_one_string(const char *name) {
    for (const hw_key *key = hw_keys; key->name; key++)
        if (strcmp(key->name, name) == 0)
            return key->type == HW_KEY_STRING && key->shape == HW_SINGLE;
    return false;
}

static hw_node *new_node(const option *set, int kind, const char *text) {
    hw_node *node = hw_reader_keep(set->reader, HW_NEW(hw_node, 1));
    node->name.place = set->place;
    node->value = (hw_token){.kind = kind, .place = set->place, .text = text};
    node->from_option = true;
    return node;
}

static hw_node *parse_value(const option *set, const char *text) {
    if (takes_one_string(set->key) && text[0] != '"')
        return new_node(set, HW_TOKEN_STRING, text);

    hw_tokens tokens = {0};
    const hw_node *root = hw_tokens_of_option(set->reader, set->place, set->key, text, &tokens)
                              ? hw_tree_parse(set->reader, &tokens, true)
                              : NULL;
    free(tokens.items);
    if (root && root->first->next) {
        hw_report_error_at(set->reader->report, set->place, set->key,
                           "give each setting its own --set");
        return NULL;
    }
    return root ? root->first : NULL;
}

/* The link that holds, or would hold, the child that a step names. NULL after an error. */
static hw_node **find_link(const option *set, hw_node *parent, step next) {
    hw_report *report = set->reader->report;
    hw_node **link = &parent->first;
    if (next.name) {
        if (!hw_node_is_group(parent)) {
            hw_report_error_at(
                report, set->place, set->key, "what comes before .%.60s is %s", next.name,
                hw_node_is_list(parent) ? "a list: choose an element, as with [0]" : "not a group");
            return NULL;
        }
        while (*link && strcmp((*link)->name.text, next.name) != 0)
            link = &(*link)->next;
        return link;
    }

    if (!hw_node_is_list(parent)) { /* a single value stands for a list of one */
        hw_node *element = new_node(set, 0, NULL);
        *element = *parent;
        element->name.text = NULL;
        element->next = NULL;
        parent->value.kind = '[';
        parent->value.problem = parent->value.doubt = NULL;
        parent->first = element;
    }
    const int length = hw_node_length(parent);
    if (next.index > length) {
        hw_report_error_at(report, set->place, set->key,
                           "the list's length is %d; indices start at 0, and [%d] adds an element",
                           length, length);
        return NULL;
    }
    for (long i = 0; i < next.index; i++)
        link = &(*link)->next;
    return link;
}

static void replace(const option *set, hw_node **link, hw_node *node, const char *name) {
    const hw_node *old = *link;
    if (old && old->from_option)
        hw_report_warning_at(set->reader->report, set->place, set->key,
                             "given twice: this replaces %s", old->name.place);
    node->name.text = name;
    node->next = old ? old->next : NULL;
    *link = node;
}

static void insert(const option *set, hw_node *root, hw_node *value) {
    hw_node *parent = root;
    for (int i = 0; i < set->step_count; i++) {
        const step next = set->steps[i];
        hw_node **link = find_link(set, parent, next);
        if (!link)
            return;
        if (i == set->step_count - 1) {
            replace(set, link, value, next.name);
        } else if (!*link && set->steps[i + 1].name) {
            replace(set, link, new_node(set, '{', "{"), next.name);
        } else if (!*link) {
            hw_report_error_at(set->reader->report, set->place, set->key,
                               "the file has no such list to change: set the whole list");
            return;
        }
        parent = *link;
    }
}

void hw_override(hw_reader *reader, hw_node *root, const char *assignment) {
    option set = {.reader = reader};
    set.place = hw_reader_keep(reader, hw_format("--set %s", assignment));
    const char *key = assignment + strspn(assignment, " "), *equals = strchr(key, '=');
    if (!equals) {
        hw_report_error_at(reader->report, set.place, "",
                           "needs the form KEY=VALUE, such as grid.resolution=24");
        return;
    }
    const char *key_end = equals, *text = equals + 1;
    while (key_end > key && key_end[-1] == ' ')
        key_end--;
    if (key_end < equals) /* written KEY = VALUE, so the spaces are not part of a bare string */
        text += strspn(text, " ");

    set.key = hw_reader_keep(reader, hw_format("%.*s", (int)(key_end - key), key));
    set.key = hw_reader_lower(reader, set.key);
    if (!split_key(&set)) {
        hw_report_error_at(reader->report, set.place, "",
                           "a key looks like grid.resolution or black_holes[0].mu");
        return;
    }
    hw_node *value = parse_value(&set, text);
    if (value)
        insert(&set, root, value);
}
