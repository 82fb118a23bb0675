#include "waves/burst.h"

#include "base/memory.h"
#include "waves/spectrum.h"

#include <math.h>

/* Fractions of the peak power. Above the first are waves. Below it, what no longer decays is noise
 * or an echo. Below the second lies too little energy to matter. */
static const double strong = 1e-2, negligible = 1e-7;

/* What follows this fraction is about as large a share of the energy, and goes into its error. */
static const double faint = 1e-5;

/* The power, averaged with a raised cosine one period wide, as a new array. */
static double *smoothed_power(const hw_signal *news, double period) {
    const int reach = (int)fmin(period / news->step / 2, news->rows);
    double *power = hw_signal_power(news), *smoothed = HW_NEW(double, news->rows);
    for (int row = 0; row < news->rows; row++) {
        double total = 0;
        for (int i = row > reach ? -reach : -row; i <= reach && row + i < news->rows; i++) {
            const double weight = 1 + cos(M_PI * i / (reach + 1));
            smoothed[row] += weight * power[row + i];
            total += weight;
        }
        smoothed[row] /= total;
    }
    free(power);
    return smoothed;
}

/* Walks from a row in the direction -1 or 1 while the power falls from one period to the next.
 * Returns where it stops, in rows, or infinity if it leaves the data. */
static double find_lull(const double *power, int rows, double least, int row, int period,
                        int direction) {
    for (int ahead = row + direction * period; ahead >= 0 && ahead < rows; ahead += direction) {
        if (power[row] < least || power[ahead] > power[row])
            return row + 0.5 * direction;
        row += direction;
    }
    return direction * HUGE_VAL;
}

/* The row of the least power between two times, or -1 if there is no row between them. */
static int quietest_row(const hw_signal *news, const double *power, double from, double to) {
    if (!(from < to))
        return -1;
    int quietest = -1;
    for (int row = hw_signal_rows_before(news, from); row < hw_signal_rows_before(news, to); row++)
        if (quietest < 0 || power[row] < power[quietest])
            quietest = row;
    return quietest;
}

hw_burst hw_burst_find(const hw_signal *news, double radius, double earliest_lull, double merger) {
    if (news->rows < 2)
        return (hw_burst){
            .start = -INFINITY, .end = INFINITY, .faded = INFINITY, .lull = -INFINITY};
    hw_spectrum spectrum = hw_spectrum_of(news);
    const double period = fmin(2 * M_PI * hw_spectrum_mean(&spectrum, -1), news->rows * news->step);
    free(spectrum.density);

    double *power = smoothed_power(news, period);
    const int lull = quietest_row(news, power, earliest_lull + radius, merger + radius);
    const int first = lull > 0 ? lull : 0;
    const int peak = first + hw_index_of_largest(power + first, news->rows - first),
              span = (int)ceil(period / news->step);
    int last_strong = news->rows - 1;
    while (last_strong > peak && power[last_strong] < strong * power[peak])
        last_strong--;
    const hw_burst burst = {
        .period = period,
        .start =
            find_lull(power, news->rows, negligible * power[peak], peak, span, -1) * news->step -
            radius,
        .lull = lull < 0 ? -INFINITY : lull * news->step - radius,
        .peak = peak * news->step - radius,
        .faded = find_lull(power, news->rows, faint * power[peak], last_strong + 1, span, 1) *
                     news->step -
                 radius,
        .end = find_lull(power, news->rows, negligible * power[peak], last_strong + 1, span, 1) *
                   news->step -
               radius};
    free(power);
    return burst;
}

hw_burst_tail hw_burst_tail_of(const hw_burst *burst, const hw_signal *news, double radius) {
    double *power = smoothed_power(news, burst->period);
    const int end = (int)fmax(0, hw_signal_rows_before(news, burst->end + radius) - 1);
    const double peak = power[hw_index_of_largest(power, end + 1)];
    const hw_burst_tail tail = {power[end], power[end] <= strong * peak};
    free(power);
    return tail;
}
