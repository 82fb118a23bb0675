/* The files of a run that belong to a step: DIRECTORY/FOLDER/step_0000000120.EXTENSION. */
#pragma once

#include "base/error.h"

typedef struct {
    const char *folder, *extension;
} hw_step_files;

extern const hw_step_files HW_CHECKPOINTS, HW_SNAPSHOTS, HW_SNAPSHOT_TABLES, HW_SURFACES;

typedef struct {
    int count;
    long long *step; /* ascending; release it with free() */
} hw_steps;

/* A new string. */
char *hw_step_path(const char *directory, hw_step_files kind, long long step);

/* The steps that have a whole file. A missing folder has none. */
bool hw_steps_list(const char *directory, hw_step_files kind, hw_steps *steps, hw_error *error);

/* Adds ".damaged" to a file's name. Nothing here lists or removes it after that. */
bool hw_step_set_aside(const char *directory, hw_step_files kind, long long step, hw_error *error);

/* Removes the files of all steps outside first <= step <= last, and all unfinished ones. */
bool hw_steps_keep(const char *directory, hw_step_files kind, long long first, long long last,
                   hw_error *error);
