/* What the writer and the reader of checkpoints share. */
#pragma once

#include "io/block.h"
#include "io/checkpoint.h"

typedef struct {
    const char *name;
    hw_series *series;
    bool on_all_ranks;    /* or on rank 0 alone */
    bool may_start_empty; /* if a checkpoint is older than this series */
} hw_saved_series;

typedef struct {
    int count;
    hw_saved_series list[HW_TABLES + 2];
} hw_all_series;

hw_all_series hw_checkpoint_series(hw_measurements *measurements);

/* A new string, with a line for each variable. */
char *hw_checkpoint_variables(const hw_evolution *evolution);

/* Reads all of a file and checks it, but changes nothing. Collective. */
bool hw_checkpoint_verify(const char *path, const hw_checkpoint *checkpoint, hw_error *error);
