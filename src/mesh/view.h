/* A strided array: the variables on a box of cells, in any layout. */
#pragma once

#include "mesh/grid.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

typedef struct {
    void *data; /* variable 0 of the box's lowest cell */
    hw_box box;
    ptrdiff_t stride[3], variable_stride;
    size_t size; /* numbers, with any padding */
    hw_precision precision;
} hw_view;

static inline size_t hw_view_bytes(const hw_view *view) {
    return view->size * hw_number_size(view->precision);
}

/* Where variable 0 of a cell lies among the numbers. */
static inline ptrdiff_t hw_view_index(const hw_view *view, const int cell[3]) {
    return (cell[0] - view->box.lo[0]) * view->stride[0] +
           (cell[1] - view->box.lo[1]) * view->stride[1] +
           (cell[2] - view->box.lo[2]) * view->stride[2];
}

static inline void *hw_view_address(const hw_view *view, const int cell[3]) {
    return (char *)view->data +
           hw_view_index(view, cell) * (ptrdiff_t)hw_number_size(view->precision);
}

/* The same data, but only those of a box within the view's. */
static inline hw_view hw_view_part(const hw_view *view, hw_box box) {
    hw_view part = *view;
    part.data = hw_view_address(view, box.lo);
    part.box = box;
    return part;
}

#ifdef HW_NUMBER
/* As hw_view_address(), for code that is compiled for the view's precision. */
static inline hw_number *hw_view_at(const hw_view *view, const int cell[3]) {
    return (hw_number *)view->data + hw_view_index(view, cell);
}
#endif

/* A number as it is stored: by its index, or by its cell and variable. */
static inline double hw_view_number(const hw_view *view, ptrdiff_t index) {
    return view->precision == HW_FLOAT ? ((const float *)view->data)[index]
                                       : ((const double *)view->data)[index];
}

static inline double hw_view_get(const hw_view *view, const int cell[3], int v) {
    return hw_view_number(view, hw_view_index(view, cell) + v * view->variable_stride);
}

/* It stores no subnormal float, just as a step does not. */
static inline void hw_view_set(const hw_view *view, const int cell[3], int v, double number) {
    const ptrdiff_t index = hw_view_index(view, cell) + v * view->variable_stride;
    if (view->precision == HW_FLOAT)
        ((float *)view->data)[index] = fabs(number) < FLT_MIN ? 0 : (float)number;
    else
        ((double *)view->data)[index] = number;
}

/* The value of one of the grid's variables, with the background that floats leave out. */
static inline double hw_view_value(const hw_view *view, const hw_grid *grid, const int cell[3],
                                   int v) {
    const double stored = hw_view_get(view, cell, v);
    return view->precision == HW_FLOAT ? stored + grid->background[v] : stored;
}

static inline void hw_view_set_value(const hw_view *view, const hw_grid *grid, const int cell[3],
                                     int v, double value) {
    hw_view_set(view, cell, v, view->precision == HW_FLOAT ? value - grid->background[v] : value);
}

/* The next two have no data yet. */

/* [axis 2][axis 1][variable][axis 0], with each row padded to a multiple of `alignment`.
 * A vector then holds neighbouring cells, as the kernels need. */
hw_view hw_view_by_rows(hw_precision precision, hw_box box, int variables, int alignment);

/* [axis 2][axis 1][axis 0][variable], with each cell padded to whole vectors.
 * A vector then holds one cell's variables, which suits thin boxes. */
hw_view hw_view_by_cells(hw_precision precision, hw_box box, int variables);

/* Copies the values of the grid's variables to a view of any precision. */
void hw_view_convert(const hw_view *to, const hw_view *from, hw_box box, const hw_grid *grid);

/* In each of the other functions, all views have one precision. */

void HW_PER_PRECISION(hw_view_copy,
                      (const hw_view *to, const hw_view *from, hw_box box, int variables));
#define hw_view_copy(...) HW_AS_FIRST(hw_view_copy, __VA_ARGS__)

/* Copies the cells of a box to their images. */
void HW_PER_PRECISION(hw_view_copy_image, (const hw_view *to, const hw_view *from, hw_box box,
                                           hw_image image, const hw_grid *grid));
#define hw_view_copy_image(...) HW_AS_FIRST(hw_view_copy_image, __VA_ARGS__)

/* Sets `to` = Sum_t weights[t] terms[t] on a box. The terms are laid out alike by cells, and the
 * target by rows. */
void HW_PER_PRECISION(hw_view_combine,
                      (const hw_view *to, const hw_view terms[HW_PARENT_STATES],
                       const double weights[HW_PARENT_STATES], hw_box box, int variables));
#define hw_view_combine(...) HW_AS_FIRST(hw_view_combine, __VA_ARGS__)

/* Copies the cells of a box to those of their images, beyond the mirrors, that the view holds. */
void HW_PER_PRECISION(hw_view_reflect, (const hw_view *view, const hw_grid *grid, hw_box box));
#define hw_view_reflect(...) HW_AS_FIRST(hw_view_reflect, __VA_ARGS__)

/* For `length` cells from `cell` on, in a view by rows. It may also fail for huge values. */
bool HW_PER_PRECISION(hw_view_row_is_finite,
                      (const hw_view *view, const int cell[3], int length, int variables));
#define hw_view_row_is_finite(...) HW_AS_FIRST(hw_view_row_is_finite, __VA_ARGS__)
