/* Fixed-frequency integration takes the strain to be Omega'(omega) / max(omega, cutoff)^2. The news
 * is its derivative, which is the plain integral of Omega' times min(1, omega / cutoff)^2. */
#include "news/news.h"

#include "waves/filter.h"

#include "base/memory.h"
#include "news/noise.h"
#include "physics/tangherlini.h"

#include <math.h>

/* The share of a collision's energy that may lie below the automatic cutoff, near zone aside. */
static const double expendable = 1e-5;

double hw_news_propagated_cutoff(const hw_waves *waves, double requested) {
    if (requested > 0 || waves->mu == 0)
        return requested;
    const int D = waves->sphere->symmetry.dimensions;
    /* A Newtonian infall has dE/d omega ~ omega^(D - 8/(D-1)), up to about omega = D / (6 r_h). */
    const double peak = D / 6.0 / hw_horizon_radius(D, waves->mu);
    return peak * pow(expendable, 1 / (D + 1 - 8.0 / (D - 1)));
}

double hw_news_cutoff(const hw_waves *waves, int radius, double requested) {
    /* At lower frequencies the sphere is in the near zone. With this cutoff, the near field that
     * gets through about makes up for the waves that do not. */
    const double near_zone = waves->sphere->symmetry.dimensions / 2.0 / waves->radii[radius];
    return requested > 0 ? requested : fmax(near_zone, hw_news_propagated_cutoff(waves, 0));
}

typedef struct {
    double cutoff;
    const hw_outgoing *propagated; /* or NULL */
} integration;

static double gain_of_integration(double omega, const void *context) {
    const integration *how = context;
    const double gain = omega < how->cutoff ? pow(omega / how->cutoff, 2) : 1;
    return how->propagated ? gain * hw_outgoing_weyl_gain(omega, how->propagated) : gain;
}

/* Adds factor offset sin(k t) / k to each channel. */
static void add_sine(hw_signal *news, const double *offsets, double k, double factor) {
    for (int row = 0; row < news->rows; row++) {
        const double sine = factor * sin(k * row * news->step) / k;
        for (int c = 0; c < news->channels; c++)
            hw_signal_channel(news, c)[row] += offsets[c] * sine;
    }
}

static hw_signal integrate(const hw_waves *waves, int radius, integration how) {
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
        hw_signal_filter(&news, gain_of_integration, &how);
        add_sine(&news, offsets, k, gain_of_integration(k, &how));
    }
    free(offsets);
    return news;
}

hw_signal hw_news_raw(const hw_waves *waves, int radius, double cutoff) {
    return integrate(waves, radius, (integration){cutoff, NULL});
}

hw_signal hw_news(const hw_waves *waves, int radius, double cutoff, const hw_burst *burst) {
    return hw_news_propagated(waves, radius, cutoff, burst, NULL);
}

hw_signal hw_news_propagated(const hw_waves *waves, int radius, double cutoff,
                             const hw_burst *burst, const hw_outgoing *wave) {
    hw_signal news = integrate(waves, radius, (integration){cutoff, wave});
    hw_remove_noise(&news, burst, waves->radii[radius]);
    return news;
}

hw_burst hw_news_burst(const hw_waves *waves) {
    if (waves->radius_count == 0)
        return (hw_burst){.start = -INFINITY, .end = INFINITY};
    hw_signal news = hw_news_raw(waves, 0, hw_news_cutoff(waves, 0, 0));
    hw_signal_remove_trace(&news);
    const hw_burst burst = hw_burst_find(&news, waves->radii[0]);
    free(news.data);
    return burst;
}
