/* The news, the time integral of Omega', without the drift that the static near field causes. */
#pragma once

#include "waves/burst.h"
#include "waves/outgoing.h"

/* The cutoff on one sphere: `requested`, or the automatic one if that is 0. */
double hw_news_cutoff(const hw_waves *waves, int radius, double requested);

/* The same for hw_news_propagated(), which needs none against the near zone. */
double hw_news_propagated_cutoff(const hw_waves *waves, double requested);

/* The hw_gain of fixed-frequency integration. The context points to the cutoff. */
double hw_gain_of_integration(double omega, const void *context);

/* The news by fixed-frequency integration, with its trace and noise. Free the data. */
hw_signal hw_news_raw(const hw_waves *waves, int radius, double cutoff);

/* The same without them, which is what the results count. */
hw_signal hw_news(const hw_waves *waves, int radius, double cutoff, const hw_burst *burst);

/* The same with the amplitude that each frequency of `wave` has at infinity, but for the mass
 * factor. Only that wave's multipole has a meaning. */
hw_signal hw_news_propagated(const hw_waves *waves, int radius, double cutoff,
                             const hw_burst *burst, const hw_outgoing *wave);

/* One burst for all the spheres: that of the innermost, which has seen the most. Its lull lies
 * before the time that is given, unless that is NaN. */
hw_burst hw_news_burst(const hw_waves *waves, double before_merger);
