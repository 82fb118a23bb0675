#include "analysis/news.h"

#include <fftw3.h>
#include <math.h>

/* The cosine transform, which is its own inverse but for a factor 2 rows - 2. */
static void transform(hw_signal *signal) {
    const fftw_r2r_kind kind = FFTW_REDFT00;
    fftw_plan plan =
        fftw_plan_many_r2r(1, &signal->rows, signal->channels, signal->data, NULL, 1, signal->rows,
                           signal->data, NULL, 1, signal->rows, &kind, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

void hw_remove_drift(hw_signal *news, double cutoff) {
    if (news->rows < 2)
        return;
    const double spacing = M_PI / ((news->rows - 1) * news->step);
    transform(news);
    for (int c = 0; c < news->channels; c++)
        for (int k = 0; k < news->rows; k++)
            hw_signal_channel(news, c)[k] *= fmin(1, k * spacing / cutoff) / (2 * news->rows - 2);
    transform(news);
}
