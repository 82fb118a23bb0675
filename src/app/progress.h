/* The progress line: rewritten in place on a terminal, and otherwise plain lines now and then. One
 * serves a run and then its companion. */
#pragma once

#include <stdbool.h>

typedef struct {
    bool terminal, is_open; /* whether the line on it has yet to be ended */
    double worked;          /* the point-steps since it began */
    double started, shown;  /* wall times */
} hw_progress;

typedef struct {
    double time, end;
    bool is_guess, in_companion; /* whether that end is a guess, and whose times they are */
    double done, to_do;          /* the point-steps of both runs together */
} hw_stage;

hw_progress hw_progress_begin(void);

/* After a step that took this many point-steps. */
void hw_progress_show(hw_progress *progress, double worked, hw_stage stage);

/* Before anything else is printed. */
void hw_progress_end(hw_progress *progress);
