/* The eccentricity of two holes that spiral in, in D = 4. It is defined by the frequency of their
 * orbit, as in Ramos-Buades, Husa & Pratten, arXiv:1810.00036:
 *
 *     Omega = mean Omega (1 + 2 e cos(anomaly) + ...). */
#pragma once

#include "analysis/turning.h"

typedef enum {
    HW_NO_ORBIT,
    HW_ORBIT_MEASURED,
    HW_ORBIT_UNFINISHED, /* a longer run would do */
    HW_ORBIT_PLUNGES,    /* too soon */
    HW_ORBIT_ASTRAY,     /* it shrinks at a rate that no waves explain */
    HW_ORBIT_IRREGULAR   /* it is not near any circular one */
} hw_orbit_verdict;

typedef struct {
    hw_orbit_verdict verdict;
    bool of_waves;
    double complex vector; /* e exp(i anomaly), at t = 0 */
    double error;          /* of the fit, which does not see the grid's */
    double pace;           /* of the inspiral, over theory's */
    double first, last;    /* the times that were fitted, or else the least that would serve */
} hw_eccentricity;

hw_eccentricity hw_eccentricity_of(const hw_binary *pair, const hw_turning *turning);

/* The same for any data, from the waves or from the punctures, whichever has the smaller error. */
hw_eccentricity hw_eccentricity_of_run(const hw_initial_data *data, int D, const hw_series *paths,
                                       const hw_waves *waves);

/* What to add to the first hole's momentum, and take from the second's, for a circular orbit. */
void hw_circularising_momentum(const hw_binary *pair, const hw_eccentricity *found,
                               double change[3]);

/* Why there is no number, as a new string. NULL if there is one, or no orbit. */
char *hw_eccentricity_obstacle(const hw_eccentricity *found);
