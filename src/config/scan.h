/* Finds the words, strings and punctuation in a text, and checks what libconfig does not. It would
 * wrap large integers, let reals overflow, read 1d3 as 1, drop all that follows an unclosed
 * comment, and stop at any character that was pasted from a PDF. */
#pragma once

#include "config/reader.h"

#define HW_NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyz0123456789_-"

/* Punctuation has its own character as its kind: one of = ; , { } ( ) [ ]. */
enum {
    HW_TOKEN_END = '$',
    HW_TOKEN_WORD = 'w', /* a name, true or false, @include, or a string that lacks its quotes */
    HW_TOKEN_NUMBER = 'n',
    HW_TOKEN_STRING = 's',
    HW_TOKEN_BROKEN = '!' /* nothing after it can be trusted */
};

typedef struct hw_token {
    int kind;
    const char *place;
    const char *text; /* as typed; for a string, what libconfig needs between double quotes */
    double number;
    const char *problem; /* why the token is no good, or NULL */
    const char *doubt;   /* why it may not be what was meant, or NULL */
    bool spaced;         /* white space or a comment comes before it */

    /* parse.c adds these. */
    bool from_option;
    const char *key;                /* of the setting that it lies in */
    const struct hw_token *bracket; /* the innermost around it */
} hw_token;

typedef struct {
    hw_reader *reader;
    const char *at;
    const char *source; /* the file's name, or the whole --set option */
    int line;           /* from 1 in a file; 0 throughout an option */
} hw_scanner;

hw_token hw_scan(hw_scanner *scanner);

/* How many lines end in this part of a text, in any system's way. */
int hw_line_ends(const char *text, size_t size);
