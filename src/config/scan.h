/* Splits text into tokens. libconfig's own scanner wraps large integers, lets reals overflow,
 * drops the text after an unclosed comment and knows only ASCII, so it never sees users' text. */
#pragma once

#include "config/reader.h"

/* Punctuation has its own character as its kind: one of = ; , { } ( ) [ ]. */
enum {
    HW_TOKEN_END = 0,
    HW_TOKEN_WORD = 'w', /* a name, true or false, @include, or a string that lacks its quotes */
    HW_TOKEN_NUMBER = 'n',
    HW_TOKEN_STRING = 's',
    HW_TOKEN_BROKEN = '!' /* nothing after it can be trusted */
};

typedef struct {
    int kind;
    const char *place;
    const char *text; /* as typed; for a string, its value */
    double number;
    const char *problem; /* why the token is no good, or NULL */
    const char *doubt;   /* why it may not be what was meant, or NULL */
    bool spaced;         /* white space or a comment comes before it */
} hw_token;

typedef struct {
    hw_reader *reader;
    const char *at;
    const char *source; /* the file's name, or the whole --set option */
    int line;           /* from 1 in a file; 0 throughout an option */
    const char *place;  /* made from those two when a token needs it */
} hw_scanner;

hw_token hw_scan(hw_scanner *scanner);
