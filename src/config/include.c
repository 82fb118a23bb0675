#include "config/include.h"

#include "config/decode.h"

#include <errno.h>
#include <libconfig.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct {
    hw_reader *reader;
    hw_token *tokens;
    int count, includes, depth;
    bool ended;
    size_t bytes;
    struct stat open_files[HW_MAX_INCLUDE_DEPTH + 1]; /* the first, then those being included */
} gatherer;

static void add_file(gatherer *gather, const char *name, const char *bytes, size_t size);

static void add(gatherer *gather, hw_token token) {
    if (gather->count > HW_MAX_TOKENS) {
        token.kind = HW_TOKEN_BROKEN;
        token.problem = HW_STRING(
            gather->reader, "more than %d names, values and punctuation marks, which is the limit",
            HW_MAX_TOKENS);
    }
    gather->tokens[gather->count++] = token;
    gather->ended = token.kind == HW_TOKEN_END || token.kind == HW_TOKEN_BROKEN;
}

static void give_up(gatherer *gather, const char *place, const char *problem) {
    add(gather, (hw_token){.kind = HW_TOKEN_BROKEN, .place = place, .problem = problem});
}

/* The file that a string names, as seen from the including one. libconfig undoes the escapes. */
static const char *path_beside(hw_reader *reader, const char *file, const char *string) {
    const char *name = "", *slash = strrchr(file, '/');
    config_t config;
    config_init(&config);
    if (config_read_string(&config, HW_STRING(reader, "name = \"%s\"", string)))
        config_lookup_string(&config, "name", &name);
    const char *path = HW_STRING(reader, "%.*s%s",
                                 slash && *name != '/' ? (int)(slash + 1 - file) : 0, file, name);
    config_destroy(&config);
    return path;
}

/* Returns why the file cannot be included, or NULL. */
static const char *include(gatherer *gather, const char *path) {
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
        return HW_STRING(gather->reader, "the limit is %d includes, nested at most %d deep",
                         HW_MAX_INCLUDES, HW_MAX_INCLUDE_DEPTH);
    hw_text bytes = {0};
    const int failure = hw_load_file(path, &bytes);
    gather->open_files[++gather->depth] = file;
    if (!failure)
        add_file(gather, path, bytes.bytes, bytes.size);
    gather->depth--;
    free(bytes.bytes);
    return failure ? strerror(failure) : NULL;
}

static void add_included(gatherer *gather, hw_scanner *scanner, const char *place) {
    const hw_token name = hw_scan(scanner);
    if (scanner->line == 0 || name.kind != HW_TOKEN_STRING) {
        give_up(gather, place,
                scanner->line == 0 ? "@include: works only in a file"
                                   : "@include: needs a file's name in quotes");
        return;
    }
    const char *path = path_beside(gather->reader, scanner->source, name.text);
    const char *obstacle = include(gather, path);
    if (obstacle)
        give_up(gather, place,
                HW_STRING(gather->reader, "@include: cannot read %s: %s", path, obstacle));
    scanner->at += *scanner->at == ';'; /* not libconfig's way, but other lines end with one */
}

static void add_scanned(gatherer *gather, hw_scanner scanner) {
    while (!gather->ended) {
        const hw_token token = hw_scan(&scanner);
        if (token.kind == HW_TOKEN_END && gather->depth > 0)
            return;
        if (token.kind == HW_TOKEN_WORD && strcasecmp(token.text, "@include") == 0)
            add_included(gather, &scanner, token.place);
        else
            add(gather, token);
    }
}

static void add_file(gatherer *gather, const char *name, const char *bytes, size_t size) {
    hw_reader *reader = gather->reader;
    hw_text decoded = {0};
    const char *fault = hw_decode(&decoded, bytes, size);
    const char *text = hw_reader_keep(reader, hw_text_finish(&decoded));
    gather->bytes += size;
    if (gather->bytes > HW_MAX_TEXT_BYTES)
        give_up(
            gather, name,
            HW_STRING(
                reader,
                "too large: the limit for a parameter file with all that it includes is %d bytes",
                HW_MAX_TEXT_BYTES));
    else if (fault)
        give_up(gather, HW_STRING(reader, "%s:%d", name, 1 + hw_line_ends(text, strlen(text))),
                fault);
    else
        add_scanned(gather, (hw_scanner){reader, text, name, .line = 1});
}

static gatherer start(hw_reader *reader, const char *place) {
    hw_token *room = hw_reader_keep(reader, hw_resize(NULL, HW_MAX_TOKENS + 2, sizeof *room));
    room[0] = (hw_token){.kind = '{', .place = place, .key = ""};
    return (gatherer){reader, room, .count = 1};
}

hw_token *hw_tokens_of_file(hw_reader *reader, const char *name, const char *bytes, size_t size) {
    gatherer gather = start(reader, name);
    if (stat(name, &gather.open_files[0]) != 0) /* the text need not come from a file */
        gather.open_files[0] = (struct stat){0};
    add_file(&gather, name, bytes, size);
    return gather.tokens;
}

hw_token *hw_tokens_of_option(hw_reader *reader, const char *place, const char *key,
                              const char *value) {
    gatherer gather = start(reader, place);
    gather.tokens[0].from_option = true;
    add(&gather, (hw_token){.kind = HW_TOKEN_WORD, .place = place, .text = key});
    add(&gather, (hw_token){.kind = '=', .place = place, .text = "="});
    add_scanned(&gather, (hw_scanner){reader, value, place, .line = 0});
    return gather.tokens;
}
