/* Fixed-frequency integration takes the strain to be Omega'(omega) / max(omega, cutoff)^2. The news
 * is its derivative, which is the plain integral of Omega' times min(1, omega / cutoff)^2. */
#include "waves/news.h"

#include "waves/filter.h"

#include "base/memory.h"
#include "physics/tangherlini.h"
#include "waves/noise.h"

#include <math.h>

/* The cutoff below which a collision emits this share of its energy, if dE/d omega grows as this
 * power of omega up to about omega = D / (6 r_h). */
static double cutoff_losing(const hw_waves *waves, double share, double power) {
    const int D = waves->sphere->symmetry.dimensions;
    return waves->mu == 0 || waves->size > 0
               ? 0
               : D / 6.0 / hw_horizon_radius(D, waves->mu) * pow(share, 1 / (power + 1));
}

/* Holes that come in fast have the spectrum that is richest in low frequencies. */
double hw_news_propagated_cutoff(const hw_waves *waves, double requested) {
    const int D = waves->sphere->symmetry.dimensions;
    return requested > 0 ? requested : cutoff_losing(waves, 1e-4, D - 4);
}

/* Below D / 2r the sphere is in the near zone. With that cutoff, the near field that gets through
 * about makes up for the waves that do not. The other is for the spectrum of a Newtonian fall. */
double hw_news_cutoff(const hw_waves *waves, int radius, double requested) {
    const int D = waves->sphere->symmetry.dimensions;
    return requested > 0 ? requested
                         : fmax(D / 2.0 / waves->radii[radius],
                                cutoff_losing(waves, 1e-5, D - 8.0 / (D - 1)));
}

double hw_gain_of_integration(double omega, const void *context) {
    const double cutoff = *(const double *)context;
    return omega < cutoff ? pow(omega / cutoff, 2) : 1;
}

/* Adds factor offset sin(k t) / k to each channel. */
static void add_sine(hw_signal *news, const double *offsets, double k, double factor) {
    for (int row = 0; row < news->rows; row++) {
        const double sine = factor * sin(k * row * news->step) / k;
        for (int c = 0; c < news->channels; c++)
            hw_signal_channel(news, c)[row] += offsets[c] * sine;
    }
}

hw_signal hw_news_raw(const hw_waves *waves, int radius, double cutoff) {
    hw_signal news = hw_signal_from_waves(waves, radius);
    double *offsets = HW_NEW(double, news.channels);
    for (int c = 0; c < news.channels && news.rows > 0; c++)
        offsets[c] = hw_signal_channel(&news, c)[0];
    hw_signal_integrate(&news);
    /* The static field gives the integral a slope at t = 0, which the filter's mirror would turn
     * into a kink. So a sine with that slope, flat at the other end, is filtered by hand. */
    if (news.rows > 1) {
        const double k = M_PI / (2 * (news.rows - 1) * news.step);
        add_sine(&news, offsets, k, -1);
        hw_signal_filter(&news, hw_gain_of_integration, &cutoff);
        add_sine(&news, offsets, k, hw_gain_of_integration(k, &cutoff));
    }
    free(offsets);
    return news;
}

hw_signal hw_news(const hw_waves *waves, int radius, double cutoff, const hw_burst *burst) {
    hw_signal news = hw_news_raw(waves, radius, cutoff);
    hw_remove_noise(&news, burst, waves->radii[radius]);
    return news;
}

hw_signal hw_news_propagated(const hw_waves *waves, int radius, double cutoff,
                             const hw_burst *burst, const hw_outgoing *wave) {
    hw_signal news = hw_signal_from_waves(waves, radius);
    hw_signal_integrate(&news);
    hw_propagate_news(&news, wave);
    /* Any cutoff would take the whole mean, which stands for the band below pi / 2T. In D = 4 that
     * band holds the memory, and several percent of a fast collision's energy. */
    if (cutoff * news.rows * news.step > M_PI / 4)
        hw_signal_filter(&news, hw_gain_of_integration, &cutoff);
    hw_remove_noise(&news, burst, waves->radii[radius]);
    return news;
}

hw_burst hw_news_burst(const hw_waves *waves, double before_merger) {
    if (waves->radius_count == 0)
        return (hw_burst){.start = -INFINITY, .end = INFINITY, .lull = -INFINITY};
    hw_signal news = hw_news_raw(waves, 0, hw_news_cutoff(waves, 0, 0));
    hw_signal_remove_trace(&news);
    /* The data's own waves peak at the retarded time 0. */
    const double radius = hw_horizon_radius(waves->sphere->symmetry.dimensions, waves->mu);
    const hw_burst burst =
        hw_burst_find(&news, waves->radii[0], fmin(before_merger / 2, 10 * radius), before_merger);
    free(news.data);
    return burst;
}
