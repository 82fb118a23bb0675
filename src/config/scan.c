#include "config/scan.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

/* The ASCII character that a word processor, a PDF or a web page has dressed up as the one here. */
static uint32_t plain(const char *at) {
    static const struct {
        uint32_t first, last;
        char meaning;
    } look_alikes[] = {
        {'\t', '\t', ' '},      {'\v', '\f', ' '},      {'\r', '\r', '\n'},
        {0x001A, 0x001A, ' '},  {0x0085, 0x0085, '\n'}, {0x00A0, 0x00A0, ' '},
        {0x00AB, 0x00AB, '"'},  {0x00BB, 0x00BB, '"'},  {0x2000, 0x200F, ' '},
        {0x2010, 0x2015, '-'},  {0x2018, 0x201B, '\''}, {0x201C, 0x201F, '"'},
        {0x2028, 0x2029, '\n'}, {0x202F, 0x202F, ' '},  {0x2060, 0x2060, ' '},
        {0x2212, 0x2212, '-'},  {0x3000, 0x3000, ' '},  {0xFEFF, 0xFEFF, ' '},
    };
    const uint32_t code = hw_character_at(at).code;
    for (int i = 0; i < HW_LENGTH(look_alikes); i++)
        if (code >= look_alikes[i].first && code <= look_alikes[i].last)
            return (uint32_t)look_alikes[i].meaning;
    return code;
}

static const char *next(const char *at) {
    return at + hw_character_at(at).size;
}

static bool is_one_of(const char *at, const char *characters) {
    const uint32_t code = plain(at);
    return code > 0 && code < 0x80 && strchr(characters, (int)code);
}

static bool starts_comment(const char *at) {
    return at[0] == '#' || (at[0] == '/' && (at[1] == '/' || at[1] == '*'));
}

int hw_line_ends(const char *text, size_t size) {
    int count = 0;
    for (const char *at = text; at < text + size; at = next(at))
        count += plain(at) == '\n' && strncmp(at, "\r\n", 2) != 0;
    return count;
}

static const char *place(const hw_scanner *scanner) {
    return scanner->line ? HW_STRING(scanner->reader, "%s:%d", scanner->source, scanner->line)
                         : scanner->source;
}

/* Passes over white space and comments, but not over a comment that has no end. */
static void skip_space(hw_scanner *scanner) {
    while (is_one_of(scanner->at, " \n") || starts_comment(scanner->at)) {
        const char *at = scanner->at, *end = next(at);
        if (strncmp(at, "/*", 2) == 0) {
            end = strstr(at + 2, "*/");
            if (!end)
                return;
            const char *inner = strstr(at + 2, "/*");
            if (inner && inner < end)
                hw_report_warning_at(scanner->reader->report, place(scanner), "",
                                     "this comment holds another /*, so it may lack its own */ and "
                                     "hide settings");
            end += 2;
        } else if (starts_comment(at)) {
            while (*end && plain(end) != '\n')
                end = next(end);
        }
        scanner->line += scanner->line ? hw_line_ends(at, (size_t)(end - at)) : 0;
        scanner->at = end;
    }
}

/* A backslash that starts none of these escapes is itself. It is doubled, since newer versions of
 * libconfig know more of them. */
static void scan_escape(hw_scanner *scanner, hw_token *token, hw_text *value) {
    const char *at = scanner->at;
    const bool control = at[1] && strchr("fnrt", at[1]);
    const bool byte = (at[1] == 'x' || at[1] == 'X') && isxdigit((unsigned char)at[2]) &&
                      isxdigit((unsigned char)at[3]);
    const bool known = control || byte || at[1] == '\\' || at[1] == '"';
    if (control)
        token->doubt = "\\f, \\n, \\r and \\t stand for control characters; for a backslash write "
                       "\\\\, and between directories /";
    if (byte && at[2] == '0' && at[3] == '0') {
        token->kind = HW_TOKEN_BROKEN;
        token->problem = "a string cannot hold \\x00";
    }
    hw_text_add(value, "\\%c", known ? at[1] : '\\');
    scanner->at += known ? 2 : 1;
}

static void scan_string_character(hw_scanner *scanner, hw_token *token, hw_text *value) {
    const hw_character c = hw_character_at(scanner->at);
    if (c.legacy && scanner->line > 0) {
        hw_text_add_character(value, c.code);
        token->doubt = "the text is not UTF-8, and is read as Latin-1 (Windows-1252); if that is "
                       "wrong, save the file as UTF-8";
    } else {
        hw_text_add(value, "%s%.*s", c.code == '"' ? "\\" : "", c.size, scanner->at);
    }
    scanner->at += c.size;
}

