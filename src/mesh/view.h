/* A strided array: the variables on a box of cells, in any layout. */
#pragma once

#include "base/instructions.h"
#include "mesh/grid.h"

#include <stddef.h>

typedef struct {
    double *data; /* variable 0 of the box's lowest cell */
    hw_box box;
    ptrdiff_t stride[3], variable_stride;
    size_t size; /* doubles, with any padding */
} hw_view;

/* Variable 0 of a cell. */
static inline double *hw_view_at(const hw_view *view, const int cell[3]) {
    return view->data + (cell[0] - view->box.lo[0]) * view->stride[0] +
           (cell[1] - view->box.lo[1]) * view->stride[1] +
           (cell[2] - view->box.lo[2]) * view->stride[2];
}

/* [axis 2][axis 1][variable][axis 0], with each row padded to a multiple of `alignment`.
 * A vector then holds neighbouring cells, as the kernels need. */
hw_view hw_view_by_rows(double *data, hw_box box, int variables, int alignment);

/* [axis 2][axis 1][axis 0][variable], with each cell padded to whole vectors.
 * A vector then holds one cell's variables, which suits thin boxes. */
hw_view hw_view_by_cells(double *data, hw_box box, int variables);

void HW_PER_SET(hw_view_copy, (const hw_view *to, const hw_view *from, hw_box box, int variables));
#define hw_view_copy HW_CHOSEN(hw_view_copy)

/* Copies the cells of a box to their images. */
void HW_PER_SET(hw_view_copy_image, (const hw_view *to, const hw_view *from, hw_box box,
                                     hw_image image, const hw_grid *grid));
#define hw_view_copy_image HW_CHOSEN(hw_view_copy_image)

/* Sets to[n] = Sum_t weights[n HW_PARENT_STATES + t] terms[t] on the terms' box, for n < count. The
 * terms are laid out alike by cells, and the targets alike by rows. */
void HW_PER_SET(hw_view_combine,
                (const hw_view *to, int count, const hw_view terms[HW_PARENT_STATES],
                 const double *weights, int variables));
#define hw_view_combine HW_CHOSEN(hw_view_combine)

/* Copies the cells of a box to those of their images, beyond the mirrors, that the view holds. */
void HW_PER_SET(hw_view_reflect, (const hw_view *view, const hw_grid *grid, hw_box box));
#define hw_view_reflect HW_CHOSEN(hw_view_reflect)

/* For `length` cells from `cell` on, in a view by rows. It may also fail for huge values. */
bool HW_PER_SET(hw_view_row_is_finite,
                (const hw_view *view, const int cell[3], int length, int variables));
#define hw_view_row_is_finite HW_CHOSEN(hw_view_row_is_finite)
