#include "analysis/burst.h"

#include "analysis/spectrum.h"
#include "base/memory.h"

#include <math.h>

/* Fractions of the peak power. Above the first are waves. Below it, what no longer decays is noise
 * or an echo. Below the second lies too little energy to matter. */
static const double strong = 1e-2, negligible = 1e-7;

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

/* The burst's edge in rows, before the peak for direction -1 and after it for 1. */
static double find_edge(const double *power, int rows, int peak, int period, int direction) {
    int row = direction < 0 ? 0 : rows - 1;
    while (row != peak && power[row] < strong * power[peak])
        row -= direction;
    row += direction;
    for (int ahead = row + direction * period; ahead >= 0 && ahead < rows; ahead += direction) {
        if (power[row] < negligible * power[peak] || power[ahead] > power[row])
            return row + 0.5 * direction;
        row += direction;
    }
    return direction * HUGE_VAL;
}

hw_burst hw_burst_find(const hw_signal *news, double radius) {
    if (news->rows < 2)
        return (hw_burst){.start = -INFINITY, .end = INFINITY};
    hw_spectrum spectrum = hw_spectrum_of(news);
    const double period = fmin(2 * M_PI * hw_spectrum_mean(&spectrum, -1), news->rows * news->step);
    free(spectrum.density);

    double *power = smoothed_power(news, period);
    const int peak = hw_index_of_largest(power, news->rows), span = (int)ceil(period / news->step);
    const hw_burst burst = {
        .period = period,
        .start = find_edge(power, news->rows, peak, span, -1) * news->step - radius,
        .peak = peak * news->step - radius,
        .end = find_edge(power, news->rows, peak, span, 1) * news->step - radius};
    free(power);
    return burst;
}

static int nearest_row(const hw_signal *news, double time) {
    return (int)fmax(0, fmin(time / news->step, news->rows - 1));
}

hw_burst_edges hw_burst_edges_of(const hw_burst *burst, const hw_signal *news, double radius) {
    double *power = smoothed_power(news, burst->period);
    const int start = nearest_row(news, burst->start + radius);
    const int end = nearest_row(news, burst->end + radius);
    const double peak = power[hw_index_of_largest(power, end + 1)];
    const hw_burst_edges edges = {power[start], power[end], power[end] <= strong * peak};
    free(power);
    return edges;
}

void hw_burst_keep(const hw_burst *burst, hw_signal *news, double radius) {
    for (int c = 0; c < news->channels; c++)
        for (int row = 0; row < news->rows; row++) {
            const double retarded = row * news->step - radius;
            if (retarded < burst->start || retarded > burst->end)
                hw_signal_channel(news, c)[row] = 0;
        }
}
