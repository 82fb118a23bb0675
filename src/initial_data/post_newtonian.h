/* Two holes on a circular orbit in D = 4, by post-Newtonian theory in ADM's transverse-traceless
 * gauge, which is close to that of punctures. Their masses sum to 1. They lie on the x axis, and
 * turn anticlockwise about z. */
#pragma once

#include "initial_data/data.h"

typedef struct {
    double mass[2];
    double spin[2][3]; /* over the square of that hole's mass */
} hw_binary_holes;

typedef struct {
    double tangential, radial; /* each hole's momentum: across the line between them, and inwards */
    double frequency;          /* of the orbit, in radians */
    bool trusted;              /* whether the holes are far enough apart for the series */
} hw_orbit;

hw_orbit hw_circular_orbit(const hw_binary_holes *pair, double separation);

/* Any two bodies in D = 4, in those units and along those axes. */
typedef struct {
    hw_binary_holes holes;
    double unit;                           /* the sum of their masses */
    double separation, tangential, radial; /* in that unit, and as for an hw_orbit */
    double outwards[3], forwards[3]; /* the first body's x and y; the second is 0 if head-on */
} hw_binary;

hw_binary hw_binary_of(const hw_body bodies[2]);

/* The frequency of the circular orbit that has the pair's angular momentum. NaN if so little means
 * a plunge. */
double hw_mean_frequency(const hw_binary *pair);

/* The rest depend on an orbit's frequency alone, and so on no gauge. This is the rate at which
 * frequency^(-8/3) falls, which is constant in Peters' theory. */
double hw_chirp_rate(const hw_binary_holes *pair, double frequency);

double hw_time_to_merger(const hw_binary_holes *pair, double frequency);

/* The square of the radial frequency over the orbital one. It is 0 on the last stable orbit. */
double hw_orbit_stability(const hw_binary_holes *pair, double frequency);

/* By how much the two momenta exceed a circular orbit's, if the frequency starts above its mean by
 * the share `offset`, which grows at this rate. */
hw_orbit hw_excess_momenta(const hw_binary *pair, double offset, double rate);
