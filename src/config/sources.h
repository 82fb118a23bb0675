/* Where each given key came from. Private to this folder. */
#pragma once

#include "config/params.h"

hw_sources *hw_sources_create(const char *file);

/* A place is "FILE:LINE" or "--set KEY=VALUE". Both strings are copied. */
void hw_sources_add(hw_sources *sources, const char *key, const char *place);
void hw_sources_inherit(hw_sources *sources, const char *key, const hw_sources *from);

/* NULL if the key was not given. */
const char *hw_sources_place(const hw_sources *sources, const char *key);

const char *hw_sources_file(const hw_sources *sources);

/* A new string: the key of the member at this address inside params. */
char *hw_params_key(const hw_params *params, const void *member);
