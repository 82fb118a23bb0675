#include "config/keys.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

const char *hw_key_leaf(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

bool hw_key_is_in_group(const hw_key *key, const char *group) {
    const char *dot = strchr(key->name, '.');
    const size_t length = dot ? (size_t)(dot - key->name) : 0;
    return strlen(group) == length && strncmp(key->name, group, length) == 0;
}

const hw_key *hw_key_find(const hw_key *table, const char *group, const char *leaf) {
    for (const hw_key *key = table; key->name; key++)
        if (hw_key_is_in_group(key, group) && strcmp(hw_key_leaf(key->name), leaf) == 0)
            return key;
    return NULL;
}

bool hw_key_is_group(const hw_key *table, const char *name) {
    for (const hw_key *key = table; key->name; key++)
        if (*name && hw_key_is_in_group(key, name))
            return true;
    return false;
}

const void *hw_key_member(const hw_key *key, const hw_params *params) {
    return (const char *)params + (key->shape == HW_COUNTED ? key->count_offset : key->offset);
}

int hw_key_count(const hw_key *key, const void *record) {
    if (key->shape == HW_COUNTED)
        return *(const int *)((const char *)record + key->count_offset);
    return key->shape == HW_PADDED ? key->most : 1;
}

static const hw_key *key_covering(const hw_key *table, size_t offset) {
    for (const hw_key *key = table; key->name; key++) {
        const size_t extent = key->size * (size_t)(key->shape == HW_SINGLE ? 1 : key->most);
        if ((offset >= key->offset && offset < key->offset + extent) ||
            (key->shape == HW_COUNTED && offset == key->count_offset))
            return key;
    }
    return NULL;
}

char *hw_key_at(size_t offset) {
    const hw_key *key = key_covering(hw_keys, offset);
    if (!key || key->shape != HW_COUNTED || offset == key->count_offset)
        return hw_format("%s", key ? key->name : "");

    const size_t index = (offset - key->offset) / key->size;
    const size_t inside = (offset - key->offset) % key->size;
    const hw_key *member = key->members && inside > 0 ? key_covering(key->members, inside) : NULL;
    return hw_format("%s[%zu]%s%s", key->name, index, member ? "." : "",
                     member ? member->name : "");
}

static void add_bounds(hw_text *text, hw_key_range range) {
    if (isinf(range.low))
        return;
    if (isinf(range.high))
        hw_text_add(text, "%s %g", range.open ? ">" : ">=", range.low);
    else if (range.open)
        hw_text_add(text, "> %g and < %g", range.low, range.high);
    else if (range.even && range.high == range.low + 2)
        hw_text_add(text, "%g or %g", range.low, range.high);
    else
        hw_text_add(text, "%s%g to %g", range.even ? "even, " : "", range.low, range.high);
}

void hw_key_add_range(hw_text *text, const hw_key *key) {
    if (key->type == HW_KEY_INTEGER || key->type == HW_KEY_REAL)
        add_bounds(text, key->range);
    for (int i = 0; key->choices && key->choices[i]; i++)
        hw_text_add(text, "%s\"%s\"", i > 0 ? " or " : "", key->choices[i]);
}

void hw_key_add_length(hw_text *text, const hw_key *key) {
    if (key->fewest == key->most)
        hw_text_add(text, "%d", key->most);
    else if (key->fewest > 0)
        hw_text_add(text, "%d to %d", key->fewest, key->most);
    else
        hw_text_add(text, "up to %d", key->most);
}
