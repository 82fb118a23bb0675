/* The settings as they were written, before they are held against the table of keys. */
#pragma once

#include "config/tokens.h"

typedef struct hw_node {
    hw_token name;  /* its text is NULL in a list, where its place is the value's */
    hw_token value; /* a word, number or string, or the bracket that opens a group or list */
    struct hw_node *first, *next; /* the first child, and the next sibling */
    bool from_option;
} hw_node;

static inline bool hw_node_is_group(const hw_node *node) {
    return node->value.kind == '{';
}

static inline bool hw_node_is_list(const hw_node *node) {
    return node->value.kind == '[' || node->value.kind == '(';
}

/* The group of all the settings, or NULL after a syntax error. It rewrites the tokens. */
hw_node *hw_tree_parse(hw_reader *reader, hw_tokens *tokens, bool from_option);

/* The first child of a group that has this name, or NULL. */
hw_node *hw_node_find(const hw_node *group, const char *name);

int hw_node_length(const hw_node *node);
