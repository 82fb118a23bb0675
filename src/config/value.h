/* Checks and stores one number, boolean, choice or string. */
#pragma once

#include "config/keys.h"
#include "config/tree.h"

/* Reports an error under the given path if the node is no value for the key. */
void hw_value_store(hw_report *report, const hw_key *key, const hw_node *node, const char *path,
                    void *target);

/* Stores a number, or the index of a choice, as the key's type. */
void hw_value_store_number(const hw_key *key, double number, void *target);

/* Adds "found ...", saying what the node holds. */
void hw_value_add_found(hw_text *text, const hw_node *node);
