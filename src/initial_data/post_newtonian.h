/* Two holes on a circular orbit in D = 4, by post-Newtonian theory in ADM's transverse-traceless
 * gauge, which is close to that of punctures. Their masses sum to 1. They lie on the x axis, and
 * turn anticlockwise about z. */
#pragma once

#include <stdbool.h>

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
