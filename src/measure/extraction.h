/* Measures Omega' and the ADM variables' projections on the spheres, from the variables and
 * derivatives interpolated to each point. */
#pragma once

#include "evolve/evolution.h"
#include "waves/waves.h"

/* What is measured at one point. */
typedef struct {
    hw_omega omega;
    hw_fields fields;
    double flux; /* of the pseudotensor */
} hw_reading;

typedef struct {
    hw_waves *waves; /* with rows on rank 0 alone */
    double centre[3];
    int *levels; /* for each sphere, the finest level that holds all of it */
    /* Only the points on the evolved side of the mirrors are measured. For each point, `images`
     * says which of those is its mirror image, or itself. */
    int measured_count, *measured, *images;
    hw_fields *projector;
    hw_reading *readings; /* [radius][measured point], while a row is measured */
} hw_extraction;

/* Takes over `waves`. `centre` is along the grid's axes, and on every mirror. */
hw_extraction *hw_extraction_create(const hw_grid *grid, hw_waves *waves, const double centre[3]);
void hw_extraction_destroy(hw_extraction *extraction);

/* Adds a row to the waves. Fails, on all ranks, if the metric there is no metric. Collective. */
bool hw_extraction_measure(hw_extraction *extraction, const hw_evolution *evolution,
                           hw_error *error);
