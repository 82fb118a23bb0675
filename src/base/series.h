/* A table of numbers that grows by one row a measurement. Column 0 is the time. */
#pragma once

#include <stddef.h>

typedef struct {
    int columns, rows, capacity;
    double *data;
} hw_series;

/* A series that is written as NAME.dat. It owns its header, which describes the columns. */
typedef struct {
    const char *name;
    char *header;
    hw_series series;
} hw_table;

/* Adds a row that holds the time and zeros. Pointers to earlier rows are no longer valid. */
double *hw_series_append(hw_series *series, double time);
void hw_series_destroy(hw_series *series);

static inline double *hw_series_row(const hw_series *series, int row) {
    return series->data + (size_t)row * (size_t)series->columns;
}

/* For qsort(): orders numbers, or rows by their first column. */
static inline int hw_ascending(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}
