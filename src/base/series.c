#include "base/series.h"

#include "base/memory.h"

#include <string.h>

double *hw_series_append(hw_series *series, double time) {
    const size_t row_bytes = (size_t)series->columns * sizeof(double);
    if (series->rows == series->capacity) {
        series->capacity += series->capacity / 2 + 16;
        series->data = hw_resize(series->data, (size_t)series->capacity, row_bytes);
    }
    double *row = memset(hw_series_row(series, series->rows++), 0, row_bytes);
    row[0] = time;
    return row;
}

void hw_series_destroy(hw_series *series) {
    free(series->data);
    *series = (hw_series){.columns = series->columns};
}
