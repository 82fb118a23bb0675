/* The energy spectrum, from the news. */
#pragma once

#include "waves/signal.h"

typedef struct {
    int count;       /* of frequencies, from 0 to the highest that the rows can carry */
    double spacing;  /* in angular frequency */
    double *density; /* dE/d omega = |Int news e^(i omega t) dt|^2 / pi, summed over channels */
} hw_spectrum;

/* The news needs at least two rows. Free the density. */
hw_spectrum hw_spectrum_of(const hw_signal *news);

/* The mean of omega^power over the energy, leaving out omega = 0. NaN without energy. */
double hw_spectrum_mean(const hw_spectrum *spectrum, int power);

/* Int |a - b| d omega over Int a d omega, once both are smoothed by a Gaussian of this width. That
 * keeps their energies, and removes the fringes between two bursts, which move with their delay. */
double hw_spectrum_distance(const hw_spectrum *a, const hw_spectrum *b, double width);
