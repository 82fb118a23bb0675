/* All that a run measures as it goes. Its whole state lies in its series, so that a checkpoint
 * needs nothing else. */
#pragma once

#include "measure/extraction.h"

typedef enum { HW_PUNCTURES, HW_CONSTRAINTS, HW_TABLES } hw_table_kind;

/* A series that every rank holds, and that is written as NAME.dat. */
typedef struct {
    const char *name;
    char *header;
    hw_series series;
} hw_table;

typedef struct {
    const hw_initial_data *data;
    hw_extraction *extraction;
    hw_table tables[HW_TABLES];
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
