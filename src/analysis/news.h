/* The news, the time integral of Omega', without the drift that the static near field causes. */
#pragma once

#include "analysis/burst.h"

/* The cutoff on one sphere: `requested`, or the automatic one if that is 0. */
double hw_news_cutoff(const hw_waves *waves, int radius, double requested);

/* The news by fixed-frequency integration of the trace-free Omega'. Free the data. */
hw_signal hw_news(const hw_waves *waves, int radius, double cutoff);

/* One burst for all the spheres, so that each counts the same waves. */
hw_burst hw_news_burst(const hw_waves *waves);
