/* Finds an apparent horizon near a guess. The result depends on the slice and the guess alone. */
#pragma once

#include "evolve/evolution.h"
#include "horizon/shape.h"

enum { HW_ALL_HOLES = -1 };

/* The horizon that is wanted: around one of the punctures and no other, or around all. */
typedef struct {
    int hole;
    int puncture_count;
    double punctures[HW_MAX_HOLES][3]; /* along the grid's axes */
} hw_target;

typedef struct {
    double area;
    double vector[3]; /* the angular momentum along x, y and z; 0 unless d = 3 */
    /* The vector's length with the sign of its largest component or, if that is larger, the
     * angular momentum in the z-w plane. */
    double angular_momentum;
    double mu; /* of the Myers-Perry hole with this area and these angular momenta */
    double least_radius, greatest_radius; /* in coordinates, over the quadrature's nodes */
    double residual; /* the root mean square of F (see surface.h), which is 0 on an exact horizon */
} hw_horizon;

/* A vector's length, with the sign of its largest component. */
double hw_signed_length(const double vector[3]);

/* Holds nothing but quadratures, which are slow to make. */
typedef struct hw_finder hw_finder;

hw_finder *hw_finder_create(void);
void hw_finder_destroy(hw_finder *finder);

/* A guess for when nothing is known, with as many modes as the target is likely to need. */
hw_shape hw_finder_sphere(int d, const hw_target *target, const double centre[3], double radius);

/* Drops the modes that an earlier horizon did not need, to make it a guess. */
void hw_finder_trim(hw_shape *shape);

/* True if `shape` has become a converged, stable and resolved marginal surface. It then has no
 * stretch. Collective. */
bool hw_finder_search(hw_finder *finder, const hw_evolution *evolution, const hw_target *target,
                      hw_shape *shape, hw_horizon *horizon);
