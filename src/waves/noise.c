/* Before the merger's burst come the initial data's own waves, which are real, and noise from the
 * gauge, which is not. The trace tells them apart: waves have none, and noise has about as much
 * power in its trace as in the rest. So the early signal loses the frequencies at which its trace
 * is large. As the grid is refined the trace goes to zero, and nothing is removed. */
#include "waves/noise.h"

#include "base/memory.h"
#include "waves/filter.h"
#include "waves/spectrum.h"

#include <math.h>
#include <string.h>

/* The gain is 1/2 where the trace has this share of the power. */
static const double noisy_share = 0.1;

typedef struct {
    hw_spectrum whole, trace_free;
} spectra;

static double gain_of_waves(double omega, const void *context) {
    const spectra *s = context;
    const int k = (int)fmin(round(omega / s->whole.spacing), s->whole.count - 1);
    if (s->whole.density[k] == 0)
        return 1;
    const double trace_share = 1 - s->trace_free.density[k] / s->whole.density[k];
    return 1 / (1 + pow(trace_share / noisy_share, 4));
}

static void copy_rows(hw_signal *to, const hw_signal *from, int rows) {
    for (int c = 0; c < to->channels; c++)
        memcpy(hw_signal_channel(to, c), hw_signal_channel(from, c), (size_t)rows * sizeof(double));
}

static void clean_first_rows(hw_signal *news, int rows) {
    hw_signal early = *news;
    early.rows = rows;
    early.data = HW_NEW(double, ((size_t)rows * (size_t)early.channels));
    copy_rows(&early, news, rows);
    spectra s = {.whole = hw_spectrum_of(&early)};
    hw_signal_remove_trace(&early);
    s.trace_free = hw_spectrum_of(&early);
    hw_signal_filter(&early, gain_of_waves, &s);
    copy_rows(news, &early, rows);
    free(s.whole.density);
    free(s.trace_free.density);
    free(early.data);
}

void hw_remove_noise(hw_signal *news, const hw_burst *burst, double radius) {
    const int early_rows = hw_signal_rows_before(news, burst->start + radius);
    if (early_rows > 1)
        clean_first_rows(news, early_rows);
    hw_signal_keep(news, -INFINITY, burst->end + radius);
    hw_signal_remove_trace(news);
}
