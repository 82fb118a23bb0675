/* The table of parameters. It drives reading, writing, the restart comparison and the manual. */
#pragma once

#include "base/text.h"
#include "config/params.h"

typedef enum {
    HW_KEY_BOOL,
    HW_KEY_INTEGER,
    HW_KEY_REAL,
    HW_KEY_CHOICE, /* one of a few words, stored as an int: its index */
    HW_KEY_STRING,
    HW_KEY_RECORD /* a group that is an element of a list */
} hw_key_type;

typedef enum {
    HW_SINGLE,
    HW_COUNTED, /* a list whose length is kept in an int */
    HW_PADDED   /* a list whose missing elements are 0 */
} hw_key_shape;

typedef enum { HW_FIXED_DEFAULT, HW_PLANNED, HW_REQUIRED } hw_key_need;

typedef struct {
    double low, high; /* either may be infinite */
    bool open;        /* the bounds themselves are excluded */
    bool even;
} hw_key_range;

typedef struct hw_key {
    const char *name; /* in lower case: "group.key", or "key" at the top level and in a record */
    hw_key_type type;
    size_t offset, size; /* of the value or the first element, in hw_params or in its record */

    hw_key_shape shape;
    size_t count_offset;
    int fewest, most;
    int columns; /* above 0, each element is a list of this many numbers. Such a key is never
                    written */

    hw_key_range range;
    const char *const *choices;   /* ends with NULL */
    const struct hw_key *members; /* a record's own table */

    hw_key_need need;
    const char *alternatives[2]; /* the keys that may be given in the place of a required one */
    double preset;               /* the fixed default of a single number or choice */
    const char *default_text;    /* for a default that takes words to state */

    bool restart_may_change;
    bool (*applies)(const void *record); /* whether the value has any effect; NULL for always */
    const char *help;
} hw_key;

/* Ends with a row that has no name. A group's rows are adjacent. */
extern const hw_key hw_keys[];

/* The name without its group. */
const char *hw_key_leaf(const char *name);

/* The row for a key of a group ("" for none), or NULL. */
const hw_key *hw_key_find(const hw_key *table, const char *group, const char *leaf);

bool hw_key_is_in_group(const hw_key *key, const char *group);
bool hw_key_is_group(const hw_key *table, const char *name);

/* The address by which hw_params_given() and the reports know a key of hw_keys. */
const void *hw_key_member(const hw_key *key, const hw_params *params);

/* Makes it as if this planned key had been left out. Call it before planning. */
void hw_params_forget(hw_params *params, const hw_key *key);

/* The number of values that the key has in this record. */
int hw_key_count(const hw_key *key, const void *record);

/* A new string, such as "black_holes[1].position", for the member at this offset in hw_params.
 * It is empty if no key lies there. */
char *hw_key_at(size_t offset);

/* Adds what a value may be, such as "4 to 16" or "> 0". Adds nothing if any value will do. */
void hw_key_add_range(hw_text *text, const hw_key *key);

/* Adds how many elements a list may have, such as "1 to 3". */
void hw_key_add_length(hw_text *text, const hw_key *key);
