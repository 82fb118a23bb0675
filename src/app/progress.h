/* The progress line: rewritten in place on a terminal, and otherwise plain lines now and then. */
#pragma once

#include <stdbool.h>

typedef struct {
    bool terminal;
    long long first_step, last_step;
    double dt, point_steps; /* of one step */
    double started, shown;  /* wall times */
} hw_progress;

hw_progress hw_progress_begin(long long first_step, long long last_step, double dt,
                              double point_steps);
void hw_progress_show(hw_progress *progress, long long step);
void hw_progress_end(const hw_progress *progress);
