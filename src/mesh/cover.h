/* Boxes on one level together with their images, none of which overlap, and what lies where. */
#pragma once

#include "base/box_tree.h"
#include "mesh/grid.h"

typedef struct {
    int box; /* its number */
    hw_image image;
} hw_origin;

typedef struct {
    hw_box_tree tree;   /* of the boxes and those images that lie beyond no mirror */
    hw_origin *origins; /* of each of those */
} hw_cover;

hw_cover hw_cover_create(const hw_grid *grid, int level, const hw_box *boxes, int count);
void hw_cover_destroy(hw_cover *cover);

bool hw_cover_holds(const hw_cover *cover, hw_box cells);

/* Adds disjoint boxes with those of `cells` that it lacks. */
void hw_cover_add_gaps(const hw_cover *cover, hw_box cells, hw_box_list *gaps);

/* A new list of those of `cells` around which it holds all within `depth` cells. */
hw_box_list hw_cover_inside(const hw_cover *cover, const hw_grid *grid, hw_box cells, int depth);
