/* A trial surface in the slice, seen at the nodes of a quadrature. Of the nodes and the harmonics,
 * only those are kept that the mirrors through its centre leave independent. */
#pragma once

#include "evolve/evolution.h"
#include "horizon/expansion.h"
#include "horizon/shape.h"

typedef struct {
    hw_triad triad;
    double weight; /* these sum to 1 */
    hw_jet u;      /* ln r */
    double r, x[3];
    int level; /* the finest that holds x */
} hw_surface_node;

/* What the rank that holds a node finds there. The residual is F = r^2 |df| Theta / ((D-2) W) for
 * f = ln r - u, which is 1 on a sphere in flat space. Triads, r and u are the shape's, stretched.
 */
typedef struct {
    double F;
    hw_jet dF;                             /* its derivative by each part of the node's u */
    double area, angular_momentum;         /* A and 8 pi J in the z-w plane, per solid angle */
    double twist[3], inverse_metric[3][3]; /* as in hw_surface_point */
} hw_surface_values;

typedef struct {
    hw_shape *shape;
    bool mirror[3]; /* through its centre */
    int node_count, mode_count;
    hw_surface_node *nodes;
    hw_surface_values *values;
    int modes[HW_MAX_MODES]; /* where each kept harmonic is in the shape */
    double *harmonics;       /* see hw_surface_harmonics() */
} hw_surface;

/* Keeps a pointer to `shape`, and clears its modes that the mirrors forbid. */
hw_surface *hw_surface_create(const hw_grid *grid, const hw_sphere *quadrature, hw_shape *shape);
void hw_surface_destroy(hw_surface *surface);

/* One part of the jet of every kept harmonic, at a node. */
static inline double *hw_surface_harmonics(const hw_surface *surface, int node, int part) {
    return surface->harmonics + (size_t)(node * HW_JET + part) * (size_t)surface->mode_count;
}

/* What a function's value at a node adds to its coefficient of a kept harmonic, if the quadrature
 * is the ordinary sphere's. The mean of Y_lm^2 is 1 / (2l + 1). */
static inline double hw_surface_projection(const hw_surface *surface, int node, int k) {
    const int l = hw_mode_degree(surface->shape->axes, surface->modes[k]);
    return (2 * l + 1) * surface->nodes[node].weight *
           hw_surface_harmonics(surface, node, HW_VALUE)[k];
}

/* Moves the nodes to the shape, and gives every rank their values; dF only if `linearise`. False
 * if a node is off the grid or the slice has no metric there.
 * Collective. */
bool hw_surface_sample(hw_surface *surface, const hw_evolution *evolution, bool linearise);
