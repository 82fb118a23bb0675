/* How a run begins: afresh, from a checkpoint, or not at all. */
#pragma once

#include "app/options.h"
#include "app/state.h"
#include "io/step_files.h"

/* Starts as {0}. It is rank 0's, which holds the lock on the directory. */
typedef struct {
    bool has_lock;
    hw_steps checkpoints; /* its count covers those that may yet be good */
    int listed;           /* the steps after them, up to this count, are those of damaged ones */
} hw_startup;

/* Plans the run, as a continuation if that is asked for and possible. Fills in the run's params and
 * provenance. Changes no results. For rank 0. */
bool hw_startup_plan(hw_startup *startup, const hw_options *options, hw_run *run, hw_error *error);

typedef enum { HW_BEGIN_AFRESH, HW_BEGIN_RESTORED, HW_BEGIN_NOTHING } hw_beginning;

/* Takes the directory, and decides. A run afresh finds it cleared. For rank 0. */
hw_beginning hw_startup_decide(hw_startup *startup, const hw_options *options,
                               const hw_params *params, hw_error *error);

/* The same for a companion, within the directory of its run. Returns whether it has checkpoints. */
bool hw_startup_of_companion(hw_startup *startup, const hw_params *params, hw_error *error);

/* Restores the newest good checkpoint, sets any newer, damaged ones aside, and removes the output
 * that it outdates. One that cannot be read is an error, and nothing is changed. Collective. */
bool hw_startup_restore(hw_startup *startup, hw_run *run, hw_error *error);