/* Inside plain quotes, typographic ones are text. */
static void scan_string(hw_scanner *scanner, hw_token *token) {
    const uint32_t quote = plain(scanner->at);
    const bool typographic = quote != (unsigned char)*scanner->at;
    hw_text value = {0};
    token->kind = HW_TOKEN_STRING;
    scanner->at = next(scanner->at);
    while (quote != (typographic ? plain(scanner->at) : (unsigned char)*scanner->at)) {
        if (*scanner->at == '\0' || *scanner->at == '\n' || *scanner->at == '\r') {
            token->kind = HW_TOKEN_BROKEN;
            token->problem = "the string has no closing quote on its line (it must match the "
                             "opening one, and not be a typographic quote)";
            break;
        }
        if (*scanner->at == '\\')
            scan_escape(scanner, token, &value);
        else
            scan_string_character(scanner, token, &value);
    }
    if (token->kind == HW_TOKEN_STRING)
        scanner->at = next(scanner->at);
    token->text = hw_reader_keep(scanner->reader, hw_text_finish(&value));
}

/* Returns what is wrong with the number, or NULL. libconfig's suffixes L and LL are allowed. */
static const char *parse_number(const char *text, double *number) {
    const char *digits = text + (*text == '+' || *text == '-');
    const bool hexadecimal = digits[0] == '0' && (digits[1] == 'x' || digits[1] == 'X');
    const char *after_integer = hexadecimal ? digits + 2 + strspn(digits + 2, DIGITS "abcdefABCDEF")
                                            : digits + strspn(digits, DIGITS);
    char *end;
    errno = 0;
    *number = strtod(text, &end);
    const bool integer = end == after_integer;
    if (integer && (strcmp(end, "L") == 0 || strcmp(end, "LL") == 0))
        end += strlen(end);

    if (end == text || *end || (hexadecimal && !integer))
        return "is not a number: write digits, a point and an exponent, as in 1.5e-3, with no "
               "units, separators or arithmetic";
    if (errno == ERANGE && (*number == 0 || isinf(*number)))
        return *number == 0 ? "is too small for a double" : "is too large for a double";
    if (!isfinite(*number))
        return "is not a finite number";
    if (integer && digits[0] == '0' && *number != 0 && isdigit((unsigned char)digits[1]))
        return "could be octal or decimal: leave out the leading 0";
    return NULL;
}

/* A word runs up to the next separator, so that 1d3 or 1/16 is never taken for 1. */
static void scan_word(hw_scanner *scanner, hw_token *token) {
    hw_text word = {0};
    uint32_t foreign = 0;
    while (*scanner->at && !is_one_of(scanner->at, " \n=:;,{}()[]\"") &&
           !starts_comment(scanner->at)) {
        const uint32_t code = plain(scanner->at);
        if (!foreign && (code < ' ' || code > '~'))
            foreign = code;
        hw_text_add_character(&word, code);
        scanner->at = next(scanner->at);
    }
    token->text = hw_reader_keep(scanner->reader, hw_text_finish(&word));
    token->kind = strchr(DIGITS "+-.", token->text[0]) ? HW_TOKEN_NUMBER : HW_TOKEN_WORD;

    const char *problem =
        token->kind == HW_TOKEN_NUMBER ? parse_number(token->text, &token->number) : NULL;
    if (foreign)
        problem =
            HW_STRING(scanner->reader,
                      "holds the character U+%04X, which can only be in a string or a comment",
                      (unsigned)foreign);
    if (problem)
        token->problem = HW_STRING(scanner->reader, "%.60s %s", token->text, problem);
}

hw_token hw_scan(hw_scanner *scanner) {
    const char *start = scanner->at;
    skip_space(scanner);
    hw_token token = {
        .kind = HW_TOKEN_END, .place = place(scanner), .text = "", .spaced = scanner->at > start};
    if (starts_comment(scanner->at)) {
        token.kind = HW_TOKEN_BROKEN;
        token.problem = "the comment that /* opens here has no closing */";
    } else if (is_one_of(scanner->at, "=:;,{}()[]")) {
        token.kind = *scanner->at == ':' ? '=' : *scanner->at;
        token.text = HW_STRING(scanner->reader, "%c", *scanner->at);
        scanner->at = next(scanner->at);
    } else if (is_one_of(scanner->at, "\"'")) {
        scan_string(scanner, &token);
    } else if (*scanner->at) {
        scan_word(scanner, &token);
    }
    return token;
}
