/* Fixed-frequency integration takes the strain to be Omega'(omega) / max(omega, cutoff)^2. The news
 * is its derivative, which is the plain integral of Omega' times min(1, omega / cutoff)^2.
 *
 * That factor is applied in a cosine transform. The plain integral is then continued by its mirror
 * image at both ends, with no jump, so the data need no taper and may end in mid-signal. */
#include "analysis/news.h"

#include "physics/initial_data.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>

/* The share of a collision's energy that may lie below the automatic cutoff, near zone aside. */
static const double expendable = 1e-5;

double hw_news_cutoff(const hw_waves *waves, int radius, double requested) {
    if (requested > 0)
        return requested;
    const int D = waves->sphere->symmetry.dimensions;
    /* At lower frequencies the sphere is in the near zone, and Omega' is not a wave. */
    const double near_zone = D / 3.0 / waves->radii[radius];
    if (waves->mu == 0)
        return near_zone;
    /* A Newtonian infall has dE/d omega ~ omega^(D - 8/(D-1)), up to about omega = D / (6 r_h). */
    const double peak = D / 6.0 / hw_horizon_radius(D, waves->mu);
    return fmax(near_zone, peak * pow(expendable, 1 / (D + 1 - 8.0 / (D - 1))));
}

static void remove_drift(hw_signal *news, double cutoff) {
    const fftw_r2r_kind cosine = FFTW_REDFT00; /* its own inverse, but for a factor 2 rows - 2 */
    fftw_plan plan =
        fftw_plan_many_r2r(1, &news->rows, news->channels, news->data, NULL, 1, news->rows,
                           news->data, NULL, 1, news->rows, &cosine, FFTW_ESTIMATE);
    const double spacing = M_PI / ((news->rows - 1) * news->step);
    fftw_execute(plan);
    for (int c = 0; c < news->channels; c++) {
        double *modes = hw_signal_channel(news, c);
        for (int k = 0; k < news->rows; k++) {
            const double ratio = fmin(1, k * spacing / cutoff);
            modes[k] *= ratio * ratio / (2 * news->rows - 2);
        }
    }
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

hw_signal hw_news(const hw_waves *waves, int radius, double cutoff) {
    hw_signal news = hw_signal_from_waves(waves, radius);
    hw_signal_remove_trace(&news);
    hw_signal_integrate(&news);
    if (news.rows > 1)
        remove_drift(&news, cutoff);
    return news;
}

static hw_burst burst_at(const hw_waves *waves, int radius) {
    hw_signal news = hw_news(waves, radius, hw_news_cutoff(waves, radius, 0));
    const hw_burst burst = hw_burst_find(&news, waves->radii[radius]);
    free(news.data);
    return burst;
}

/* The innermost sphere has seen the most. But the weak, slow waves of the infall are clearest far
 * out, so the start comes from the outermost sphere that the peak has passed. */
hw_burst hw_news_burst(const hw_waves *waves) {
    if (waves->radius_count == 0)
        return (hw_burst){.start = -INFINITY, .end = INFINITY};
    hw_burst burst = burst_at(waves, 0);
    int r = waves->radius_count - 1;
    while (r > 0 && waves->radii[r] + burst.peak > (waves->omega.rows - 1) * hw_waves_step(waves))
        r--;
    if (r > 0)
        burst.start = fmin(burst_at(waves, r).start, burst.peak - burst.period);
    return burst;
}
