#include "config/scan.h"

#include "base/memory.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

/* The ASCII character that a word processor, a PDF or a web page has dressed up as this one. */
static uint32_t plain(uint32_t code) {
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
    for (int i = 0; i < HW_LENGTH(look_alikes); i++)
        if (code >= look_alikes[i].first && code <= look_alikes[i].last)
            return (uint32_t)look_alikes[i].meaning;
    return code;
}

static uint32_t peek(const hw_scanner *scanner) {
    return plain(hw_character_at(scanner->at).code);
}

static bool sees(const hw_scanner *scanner, const char pair[2]) {
    return scanner->at[0] == pair[0] && scanner->at[1] == pair[1];
}

static bool sees_one_of(const hw_scanner *scanner, const char *characters) {
    const uint32_t code = peek(scanner);
    return code > 0 && code < 0x80 && strchr(characters, (int)code);
}

static void advance(hw_scanner *scanner) {
    if (scanner->line > 0 && peek(scanner) == '\n' && !sees(scanner, "\r\n")) {
        scanner->line++;
        scanner->place = NULL;
    }
    scanner->at += hw_character_at(scanner->at).size;
}

static const char *place(hw_scanner *scanner) {
    if (scanner->line == 0)
        return scanner->source;
    if (!scanner->place)
        scanner->place =
            hw_reader_keep(scanner->reader, hw_format("%s:%d", scanner->source, scanner->line));
    return scanner->place;
}

/* Stays at the comment's start, and returns false, if it has no end. */
static bool skip_block_comment(hw_scanner *scanner) {
    const char *end = strstr(scanner->at + 2, "*/");
    if (!end)
        return false;
    hw_scanner start = *scanner;
    bool nested = false;
    for (scanner->at += 2; scanner->at < end; advance(scanner))
        nested |= sees(scanner, "/*");
    scanner->at += 2;
    if (nested)
        hw_report_warning_at(scanner->reader->report, place(&start), "",
                             "this comment holds another /*, so it may lack its own */ and hide "
                             "settings");
    return true;
}

static void skip_space(hw_scanner *scanner) {
    for (;;) {
        if (sees_one_of(scanner, " \n"))
            advance(scanner);
        else if (*scanner->at == '#' || sees(scanner, "//"))
            while (*scanner->at && peek(scanner) != '\n')
                advance(scanner);
        else if (!sees(scanner, "/*") || !skip_block_comment(scanner))
            return;
    }
}

/* As in libconfig, a backslash that starts no escape is itself. */
static void scan_escape(hw_scanner *scanner, hw_token *token, hw_text *value) {
    const char *at = scanner->at;
    char byte = '\\';
    int size = 1;
    if (at[1] == '\\' || at[1] == '"') {
        byte = at[1];
        size = 2;
    } else if (at[1] && strchr("fnrt", at[1])) {
        byte = strchr("f\fn\nr\rt\t", at[1])[1];
        size = 2;
        token->doubt = "\\f, \\n, \\r and \\t stand for control characters; for a backslash write "
                       "\\\\, and between directories /";
    } else if ((at[1] == 'x' || at[1] == 'X') && isxdigit((unsigned char)at[2]) &&
               isxdigit((unsigned char)at[3])) {
        byte = (char)strtol((char[]){at[2], at[3], '\0'}, NULL, 16);
        size = 4;
    }
    if (byte == '\0')
        token->problem = "a string cannot hold \\x00";
    hw_text_add_bytes(value, &byte, 1);
    scanner->at += size;
}

static void scan_string_character(hw_scanner *scanner, hw_token *token, hw_text *value) {
    const hw_character c = hw_character_at(scanner->at);
    if (c.legacy && scanner->line > 0) {
        hw_text_add_character(value, c.code);
        token->doubt = "the text is not UTF-8, and is read as Latin-1 (Windows-1252); if that is "
                       "wrong, save the file as UTF-8";
    } else {
        hw_text_add_bytes(value, scanner->at, (size_t)c.size);
    }
    scanner->at += c.size;
}

/* Inside plain quotes, typographic ones are text. */
static void scan_string(hw_scanner *scanner, hw_token *token) {
    const uint32_t quote = peek(scanner);
    const bool typographic = quote != (unsigned char)*scanner->at;
    hw_text value = {0};
    token->kind = HW_TOKEN_STRING;
    advance(scanner);
    while (quote != (typographic ? peek(scanner) : (unsigned char)*scanner->at)) {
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
        advance(scanner);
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
    while (*scanner->at && !sees_one_of(scanner, " \n=:;,{}()[]\"#") && !sees(scanner, "//") &&
           !sees(scanner, "/*")) {
        const uint32_t code = peek(scanner);
        if (!foreign && (code < ' ' || code > '~'))
            foreign = code;
        hw_text_add_character(&word, code);
        advance(scanner);
    }
    token->text = hw_reader_keep(scanner->reader, hw_text_finish(&word));
    token->kind = strchr(DIGITS "+-.", token->text[0]) ? HW_TOKEN_NUMBER : HW_TOKEN_WORD;

    const char *problem =
        token->kind == HW_TOKEN_NUMBER ? parse_number(token->text, &token->number) : NULL;
    if (foreign)
        token->problem = hw_reader_keep(
            scanner->reader,
            hw_format(
                "%.60s holds the character U+%04X, which can only be in a string or a comment",
                token->text, (unsigned)foreign));
    else if (problem)
        token->problem =
            hw_reader_keep(scanner->reader, hw_format("%.60s %s", token->text, problem));
}

hw_token hw_scan(hw_scanner *scanner) {
    const char *start = scanner->at;
    skip_space(scanner);
    hw_token token = {.place = place(scanner), .text = "", .spaced = scanner->at > start};
    if (sees(scanner, "/*")) {
        token.kind = HW_TOKEN_BROKEN;
        token.problem = "the comment that /* opens here has no closing */";
    } else if (sees_one_of(scanner, "=:;,{}()[]")) {
        token.kind = *scanner->at == ':' ? '=' : *scanner->at;
        token.text = hw_reader_keep(scanner->reader, hw_format("%c", *scanner->at));
        advance(scanner);
    } else if (sees_one_of(scanner, "\"'")) {
        scan_string(scanner, &token);
    } else if (*scanner->at) {
        scan_word(scanner, &token);
    }
    return token;
}
