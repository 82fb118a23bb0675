/* When the main burst of waves passes a sphere, from the power through it. The burst starts at the
 * first lull before its peak. It ends where the last strong waves have sunk into the noise. */
#pragma once

#include "waves/signal.h"

/* Times are retarded: t - r. */
typedef struct {
    double period;           /* 2 pi times the mean of 1 / omega; the power is smoothed over it */
    double start, peak, end; /* the start and end are infinite if they lie beyond the data */
    double faded;            /* when so little is left that a run may stop: the end, or before it */
    double lull; /* the quietest time between the data's own waves and the merger; or -infinity */
} hw_burst;

/* The lull is sought between two times, which are NaN if no merger is known. The burst is then
 * the merger's, even if stronger waves came before it. */
hw_burst hw_burst_find(const hw_signal *news, double radius, double earliest_lull, double merger);

/* The smoothed power at the burst's end, or in the last row if that comes first. */
typedef struct {
    double power;
    bool is_quiet; /* whether that is a small part of the peak's */
} hw_burst_tail;

hw_burst_tail hw_burst_tail_of(const hw_burst *burst, const hw_signal *news, double radius);

/* A bound on the energy that follows a tail. Ringing at least halves in half a period, so that is
 * less than the last power kept up for a third of one. */
static inline double hw_burst_energy_after(const hw_burst *burst, double power) {
    return power * burst->period / 3;
}
