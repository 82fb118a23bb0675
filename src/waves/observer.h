/* A sphere as a family of observers: their place and their clock in the remnant's spacetime,
 * while the waves pass them. */
#pragma once

#include "waves/master.h"
#include "waves/outgoing.h"
#include "waves/signal.h"

typedef struct {
    hw_outgoing wave;
    double mass_factor; /* E on the sphere over E at infinity, for short waves in Omega' */
} hw_observer;

/* Whether the run has recorded the spheres' geometry. If not, it is taken to be that of static
 * observers in isotropic coordinates. */
bool hw_observer_is_measured(const hw_waves *waves);
hw_background hw_observer_background(const hw_waves *waves, int row, int radius);

/* Means over time, weighted by the power of the news. */
hw_observer hw_observer_of(const hw_waves *waves, int radius, int l, const hw_signal *news);

/* The rate of retarded time on the sphere, du/dt, as a waveform feels it from t = start on. */
double hw_observer_clock(const hw_waves *waves, int radius, const double *waveform, double start);
