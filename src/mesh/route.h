/* Where the cells that one rank wants are to be had: in which patch, and as which image. */
#pragma once

#include "mesh/patch.h"

typedef struct {
    int share, rank; /* that hold the cells */
    hw_box cells;    /* where they have them */
    hw_image image;  /* that takes them to where they are wanted */
    const hw_view *target;
} hw_piece;

typedef struct {
    int count, room;
    hw_piece *pieces; /* release them with free() */
} hw_route;

/* Adds the pieces of `wanted` that the partition holds. Cells beyond a mirror are left out. */
void hw_route_add(hw_route *route, const hw_partition *from, hw_box wanted, const hw_view *target);

/* The ways in which cells move in a step. */
typedef enum {
    HW_AMONG_PATCHES, /* ghost cells, from a level's states to its states */
    HW_FROM_PARENT,   /* from the parent's states to the sources of the edges */
    HW_FROM_CHILD,    /* from the cells `under` the child's patches to the solution */
    HW_ROUTE_KINDS
} hw_route_kind;

/* What some patches of one level want from a partition of the same level, the parent or the child.
 */
hw_route hw_route_to(const hw_patch *patches, int count, hw_route_kind kind,
                     const hw_partition *from);
