#include "config/describe.h"

#include "base/memory.h"
#include "config/keys.h"

#include <string.h>

enum { TERMINAL_WIDTH = 80, INDENT = 4 };

static char *values_text(const hw_key *key) {
    static const char *const types[] = {
        [HW_KEY_BOOL] = "true or false", [HW_KEY_INTEGER] = "integer", [HW_KEY_REAL] = "number",
        [HW_KEY_CHOICE] = "string",      [HW_KEY_STRING] = "string",   [HW_KEY_RECORD] = "group"};
    hw_text text = {0}, range = {0};
    if (key->shape != HW_SINGLE) {
        hw_text_add(&text, "list of ");
        hw_key_add_length(&text, key);
        hw_text_add(&text, " ");
    }
    if (key->columns > 0)
        hw_text_add(&text, "lists of %d ", key->columns);
    hw_text_add(&text, "%s%s", types[key->type], key->shape == HW_SINGLE ? "" : "s");
    hw_key_add_range(&range, key);
    if (range.size > 0)
        hw_text_add(&text, ", %s", range.bytes);
    free(range.bytes);
    return hw_text_finish(&text);
}

static char *default_text(const hw_key *key) {
    if (key->default_text)
        return hw_format("%s", key->default_text);
    if (key->need != HW_FIXED_DEFAULT)
        return hw_format("%s", key->need == HW_PLANNED ? "planned" : "required");
    if (key->type == HW_KEY_CHOICE)
        return hw_format("\"%s\"", key->choices[(int)key->preset]);
    if (key->type == HW_KEY_BOOL)
        return hw_format("%s", key->preset != 0 ? "true" : "false");
    return hw_format("%g", key->preset);
}

/* Takes over the words. */
static void add_paragraph(hw_text *text, char *words) {
    const char *at = words;
    while (*at) {
        int length = (int)strlen(at);
        if (length > TERMINAL_WIDTH - INDENT)
            for (length = TERMINAL_WIDTH - INDENT; length > 1 && at[length] != ' ';)
                length--;
        hw_text_add(text, "%*s%.*s\n", INDENT, "", length, at);
        at += length + (at[length] == ' ');
    }
    free(words);
}

static void add_key(hw_text *text, const hw_key *key, const char *name, bool markdown) {
    char *values = values_text(key), *preset = default_text(key);
    const char *restart = key->restart_may_change ? " A restart may change it." : "";
    if (markdown) {
        hw_text_add(text, "| `%s` | %s | %s | %s%s |\n", name, values, preset, key->help, restart);
    } else {
        const bool required = strstr(preset, "required") == preset;
        hw_text_add(text, "\n%s\n", name);
        add_paragraph(text, hw_format("%s; %s%s", values, required ? "" : "default: ", preset));
        add_paragraph(text, hw_format("%s%s", key->help, restart));
    }
    free(values);
    free(preset);
}

char *hw_params_describe(bool markdown) {
    hw_text text = {0};
    hw_text_add(&text, markdown ? "| Key | Values | Default | Meaning |\n|---|---|---|---|\n"
                                : "A planned default is chosen from the physics. `hyperweyl check "
                                  "FILE` shows the\nplan, and a run's parameters.cfg holds every "
                                  "value.\n");
    for (const hw_key *key = hw_keys; key->name; key++) {
        add_key(&text, key, key->name, markdown);
        for (const hw_key *member = key->members; member && member->name; member++) {
            char *name = hw_format("%s[i].%s", key->name, member->name);
            add_key(&text, member, name, markdown);
            free(name);
        }
    }
    return hw_text_finish(&text);
}
