/* Finds those of many boxes that meet a given one, in a time that grows as the logarithm of their
 * number. They are halved again and again, and each half knows the box that contains it. */
#pragma once

#include "base/box.h"

typedef struct {
    hw_box box;
    int number; /* its place among the boxes as they were given */
} hw_numbered_box;

typedef struct {
    int count;
    hw_numbered_box *leaves;
    hw_box *bounds; /* of each range of leaves that is halved, at the place where it is */
} hw_box_tree;

/* Copies the boxes. They may overlap, or be empty. */
hw_box_tree hw_box_tree_create(const hw_box *boxes, int count);
void hw_box_tree_destroy(hw_box_tree *tree);

typedef struct {
    int number;   /* of the box that was found */
    hw_box cells; /* that it has in common with the one sought */

    const hw_box_tree *tree;
    hw_box sought;
    int next, depth, ends[32]; /* the leaves still to be looked at, in nested ranges */
} hw_box_search;

bool hw_box_search_next(hw_box_search *search);

/* Declares the search `found`, and visits each box of the tree that meets `box`. */
#define HW_SEARCH(found, in_tree, box)                                                             \
    for (hw_box_search found = {.tree = (in_tree), .sought = (box), .ends = {(in_tree)->count}};   \
         hw_box_search_next(&(found));)
