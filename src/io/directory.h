/* A run's output directory, and which of its files are hyperweyl's. For one rank. */
#pragma once

#include "base/error.h"

/* Creates the directories above it too. One that exists will do. */
bool hw_directory_create(const char *directory, hw_error *error);

/* Keeps other runs out until this process ends, however it ends. Fails if another has the
 * directory. On a file system without locks it succeeds, and sets `locked` to false. */
bool hw_directory_lock(const char *directory, bool *locked, hw_error *error);

/* A new string: the directory of the run's companion. */
char *hw_directory_of_companion(const char *directory);

/* Whether there is an entry of this name. One that cannot be looked up counts as there. */
bool hw_directory_has(const char *directory, const char *name);

/* A new string: the path of one file that a run wrote, or NULL if there is none. */
char *hw_directory_find_result(const char *directory, hw_error *error);

/* Removes the summary and the analysis, which a run that goes on outdates, and unfinished files. */
bool hw_directory_reopen(const char *directory, hw_error *error);

/* Removes all that a run and its companion wrote, and nothing else. */
bool hw_directory_clear(const char *directory, hw_error *error);
