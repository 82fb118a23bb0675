#include "config/reader.h"

#include <ctype.h>

void *hw_reader_keep(hw_reader *reader, void *memory) {
    if (reader->kept_count == reader->kept_capacity) {
        reader->kept_capacity = 2 * reader->kept_capacity + 64;
        reader->kept = hw_resize(reader->kept, reader->kept_capacity, sizeof(void *));
    }
    return reader->kept[reader->kept_count++] = memory;
}

const char *hw_reader_lower(hw_reader *reader, const char *text) {
    char *copy = HW_STRING(reader, "%s", text);
    for (char *at = copy; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return copy;
}

void hw_reader_destroy(hw_reader *reader) {
    for (size_t i = 0; i < reader->kept_count; i++)
        free(reader->kept[i]);
    free(reader->kept);
}
