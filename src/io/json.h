/* Writing JSON, and looking values up in it. */
#pragma once

#include "base/text.h"

enum { HW_JSON_MAX_DEPTH = 16 };

/* Start from {0} and open an object. Each value takes a key inside an object, and NULL elsewhere.
 */
typedef struct {
    hw_text text;
    int depth;
    char closers[HW_JSON_MAX_DEPTH];
    bool has_items;
} hw_json;

void hw_json_open_object(hw_json *json, const char *key);
void hw_json_open_list(hw_json *json, const char *key);
void hw_json_close(hw_json *json);

void hw_json_null(hw_json *json, const char *key);
void hw_json_integer(hw_json *json, const char *key, long long value);
void hw_json_string(hw_json *json, const char *key, const char *value);

/* The fewest digits that read back exactly. A value that is not finite becomes null. */
void hw_json_number(hw_json *json, const char *key, double value);
void hw_json_numbers(hw_json *json, const char *key, const double *values, int count);

/* Three numbers, or null unless all are finite. */
void hw_json_vector(hw_json *json, const char *key, const double values[3]);

/* Opens the object if it exists, and writes null if not. */
static inline bool hw_json_open_if(hw_json *json, const char *key, bool exists) {
    if (exists)
        hw_json_open_object(json, key);
    else
        hw_json_null(json, key);
    return exists;
}

/* Where the value of an object's member begins. NULL if it has none, or if `object` is NULL or
 * does not begin a whole object. */
const char *hw_json_member(const char *object, const char *key);

/* A member that is a number, or else NaN. */
double hw_json_member_number(const char *object, const char *key);

/* Returns how many a list has, or 0 if it has more than `most` or anything but numbers. */
int hw_json_member_numbers(const char *object, const char *key, double *values, int most);

/* A member that is a list of three numbers, or else NaNs. */
void hw_json_member_vector(const char *object, const char *key, double values[3]);
