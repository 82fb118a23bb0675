/* From the cells that each level ought to have, to a layout that has them. */
#pragma once

#include "mesh/layout.h"

typedef struct {
    /* Boxes of any shape, which may overlap and lie in any image of the grid's domain. */
    hw_box_list cells[HW_MAX_LEVELS];
    /* The marks grow to whole blocks of this many cells, which are then joined into cheap boxes.
     * With 0 they are the boxes. */
    int block;
} hw_marks;

/* The levels before `first` stay as they are now. Each other one holds its marks and supports the
 * next, as far as its range and its own parent allow. Releases the marks. */
hw_layout hw_layout_holding(hw_marks *marks, const hw_layout *now, int first);
