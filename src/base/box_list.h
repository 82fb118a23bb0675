/* Any number of boxes, none of them empty, and the set of cells that they hold. */
#pragma once

#include "base/box.h"

/* All zeros is the empty list. */
typedef struct {
    int count, room;
    hw_box *box;
} hw_box_list;

/* Declares the pointer `each`, and visits the boxes of a list, or those of an hw_boxes. */
#define HW_FOR_BOXES(each, list)                                                                   \
    for (const hw_box *each = (list).box,                                                          \
                      *end_of_##each = (list).count ? (each) + (list).count : (each);              \
         (each) != end_of_##each; (each)++)

/* An empty box is left out. */
void hw_box_list_add(hw_box_list *list, hw_box box);
void hw_box_list_destroy(hw_box_list *list);

/* The sum over the boxes. */
long long hw_box_list_cells(const hw_box_list *list);

/* The smallest box that contains them all. */
hw_box hw_box_list_bounds(const hw_box_list *list);

bool hw_box_lists_equal(const hw_box_list *a, const hw_box_list *b);

/* A new list with the parts that lie in a box. */
hw_box_list hw_box_list_within(const hw_box_list *list, hw_box box);

/* Adds disjoint boxes that make up `box` without the holes, which may overlap. */
void hw_box_list_add_remainder(hw_box_list *list, hw_box box, const hw_box_list *holes);

/* Leaves each cell in the first box that holds it, and cuts it out of the others. */
void hw_box_list_separate(hw_box_list *list);

/* Joins disjoint boxes that share a whole face, along the rows first. */
void hw_box_list_join(hw_box_list *list);
