/* All that a run measures as it goes. Its whole state lies in its series, so that a checkpoint
 * needs nothing else. */
#pragma once

#include "horizon/finder.h"
#include "measure/extraction.h"

typedef enum {
    HW_PUNCTURES,
    HW_CONSTRAINTS,
    HW_HORIZONS,
    HW_HORIZON_SHAPES,
    HW_HORIZON_SPINS,
    HW_DAMPING,
    HW_TABLES
} hw_table_kind;

typedef struct {
    const hw_initial_data *data;
    double adm_mu;
    hw_extraction *extraction;
    hw_finder *finder;
    hw_table tables[HW_TABLES]; /* every rank holds them; one without columns is not kept */
} hw_measurements;

/* What is due at a step, besides the waves and the punctures, which always are. */
typedef struct {
    bool constraints, horizons;
} hw_due;

/* Takes over `extraction`, and keeps a pointer to `data`. */
hw_measurements *hw_measurements_create(const hw_evolution *evolution, const hw_initial_data *data,
                                        hw_extraction *extraction);
void hw_measurements_destroy(hw_measurements *measurements);

/* Collective. */
bool hw_measure(hw_measurements *measurements, const hw_evolution *evolution, hw_due due,
                hw_error *error);

/* Whether a horizon around all holes was ever found. If so, when first, and its last mass
 * parameter; if not, neither is written. */
bool hw_measurements_remnant(const hw_measurements *measurements, double *first_time,
                             double *last_mu);
