/* A user's own data, as values at the nodes of a rectangular grid. */
#pragma once

#include "initial_data/data.h"
#include "initial_data/tensor.h"

#include <stddef.h>

/* The components of one tensor, in the order of hw_pair() over the axes and then w. */
enum { HW_TABULATED_COMPONENTS = HW_COMPONENTS_tensor(HW_MAX_RANGE, 0) };
typedef enum { HW_GAMMA, HW_K, HW_TABULATED_TENSORS } hw_tabulated_tensor;

/* It is one block of `bytes`, without pointers. */
struct hw_tabulated {
    size_t bytes;
    int axes, count[3];
    bool has[HW_TABULATED_TENSORS]
            [HW_TABULATED_COMPONENTS]; /* whether it may differ from flat space's */
    int per_node;                      /* how many numbers a node has: W, and those */

    /* What hw_tabulated_prepare() finds. */
    double mu, centre[3], width, reach, shortest;
    double edge_mu; /* of the point mass at the centre that W looks like at the edge */
    double at_edge; /* how far the data are from flat there, over the furthest that they are */
    double cone;    /* by what share gamma_ww differs from gamma_zz on the axis, at most */
    bool has_puncture;

    double numbers[]; /* each axis's coordinates, and then the nodes, with the first axis fastest */
};

/* The header must have `axes`, `count` and `has`. Release the table with free(). */
hw_tabulated *hw_tabulated_create(hw_tabulated header);

static inline size_t hw_tabulated_node_count(const hw_tabulated *t) {
    return (size_t)t->count[0] * (size_t)t->count[1] * (size_t)t->count[2];
}

static inline double *hw_tabulated_coordinates(const hw_tabulated *t, int axis) {
    return (double *)t->numbers + (axis > 0 ? t->count[0] : 0) + (axis > 1 ? t->count[1] : 0);
}

static inline double *hw_tabulated_node(const hw_tabulated *t, size_t node) {
    return hw_tabulated_coordinates(t, 2) + t->count[2] + node * (size_t)t->per_node;
}

/* Where a component lies among a node's numbers. The table must have it. */
int hw_tabulated_place(const hw_tabulated *table, hw_tabulated_tensor tensor, int component);

/* The nodes hold gamma and K. Splits them into W, W^2 gamma and W^2 K, which stay finite at a
 * puncture, and finds the data's sizes. Returns the first node whose metric is not positive
 * definite, or -1. */
ptrdiff_t hw_tabulated_prepare(hw_tabulated *table, int D);

/* As scale, metric and curvature. It is interpolated within the table, and flat beyond it. */
typedef struct {
    double W;
    hw_tensor g, A;
    double spacing; /* the smallest of the cell around the point; 0 beyond the table */
} hw_tabulated_values;

hw_tabulated_values hw_tabulated_at(const hw_tabulated *table, int D, const double x[3]);

/* Whether the data are the same, but for their signs, on both sides of 0. */
bool hw_tabulated_has_mirror(const hw_tabulated *table, int D, int axis);
