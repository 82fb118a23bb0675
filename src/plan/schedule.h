/* The work that a run is expected to take, as its boxes follow the paths that are guessed. */
#pragma once

#include "plan/setup.h"

enum { HW_INFALL_SAMPLES = 16 };

typedef struct {
    int count;
    struct {
        long long until;    /* the last step of this stretch */
        double point_steps; /* in each */
    } stretches[HW_INFALL_SAMPLES + 3];
    hw_balls largest; /* the holes, when the layout has the most cells */
    double most_bytes;
} hw_schedule;

hw_schedule hw_schedule_of(const hw_params *params, const hw_setup *setup);

/* The work of the steps after `from`, up to `to`. */
double hw_schedule_point_steps(const hw_schedule *schedule, long long from, long long to);
