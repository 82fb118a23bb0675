/* When a run must stop early: on a signal, or ahead of its wall-time limit. */
#pragma once

/* From now on SIGTERM, SIGINT and SIGUSR1 only ask for a stop, and a closed pipe or a limit on
 * the size of files only makes a write fail. The wall-time limit counts from this call. */
void hw_stop_listen(void);

double hw_stop_seconds_used(void);

typedef struct {
    double limit;        /* in seconds; 0 for none */
    double last_asked;   /* a wall time; 0 before the first step */
    double longest_step; /* with its measurements and output */
    double stopping;     /* the longest that a checkpoint has taken, or at first a guess */
} hw_deadline;

/* For a run whose checkpoints have this size. */
hw_deadline hw_deadline_for(double limit, double bytes);

/* Ask before each step. Why the run must stop now, or NULL. A signal to any one rank is enough.
 * The limit allows at least one step, so that a chain of jobs always advances. Collective. */
const char *hw_stop_reason(hw_deadline *deadline);
