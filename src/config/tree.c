/* libconfig parses the structure. It is given one token a line, with each name and value replaced
 * by its token's index. So its line numbers lead back to the tokens, it cannot alter a value, and
 * a repeated name or a mixed array does not stop it. */
#include "config/tree.h"

#include "base/memory.h"

#include <libconfig.h>
#include <string.h>

typedef struct {
    hw_reader *reader;
    hw_token *tokens;
    int count; /* of those prepared so far */
    bool from_option;
    hw_text outline; /* for libconfig */
    int depth;
    int openers[HW_MAX_NESTING];
} parser;

static bool is_one_of(int kind, const char *kinds) {
    return kind != HW_TOKEN_END && strchr(kinds, kind);
}

/* The key in whose setting a token lies, found by walking back through the brackets around it. */
static char *key_around(const hw_token *tokens, int index) {
    char *key = hw_format("%s", "");
    bool wanted = true;
    for (int i = index - 1, closed = 0; i > 0; i--) {
        const int kind = tokens[i].kind;
        if (is_one_of(kind, "})]")) {
            closed++;
        } else if (is_one_of(kind, "{([") && closed > 0) {
            closed--;
        } else if (closed == 0 && is_one_of(kind, "{([;")) {
            wanted = kind != ';';
        } else if (closed == 0 && wanted && kind == '=' && tokens[i - 1].kind == HW_TOKEN_WORD) {
            char *longer = hw_format("%.60s%s%s", tokens[i - 1].text, *key ? "." : "", key);
            free(key);
            key = longer;
            wanted = false;
        }
    }
    return key;
}

/* Takes over the message. */
static void syntax_error(const parser *parse, int index, char *message) {
    char *key = key_around(parse->tokens, index);
    hw_report_error_at(parse->reader->report, parse->tokens[index].place, key, "%s", message);
    free(key);
    free(message);
}

static const hw_token *innermost_bracket(const parser *parse) {
    return parse->depth > 0 ? &parse->tokens[parse->openers[parse->depth - 1]] : NULL;
}

static bool in_list(const parser *parse) {
    return parse->depth > 0 && innermost_bracket(parse)->kind != '{';
}

/* Follows the brackets. Returns a new string if the token at this index cannot be there. */
static char *track_brackets(parser *parse, int index) {
    const hw_token *token = &parse->tokens[index], *opener = innermost_bracket(parse);
    if (token->kind == HW_TOKEN_BROKEN)
        return hw_format("%s", token->problem);
    if (is_one_of(token->kind, "{([")) {
        if (parse->depth == HW_MAX_NESTING)
            return hw_format("brackets nest more than %d deep, which is the limit", HW_MAX_NESTING);
        parse->openers[parse->depth++] = index;
    } else if (is_one_of(token->kind, "})]")) {
        if (!opener)
            return hw_format("this '%c' closes nothing", token->kind);
        if (token->kind != strchr("{}()[]", opener->kind)[1])
            return hw_format("this '%c' does not match the '%c' at %s", token->kind, opener->kind,
                             opener->place);
        parse->depth--;
    } else if (token->kind == HW_TOKEN_END && opener) {
        return hw_format("the '%c' at %s is never closed", opener->kind, opener->place);
    } else if (token->kind == ',' && index > 0 && is_one_of(token[-1].kind, ",([")) {
        return hw_format("unexpected ',' after '%c': the value is missing", token[-1].kind);
    } else if (token->kind == ';' && opener && opener->kind != '{') {
        return hw_format("unexpected ';' in the list that opens at %s: close the list first, or "
                         "separate its elements with commas",
                         opener->place);
    }
    return NULL;
}

static void add_to_outline(parser *parse, int index) {
    const int kind = parse->tokens[index].kind;
    const bool after_equals = index > 0 && parse->tokens[index - 1].kind == '=';
    if (kind == HW_TOKEN_WORD && !after_equals && !in_list(parse))
        hw_text_add(&parse->outline, "name%d\n", index);
    else if (kind == HW_TOKEN_WORD || kind == HW_TOKEN_NUMBER || kind == HW_TOKEN_STRING)
        hw_text_add(&parse->outline, "%d\n", index);
    else if (kind != HW_TOKEN_END)
        hw_text_add(&parse->outline, "%c\n", kind == '[' ? '(' : kind == ']' ? ')' : kind);
}

/* Joins adjacent strings, as C does. Returns how many tokens that took. */
static int join_strings(parser *parse, hw_token *first) {
    hw_text joined = {0};
    int count = 0;
    for (; first[count].kind == HW_TOKEN_STRING; count++) {
        hw_text_add(&joined, "%s", first[count].text);
        first->problem = first->problem ? first->problem : first[count].problem;
        first->doubt = first->doubt ? first->doubt : first[count].doubt;
    }
    first->text = hw_reader_keep(parse->reader, hw_text_finish(&joined));
    return count;
}

