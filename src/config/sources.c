#include "config/sources.h"

#include "base/memory.h"
#include "config/keys.h"

#include <string.h>

typedef struct {
    char *key, *place;
    bool inherited;
} source;

struct hw_sources {
    char *file;
    int count;
    source *given;
};

hw_sources *hw_sources_create(const char *file) {
    hw_sources *sources = HW_NEW(hw_sources, 1);
    sources->file = hw_format("%s", file);
    return sources;
}

void hw_sources_add(hw_sources *sources, const char *key, const char *place) {
    sources->given = hw_resize(sources->given, (size_t)sources->count + 1, sizeof(source));
    sources->given[sources->count++] =
        (source){hw_format("%s", key), hw_format("%s", place), false};
}

void hw_sources_inherit(hw_sources *sources, const char *key, const hw_sources *from) {
    hw_sources_add(sources, key, hw_sources_file(from));
    sources->given[sources->count - 1].inherited = true;
}

static const source *find(const hw_sources *sources, const char *key) {
    for (int i = 0; sources && i < sources->count; i++)
        if (strcmp(sources->given[i].key, key) == 0)
            return &sources->given[i];
    return NULL;
}

const char *hw_sources_place(const hw_sources *sources, const char *key) {
    const source *found = find(sources, key);
    return found ? found->place : NULL;
}

const char *hw_sources_file(const hw_sources *sources) {
    return sources ? sources->file : "parameters";
}

char *hw_params_key(const hw_params *params, const void *member) {
    return hw_key_at((uintptr_t)member - (uintptr_t)params);
}

static const source *source_of(const hw_params *params, const void *member) {
    char *key = hw_params_key(params, member);
    const source *found = find(params->sources, key);
    free(key);
    return found;
}

bool hw_params_given(const hw_params *params, const void *member) {
    return source_of(params, member) != NULL;
}

bool hw_params_typed(const hw_params *params, const void *member) {
    const source *found = source_of(params, member);
    return found && !found->inherited;
}

hw_params *hw_params_copy(const hw_params *params) {
    hw_params *copy = HW_NEW(hw_params, 1);
    *copy = *params;
    const hw_sources *from = params->sources;
    copy->sources = hw_sources_create(hw_sources_file(from));
    for (int i = 0; from && i < from->count; i++) {
        hw_sources_add(copy->sources, from->given[i].key, from->given[i].place);
        copy->sources->given[i].inherited = from->given[i].inherited;
    }
    return copy;
}

void hw_params_forget(hw_params *params, const hw_key *key) {
    memset((char *)params + key->offset, 0, key->size * (size_t)hw_key_count(key, params));
    if (key->shape == HW_COUNTED)
        memset((char *)params + key->count_offset, 0, sizeof(int));
    hw_sources *sources = params->sources;
    const size_t length = strlen(key->name);
    int kept = 0;
    for (int i = 0; i < sources->count; i++) {
        const source s = sources->given[i];
        if (strncmp(s.key, key->name, length) != 0 || (s.key[length] && s.key[length] != '[')) {
            sources->given[kept++] = s;
            continue;
        }
        free(s.key);
        free(s.place);
    }
    sources->count = kept;
}

void hw_params_destroy(hw_params *params) {
    hw_sources *sources = params->sources;
    if (!sources)
        return;
    for (int i = 0; i < sources->count; i++) {
        free(sources->given[i].key);
        free(sources->given[i].place);
    }
    free(sources->given);
    free(sources->file);
    free(sources);
    params->sources = NULL;
}
