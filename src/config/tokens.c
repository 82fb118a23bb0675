#include "config/tokens.h"

#include "base/memory.h"
#include "config/decode.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct {
    hw_reader *reader;
    hw_tokens *tokens;
    size_t bytes;
    int includes, depth;
    struct stat open_files[HW_MAX_INCLUDE_DEPTH + 1]; /* the first, then those being included */
} gatherer;

static bool add_file(gatherer *gather, const char *name, const char *bytes, size_t size);

static bool add_token(gatherer *gather, hw_token token) {
    hw_tokens *tokens = gather->tokens;
    if (tokens->count == HW_MAX_TOKENS) {
        hw_report_error_at(gather->reader->report, token.place, "",
                           "more than %d names, values and punctuation marks, which is the limit",
                           HW_MAX_TOKENS);
        return false;
    }
    if (tokens->count == tokens->capacity) {
        tokens->capacity = 2 * tokens->capacity + 64;
        tokens->items = hw_resize(tokens->items, (size_t)tokens->capacity, sizeof token);
    }
    tokens->items[tokens->count++] = token;
    return true;
}

static bool is_broken(const hw_tokens *tokens) {
    return tokens->count > 0 && tokens->items[tokens->count - 1].kind == HW_TOKEN_BROKEN;
}

static const char *path_beside(hw_reader *reader, const char *file, const char *name) {
    const char *slash = strrchr(file, '/');
    const int length = slash && name[0] != '/' ? (int)(slash + 1 - file) : 0;
    return hw_reader_keep(reader, hw_format("%.*s%s", length, file, name));
}

/* Returns why the file cannot be included, or NULL. */
static const char *load_included(gatherer *gather, const char *path, hw_text *bytes) {
    struct stat file;
    if (stat(path, &file) != 0)
        return strerror(errno);
    if (!S_ISREG(file.st_mode))
        return S_ISDIR(file.st_mode) ? "it is a directory" : "it is not a regular file";
    for (int i = 0; i <= gather->depth; i++)
        if (gather->open_files[i].st_dev == file.st_dev &&
            gather->open_files[i].st_ino == file.st_ino)
            return "it would include itself without end";
    if (gather->depth == HW_MAX_INCLUDE_DEPTH || ++gather->includes > HW_MAX_INCLUDES)
        return hw_reader_keep(gather->reader,
                              hw_format("the limit is %d includes, nested at most %d deep",
                                        HW_MAX_INCLUDES, HW_MAX_INCLUDE_DEPTH));
    gather->open_files[gather->depth + 1] = file;
    const int failure = hw_load_file(path, bytes);
    return failure ? strerror(failure) : NULL;
}

static bool add_included(gatherer *gather, hw_scanner *scanner, const char *place) {
    hw_report *report = gather->reader->report;
    const hw_token name = hw_scan(scanner);
    if (scanner->line == 0 || name.kind != HW_TOKEN_STRING || name.problem) {
        hw_report_error_at(report, place, "@include", "%s",
                           scanner->line == 0 ? "works only in a file"
                                              : "needs a file's name in quotes");
        return false;
    }
    const char *path = path_beside(gather->reader, scanner->source, name.text);
    hw_text bytes = {0};
    const char *obstacle = load_included(gather, path, &bytes);
    if (obstacle)
        hw_report_error_at(report, place, "@include", "cannot read %s: %s", path, obstacle);

    gather->depth++;
    const bool added = !obstacle && add_file(gather, path, bytes.bytes, bytes.size);
    gather->depth--;
    free(bytes.bytes);

    if (*scanner->at == ';') /* not libconfig's way, but every other line ends with one */
        scanner->at++;
    return added;
}

static bool add_scanned(gatherer *gather, hw_scanner *scanner) {
    while (!is_broken(gather->tokens)) {
        const hw_token token = hw_scan(scanner);
        if (token.kind == HW_TOKEN_END)
            return gather->depth > 0 || add_token(gather, token);
        const bool includes = token.kind == HW_TOKEN_WORD && !strcasecmp(token.text, "@include");
        if (!(includes ? add_included(gather, scanner, token.place) : add_token(gather, token)))
            return false;
    }
    return true;
}

static bool add_file(gatherer *gather, const char *name, const char *bytes, size_t size) {
    gather->bytes += size;
    if (gather->bytes > HW_MAX_TEXT_BYTES) {
        hw_report_error_at(gather->reader->report, name, "",
                           "too large: the limit for a parameter file with all that it includes "
                           "is %d bytes",
                           HW_MAX_TEXT_BYTES);
        return false;
    }
    const char *text = hw_decode(gather->reader, name, bytes, size);
    hw_scanner scanner = {.reader = gather->reader, .at = text, .source = name, .line = 1};
    return text && add_scanned(gather, &scanner);
}

bool hw_tokens_of_file(hw_reader *reader, const char *name, const char *bytes, size_t size,
                       hw_tokens *tokens) {
    gatherer gather = {.reader = reader, .tokens = tokens};
    if (stat(name, &gather.open_files[0]) != 0) /* the text need not come from a file */
        gather.open_files[0] = (struct stat){0};
    return add_file(&gather, name, bytes, size);
}

bool hw_tokens_of_option(hw_reader *reader, const char *place, const char *key, const char *value,
                         hw_tokens *tokens) {
    gatherer gather = {.reader = reader, .tokens = tokens};
    hw_scanner scanner = {.reader = reader, .at = value, .source = place};
    return add_token(&gather, (hw_token){.kind = HW_TOKEN_WORD, .place = place, .text = key}) &&
           add_token(&gather, (hw_token){.kind = '=', .place = place, .text = "="}) &&
           add_scanned(&gather, &scanner);
}
