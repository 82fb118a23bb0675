/* All that a run needs to go on, in one file that any number of ranks can read. The format is
 * described in docs/restarts.md, and every later release must read it. */
#pragma once

#include "io/block.h"
#include "measure/measurements.h"

/* The two versions differ only in the precision of their fields. */
enum { HW_CHECKPOINT_OF_DOUBLES = 1, HW_CHECKPOINT_OF_FLOATS = 2, HW_CHECKPOINT_VERSION = 2 };

/* What a run was asked to be, as hw_params_text() and hw_params_given_keys() put it. */
typedef struct {
    char *parameters, *given_keys;
} hw_provenance;

void hw_provenance_destroy(hw_provenance *provenance);

/* What is saved and restored. The provenance counts on rank 0 only. */
typedef struct {
    hw_evolution *evolution;
    hw_measurements *measurements;
    hw_series *record; /* the boxes that it replays, if it has rows */
    hw_provenance provenance;
    double wall_seconds; /* of the whole run so far */
} hw_checkpoint;

typedef struct {
    const char *name;
    hw_series *series;
    bool on_all_ranks;    /* or on rank 0 alone */
    bool may_start_empty; /* if a checkpoint is older than this series */
    bool optional;        /* whether it is left out when it has no rows */
} hw_saved_series;

typedef struct {
    int count;
    hw_saved_series list[HW_TABLES + 5];
} hw_all_series;

hw_all_series hw_checkpoint_series(const hw_checkpoint *checkpoint);

/* A new string, with a line for each variable. */
char *hw_checkpoint_variables(const hw_evolution *evolution);

/* This rank's part of a box's dataset. */
typedef struct {
    char name[24];
    const hw_patch *patch;
    hw_block block;
    hw_view packed; /* its cells as they are stored, in a stage that is free between steps */
} hw_stored_box;

typedef struct {
    int count;
    hw_stored_box *list; /* from the coarsest level on; release it with free() */
} hw_stored_boxes;

hw_stored_boxes hw_checkpoint_boxes(const hw_mesh *mesh);
