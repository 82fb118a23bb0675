/* A diagnostic adds a row to a table of its own, every constraints.every. The table is written as
 * NAME.dat and saved in checkpoints, so it must hold all of the diagnostic's state. A new one is a
 * file that defines hw_NAME_diagnostic, and a row here. */
#pragma once

#include "base/series.h"
#include "evolve/evolution.h"

// clang-format off
#define HW_DIAGNOSTICS(X) \
    X(constraints)
// clang-format on

typedef struct {
    hw_table (*table)(const hw_grid *grid); /* without rows; and without columns, to do nothing */
    /* Every rank must add the same row. Collective. */
    void (*measure)(const hw_evolution *evolution, hw_series *table);
} hw_diagnostic;

#define DECLARE(name) extern const hw_diagnostic hw_##name##_diagnostic;
HW_DIAGNOSTICS(DECLARE)
#undef DECLARE
