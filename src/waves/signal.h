/* A tensor on one extraction sphere against time, such as Omega' or the news.
 *
 * A channel is one component at one point, times sqrt(multiplicity weight r^(D-2) / (8 pi)). The
 * plain sum of squares over the channels of the news is then the radiated power, and harmonics are
 * orthonormal vectors. */
#pragma once

#include "waves/waves.h"

typedef struct {
    const hw_sphere *sphere;
    int rows, channels; /* channel c is at point c % sphere->count */
    double step;        /* the time between rows */
    double *data;       /* [channel][row] */
} hw_signal;

/* Omega' on the sphere with this index. Free the data. */
hw_signal hw_signal_from_waves(const hw_waves *waves, int radius);

static inline double *hw_signal_channel(const hw_signal *signal, int channel) {
    return signal->data + (size_t)channel * (size_t)signal->rows;
}

/* How many rows are earlier than this time, which may be infinite. */
int hw_signal_rows_before(const hw_signal *signal, double time);

/* Sets the rows outside these times to zero. */
void hw_signal_keep(hw_signal *signal, double start, double end);

/* Replaces each channel with its integral from t = 0. */
void hw_signal_integrate(hw_signal *signal);

/* Omega' has no trace, except through numerical error. Returns the size of what it removed, as a
 * fraction of the whole, both as root mean squares. */
double hw_signal_remove_trace(hw_signal *signal);

/* The sum of squares in each row, as a new array. */
double *hw_signal_power(const hw_signal *signal);

/* The integral of that sum up to each row, as a new array that never decreases. */
double *hw_signal_energy_so_far(const hw_signal *news);

/* The last of those. The news needs a row. */
double hw_signal_energy(const hw_signal *news);

/* The same for one channel of the news, or one combination of channels. */
double hw_energy_of(const hw_signal *news, double *amplitude);

/* The largest norm of their difference, over the times of `b` that lie well within those of `a`,
 * which should have the shorter step. NaN if there are none. */
double hw_signal_distance(const hw_signal *a, const hw_signal *b);

/* The first of the values that are largest in size. */
int hw_index_of_largest(const double *values, int count);
