/* A value and its derivatives, as the mesh's probes give them, in index notation. */
#pragma once

#include "tensor/classes.h"
#include "tensor/indices.h"

INLINE field field_from(const hw_sample *sample) {
    field f = {.value = sample->value};
    FOR_GRID(i) {
        f.d[i] = sample->d[i];
        FOR_GRID(j)
            f.dd[IJ(i, j)] = sample->dd[i][j];
    }
    return f;
}