/* Merges the tokens that make one value into the first. Returns how many they were. */
static int merge_value(parser *parse, hw_token *first) {
    if (first->kind == HW_TOKEN_STRING)
        return join_strings(parse, first);
    if (first->kind != HW_TOKEN_NUMBER || in_list(parse) || first[1].kind != ',' ||
        first[2].kind != HW_TOKEN_NUMBER)
        return 1;
    int count = 3;
    while (first[count].kind == ',' && first[count + 1].kind == HW_TOKEN_NUMBER)
        count += 2;
    first->problem = hw_reader_keep(
        parse->reader, hw_format("%.30s,%.30s has a comma in it: a number takes a decimal point "
                                 "and no thousands separator, and a list takes [ ]",
                                 first->text, first[2].text));
    return count;
}

static bool is_trailing_comma(const parser *parse, const hw_token *token) {
    return token->kind == ',' && is_one_of(token[1].kind, ")]") && parse->count > 0 &&
           !is_one_of(parse->tokens[parse->count - 1].kind, ",([");
}

static bool prepare(parser *parse, int total) {
    for (int next = 0; next < total;) {
        hw_token *token = &parse->tokens[next];
        next += merge_value(parse, token);
        if (is_trailing_comma(parse, token))
            continue;
        const int index = parse->count++;
        parse->tokens[index] = *token;
        char *fault = track_brackets(parse, index);
        if (fault) {
            syntax_error(parse, index, fault);
            return false;
        }
        add_to_outline(parse, index);
    }
    return true;
}

static void report_unexpected(const parser *parse, int index) {
    const hw_token *token = &parse->tokens[index], *before = index > 0 ? token - 1 : NULL;
    const char *hint = "a setting is written name = value;";
    if (token->problem || (before && before->problem))
        hint = token->problem ? token->problem : before->problem;
    else if (before && before->kind == '=')
        hint = "the value is missing";
    else if (before && before->kind == HW_TOKEN_NUMBER && token->kind == HW_TOKEN_NUMBER)
        hint = "a number has no spaces in it, and a list has [ ] and commas";
    else if (before && is_one_of(before->kind, "})]ns") && is_one_of(token->kind, "{([nsw"))
        hint = "the elements of a list have commas between them, and ( ) or [ ] around them";

    hw_text message = {0};
    if (token->kind == HW_TOKEN_END)
        hw_text_add(&message, "unexpected end");
    else
        hw_text_add(&message, "unexpected '%.60s'", token->text);
    if (before)
        hw_text_add(&message, " after '%.60s'", before->text);
    hw_text_add(&message, ": %s", hint);
    syntax_error(parse, index, hw_text_finish(&message));
}

static void add_children(const parser *parse, hw_node *parent, const config_setting_t *setting) {
    hw_node **link = &parent->first;
    for (int i = 0; i < config_setting_length(setting); i++) {
        const config_setting_t *child = config_setting_get_elem(setting, (unsigned)i);
        const hw_token *token = &parse->tokens[config_setting_source_line(child) - 1];
        hw_node *node = *link = hw_reader_keep(parse->reader, HW_NEW(hw_node, 1));
        const bool named = config_setting_name(child) != NULL;
        node->name = named ? token[0] : (hw_token){.place = token->place};
        if (named)
            node->name.text = hw_reader_lower(parse->reader, token->text);
        node->value = named ? token[2] : token[0];
        node->from_option = parse->from_option;
        add_children(parse, node, child);
        link = &node->next;
    }
}

hw_node *hw_tree_parse(hw_reader *reader, hw_tokens *tokens, bool from_option) {
    parser parse = {.reader = reader, .tokens = tokens->items, .from_option = from_option};
    const bool prepared = prepare(&parse, tokens->count);
    const char *outline = hw_reader_keep(reader, hw_text_finish(&parse.outline));
    if (!prepared)
        return NULL;
    tokens->count = parse.count;

    hw_node *root = NULL;
    config_t config;
    config_init(&config);
    if (config_read_string(&config, outline)) {
        root = hw_reader_keep(reader, HW_NEW(hw_node, 1));
        root->value.kind = '{';
        add_children(&parse, root, config_root_setting(&config));
    } else {
        const int line = config_error_line(&config);
        report_unexpected(&parse, line >= 1 && line <= parse.count ? line - 1 : parse.count - 1);
    }
    config_destroy(&config);
    return root;
}

hw_node *hw_node_find(const hw_node *group, const char *name) {
    hw_node *child = group->first;
    while (child && strcmp(child->name.text, name) != 0)
        child = child->next;
    return child;
}

int hw_node_length(const hw_node *node) {
    int length = 0;
    for (const hw_node *child = node->first; child; child = child->next)
        length++;
    return length;
}
