/* When the waves pass a sphere, from the power that they carry through it. The burst runs from the
 * first strong waves to the last, and on either side for as long as the power keeps falling. What
 * lies outside is the initial data's spurious radiation, gauge noise and echoes. */
#pragma once

#include "analysis/signal.h"

/* Times are retarded: t - r. */
typedef struct {
    double period;           /* 2 pi times the mean of 1 / omega; the power is smoothed over it */
    double start, peak, end; /* the start and end are infinite if they lie beyond the data */
} hw_burst;

hw_burst hw_burst_find(const hw_signal *news, double radius);

/* The smoothed power at the burst's edges, or at the data's if those come first. */
typedef struct {
    double start_power, end_power;
    bool ends_quietly; /* whether the latter is a small part of the peak's */
} hw_burst_edges;

hw_burst_edges hw_burst_edges_of(const hw_burst *burst, const hw_signal *news, double radius);

/* Sets the news outside the burst to zero. */
void hw_burst_keep(const hw_burst *burst, hw_signal *news, double radius);
