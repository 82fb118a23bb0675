/* All that a run measures as it goes. Its whole state lies in its series, so that a checkpoint
 * needs nothing else. */
#pragma once

#include "measure/diagnostic.h"
#include "measure/extraction.h"
#include "measure/horizons.h"
#include "measure/string.h"

typedef enum {
    HW_PUNCTURES,
    HW_HORIZONS,
    HW_HORIZON_SHAPES,
    HW_HORIZON_SPINS,
    HW_DAMPING,
    HW_STRING,
    HW_STRING_SHAPES,
    HW_CHARGES,
    HW_FIRST_DIAGNOSTIC,
#define ONE(name) +1
    HW_TABLES = HW_FIRST_DIAGNOSTIC HW_DIAGNOSTICS(ONE)
#undef ONE
} hw_table_kind;

typedef struct {
    const hw_initial_data *data;
    hw_data_properties whole; /* of those, with the charges that were measured */
    hw_extraction *extraction;
    hw_finder *finder;
    hw_table tables[HW_TABLES]; /* every rank holds them; one without columns is not kept */
} hw_measurements;

/* What is due at a step, besides the waves and the punctures, which always are. */
typedef struct {
    bool diagnostics, horizons;
} hw_due;

/* Takes over `extraction`, and keeps a pointer to `data`. */
hw_measurements *hw_measurements_create(const hw_evolution *evolution, const hw_initial_data *data,
                                        hw_extraction *extraction);
void hw_measurements_destroy(hw_measurements *measurements);

/* Solves the constraints, if the data ask for it. Collective. */
bool hw_measurements_solve(hw_measurements *measurements, hw_evolution *evolution, hw_error *error);

/* Hands the solved data's charges to all that needs them. Call it after a restart, too. */
void hw_measurements_take_charges(hw_measurements *measurements, hw_evolution *evolution);

/* Collective. */
bool hw_measure(hw_measurements *measurements, const hw_evolution *evolution, hw_due due,
                hw_error *error);

/* Release `shapes` and the tube's nodes with free(). */
typedef struct {
    int count;
    hw_numbered_shape *shapes; /* as hw_horizons_at() gives them */
    hw_tube tube;              /* without nodes if there is none */
} hw_horizons_now;

/* The horizons of the step that was last measured. If no search was due, it makes one that leaves
 * no trace in the tables. Collective. */
hw_horizons_now hw_measurements_horizons_now(hw_measurements *measurements,
                                             const hw_evolution *evolution);

/* Whether a horizon around all holes was ever found. If so, when first, and its mass
 * parameter when it was last found; if not, neither is written. */
bool hw_measurements_remnant(const hw_measurements *measurements, double *first_time,
                             double *last_mu);
