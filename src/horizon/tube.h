/* A horizon that runs along a periodic x axis: a curve in the x-z plane, turned about that axis.
 * The curve has its own parameter, so it can follow a thin neck and the shoulder of a bulge. It
 * goes from the mirror at x = 0 to the one half a period away. Its nodes are evenly spaced in
 * |dx| / z, which has no scale, and the first and last are half a step from the mirrors. */
#pragma once

#include "evolve/evolution.h"

typedef struct {
    double x[3];           /* along the grid's axes */
    double radius, length; /* areal; and proper, of the node's part of the curve */
    double width;          /* of that part along x */
} hw_tube_node;

typedef struct {
    int count;
    hw_tube_node *nodes;
    double area;     /* of a whole period */
    double residual; /* the root mean square of the expansion, over a flat cylinder's */
} hw_tube;

/* A first guess, of this coordinate radius. Release any tube with free(tube.nodes). */
hw_tube hw_cylinder(const hw_grid *grid, double radius);

/* Needs only the nodes' positions. True if the tube has become a converged, stable and resolved
 * marginal surface. The result depends on the slice and the guess alone. Collective. */
bool hw_tube_search(const hw_evolution *evolution, hw_tube *tube);

/* The areal radius at a place that is counted in nodes, and may lie between them. */
double hw_tube_radius(const hw_tube *tube, double place);

bool hw_tube_encloses(const hw_tube *tube, const hw_grid *grid, const double x[3]);
