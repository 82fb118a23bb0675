/* A series on a grid of nodes in p, q and phi. Values at the nodes are a matrix with a column for
 * each phi, in which p runs faster than q. */
#pragma once

#include "spectral/sums.h"

/* The nodes of p or q. The matrices have a row for each node and a column for each term. */
typedef struct {
    int count;
    double *z;
    double *volume; /* the weights for Int a^((k-1)/2) dz */
    hw_matrix terms[HW_MAX_ORDER + 1], laplacians[HW_MAX_ORDER + 1];
    hw_matrix inverses[HW_MAX_ORDER + 1]; /* of the terms, transposed; for HW_COLLOCATION */
} hw_line;

typedef struct {
    const hw_spheroidal *frame;
    hw_truncation truncation;
    hw_line lines[2];
    hw_matrix harmonics, inverse; /* a row for each phi; and its inverse */
} hw_nodes;

/* Chebyshev's nodes, one for each term; or more of them, which lie between those and integrate
 * well in every D, by Gauss and Legendre's rule in arccos(x). */
typedef enum { HW_COLLOCATION, HW_QUADRATURE } hw_node_kind;

hw_nodes *hw_nodes_create(const hw_spheroidal *frame, hw_truncation truncation, hw_node_kind kind);
void hw_nodes_destroy(hw_nodes *nodes);

/* Nodes are numbered as the entries of their matrix are stored. */
typedef struct {
    double offset[3];
    double r[2];   /* from the foci */
    double volume; /* its weight in an integral over all space, for HW_QUADRATURE */
} hw_spectral_node;

int hw_node_count(const hw_nodes *nodes);
hw_spectral_node hw_spectral_node_at(const hw_nodes *nodes, int index);

/* New matrices: a series at the nodes, and r1 r2 times its Laplacian. */
hw_matrix hw_nodes_values(const hw_nodes *nodes, hw_matrix coefficients);
hw_matrix hw_nodes_laplacian(const hw_nodes *nodes, hw_matrix coefficients);

/* One column of coefficients or of values, seen as a matrix in p and q. */
static inline hw_matrix hw_plane(hw_matrix all, int column, int rows) {
    return (hw_matrix){rows, all.rows / rows, hw_entry(all, 0, column)};
}
