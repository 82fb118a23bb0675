/* libconfig gets the text with one token on each line. All that it says of a setting or an error is
 * a line number, and that then leads back to the token, with its own file, line and key. */
#include "config/parse.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool is(const hw_token *token, const char *kinds) {
    return strchr(kinds, token->kind) != NULL;
}

static bool is_in_list(const hw_token *token) {
    return token->bracket->kind != '{';
}

static const char *key_of_name(hw_reader *reader, const hw_token *name) {
    const char *group = name->bracket->key;
    return hw_reader_lower(reader,
                           HW_STRING(reader, "%s%s%.60s", group, *group ? "." : "", name->text));
}

/* Gives a token its context, from the token before it. */
static void locate(hw_reader *reader, hw_token *token) {
    const hw_token *before = token - 1;
    const hw_token *setting = is(before, "})]") ? before->bracket : before;
    token->bracket = is(before, "{([") ? before : setting->bracket;
    token->from_option = before->from_option;
    if (token->kind == '=' && before->kind == HW_TOKEN_WORD)
        token->key = key_of_name(reader, before);
    else
        token->key = before->kind == ';' ? token->bracket->key : setting->key;
}

/* Why a token cannot be there, or NULL. libconfig would say only "syntax error" of a bracket, and
 * from version 1.7 on it passes over a doubled comma. */
static const char *fault_of(hw_reader *reader, const hw_token *token) {
    const hw_token *bracket = token->bracket;
    int depth = 0;
    for (const hw_token *outer = bracket; outer->bracket; outer = outer->bracket)
        depth++;
    if (token->kind == HW_TOKEN_BROKEN)
        return token->problem;
    if (is(token, "{([") && depth == HW_MAX_NESTING)
        return HW_STRING(reader, "brackets nest more than %d deep, which is the limit", depth);
    if (is(token, "})]") && depth == 0)
        return HW_STRING(reader, "this '%c' closes nothing", token->kind);
    if (is(token, "})]") && token->kind != strchr("{}()[]", bracket->kind)[1])
        return HW_STRING(reader, "this '%c' does not match the '%c' at %s", token->kind,
                         bracket->kind, bracket->place);
    if (token->kind == HW_TOKEN_END && depth > 0)
        return HW_STRING(reader, "the '%c' at %s is never closed", bracket->kind, bracket->place);
    if (token->kind == ',' && is(token - 1, ",(["))
        return HW_STRING(reader, "unexpected ',' after '%c': the value is missing", token[-1].kind);
    if (token->kind == ';' && is_in_list(token))
        return HW_STRING(reader,
                         "unexpected ';' in the list that opens at %s: close the list first, or "
                         "separate its elements with commas",
                         bracket->place);
    return NULL;
}

/* Adds a token in the form that libconfig reads rightly: its [ ] cannot mix types, nor end in a
 * comma. A '?' makes it stop at a bad name, or at a value that is out of place. */
static void add_mended(hw_reader *reader, hw_text *text, const hw_token *token) {
    const hw_token *before = token - 1;
    const char *lower = hw_reader_lower(reader, token->text);
    const bool is_value = before->kind == '=' || (is_in_list(token) && is(before, ",(["));
    const bool is_name = token->kind == HW_TOKEN_WORD && isalpha((unsigned char)lower[0]) &&
                         !lower[strspn(lower, HW_NAME_CHARACTERS)];
    if (token->from_option && !before->bracket) /* an option's key is a path */
        hw_text_add(text, "option");
    else if (token->kind == HW_TOKEN_STRING && (is_value || before->kind == HW_TOKEN_STRING))
        hw_text_add(text, "\"%s\"", token->text);
    else if (is(token, "wns") && !is_value)
        hw_text_add(text, "%s", is_name ? lower : "?");
    else if (token->kind == HW_TOKEN_NUMBER && !token->problem)
        hw_text_add_real(text, token->number);
    else if (is(token, "wn") && strcmp(lower, "true") != 0 && strcmp(lower, "false") != 0)
        hw_text_add_quoted(text, token->text);
    else if (is(token, "[]"))
        hw_text_add(text, token->kind == '[' ? "(" : ")");
    else if (token->kind != ',' || !is(token + 1, ")]"))
        hw_text_add(text, "%s", token->text);
    hw_text_add(text, "\n");
}

static const char *likely_cause(const hw_token *token) {
    const hw_token *before = token - 1;
    if (token->kind == HW_TOKEN_NUMBER && before->kind == ',' && is(before - 1, "n"))
        return "a number takes a decimal point and no thousands separator, and a list takes [ ]";
    if (token->problem || before->problem)
        return token->problem ? token->problem : before->problem;
    if (before->kind == '=')
        return "the value is missing";
    if (token->kind == HW_TOKEN_WORD && strchr(token->text, '.'))
        return "in a file, groups take braces, as in grid = { order = 4; }; a dotted key is for "
               "--set";
    if (before->kind == HW_TOKEN_NUMBER && token->kind == HW_TOKEN_NUMBER)
        return "a number has no spaces in it, and a list has [ ] and commas";
    if (is(before, "})]ns") && is(token, "{([nsw"))
        return "the elements of a list have commas between them, and ( ) or [ ] around them";
    return "a setting is written name = value;";
}

/* Says why libconfig stopped at this token. */
static void explain(hw_reader *reader, const hw_token *token) {
    for (const hw_token *first = token->bracket + 1; is(token, "w") && first < token; first++)
        if (first->bracket == token->bracket && first[1].kind == '=' &&
            strcasecmp(first->text, token->text) == 0) {
            hw_report_error_at(reader->report, token->place, key_of_name(reader, token),
                               "given twice, here and at %s; %s", first->place,
                               first[2].kind == '{' ? "put all of the group's keys in one { }"
                                                    : "keep one");
            return;
        }
    hw_report_error_at(reader->report, token->place, token->key, "unexpected %s%s: %s",
                       token->kind == HW_TOKEN_END ? "end"
                                                   : HW_STRING(reader, "'%.60s'", token->text),
                       token[-1].bracket ? HW_STRING(reader, " after '%.60s'", token[-1].text) : "",
                       likely_cause(token));
}

/* Ties each setting to the token of its value. */
static void attach_tokens(config_setting_t *setting, hw_token *tokens) {
    hw_token *token = &tokens[config_setting_source_line(setting)];
    while (is(token, ",)]")) /* libconfig has looked past a string, for another to join to it */
        token--;
    config_setting_set_hook(setting, config_setting_name(setting) ? token + 2 : token);
    for (int i = 0; i < config_setting_length(setting); i++)
        attach_tokens(config_setting_get_elem(setting, i), tokens);
}

config_setting_t *hw_parse(hw_reader *reader, hw_token *tokens, config_t *config) {
    int count = 0;
    while (tokens[count].kind != HW_TOKEN_END) {
        hw_token *token = &tokens[++count];
        locate(reader, token);
        const char *fault = fault_of(reader, token);
        if (fault) {
            hw_report_error_at(reader->report, token->place, token->key, "%s", fault);
            return NULL;
        }
        if (token->doubt)
            hw_report_warning_at(reader->report, token->place, token->key, "%s", token->doubt);
    }
    hw_text text = {0};
    for (int i = 1; i < count; i++)
        add_mended(reader, &text, &tokens[i]);
    if (!config_read_string(config, hw_reader_keep(reader, hw_text_finish(&text)))) {
        const int line = config_error_line(config);
        explain(reader, &tokens[line >= 1 && line <= count ? line : count]);
        return NULL;
    }
    attach_tokens(config_root_setting(config), tokens);
    return config_root_setting(config);
}
