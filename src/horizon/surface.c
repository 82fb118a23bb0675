#include "horizon/surface.h"

#include "base/memory.h"
#include "base/point.h"
#include "base/threads.h"
#include "horizon/iteration.h"
#include "mesh/comm.h"
#include "mesh/probe.h"

#include <math.h>
#include <string.h>

static void choose_modes(hw_surface *s) {
    const int d = s->shape->axes;
    for (int k = 0; k < hw_mode_count(d, s->shape->degree); k++) {
        bool odd = false;
        HW_FOR_AXES(axis)
            odd |= s->mirror[axis] && hw_mode_is_odd(d, k, axis);
        if (odd)
            s->shape->a[k] = 0;
        else
            s->modes[s->mode_count++] = k;
    }
}

static void choose_nodes(hw_surface *s, const hw_sphere *quadrature) {
    s->nodes = HW_NEW(hw_surface_node, quadrature->count);
    double total = 0;
    for (int p = 0; p < quadrature->count; p++) {
        bool image = false;
        HW_FOR_AXES(axis)
            image |= s->mirror[axis] && quadrature->direction[p][axis] < 0;
        if (image)
            continue;
        s->nodes[s->node_count++] = (hw_surface_node){
            .triad = hw_triad_at(quadrature->direction[p]), .weight = quadrature->weight[p]};
        total += quadrature->weight[p];
    }
    for (int p = 0; p < s->node_count; p++)
        s->nodes[p].weight /= total;
}

static void find_harmonics(void *surface, int p) {
    const hw_surface *s = surface;
    hw_jet Y[HW_MAX_MODES];
    hw_harmonics(s->shape->axes, s->shape->degree, s->nodes[p].triad.e[0], Y);
    for (int part = 0; part < HW_JET; part++)
        for (int k = 0; k < s->mode_count; k++)
            hw_surface_harmonics(s, p, part)[k] = Y[s->modes[k]][part];
}

hw_surface *hw_surface_create(const hw_grid *grid, const hw_sphere *quadrature, hw_shape *shape) {
    hw_surface *s = HW_NEW(hw_surface, 1);
    s->shape = shape;
    HW_FOR_AXES(axis)
        s->mirror[axis] = hw_grid_has_mirror(grid, axis) && shape->centre[axis] == 0;
    choose_modes(s);
    choose_nodes(s, quadrature);
    s->values = HW_NEW(hw_surface_values, s->node_count);
    s->harmonics = HW_NEW(double, HW_JET * s->node_count * s->mode_count);
    hw_parallel_for(s->node_count, find_harmonics, s);
    return s;
}

void hw_surface_destroy(hw_surface *surface) {
    if (!surface)
        return;
    free(surface->nodes);
    free(surface->values);
    free(surface->harmonics);
    free(surface);
}

static void place_node(const hw_surface *s, const hw_layout *layout, int p) {
    hw_surface_node *node = &s->nodes[p];
    memset(node->u, 0, sizeof node->u);
    for (int k = 0; k < s->mode_count; k++)
        for (int part = 0; part < HW_JET; part++)
            node->u[part] += s->shape->a[s->modes[k]] * hw_surface_harmonics(s, p, part)[k];
    node->r = exp(node->u[HW_VALUE]);
    double outwards[3];
    hw_shape_contract(s->shape, node->triad.e[0], outwards);
    HW_FOR_AXES(axis)
        node->x[axis] = s->shape->centre[axis] + node->r * outwards[axis];
    node->level = hw_layout_level_around(layout, node->x, 0);
}

/* The Cartesian derivatives of f = ln r - u(theta, phi), from those in the triad. */
static hw_sample level_function(const hw_shape *shape, const hw_surface_node *node) {
    const int d = shape->axes;
    const double *u = node->u;
    double gradients[3][3];
    for (int a = 0; a < d; a++)
        hw_shape_stretch(shape, node->triad.e[a], gradients[a]);
    const double first[3] = {1, -u[HW_D1], -u[HW_D2]};
    const double second[3][3] = {{-1, u[HW_D1], u[HW_D2]},
                                 {u[HW_D1], 1 - u[HW_D11], -u[HW_D12]},
                                 {u[HW_D2], -u[HW_D12], 1 - u[HW_D22]}};
    const double inverse = 1 / node->r;
    hw_sample f = {0};
    for (int a = 0; a < d; a++)
        for (int i = 0; i < d; i++) {
            const double e = gradients[a][i] * inverse;
            f.d[i] += first[a] * e;
            for (int b = 0; b < d; b++)
                for (int j = 0; j < d; j++)
                    f.dd[i][j] += second[a][b] * e * gradients[b][j] * inverse;
        }
    return f;
}

static hw_surface_point geometry_at(const hw_evolution *e, const hw_shape *shape,
                                    const hw_surface_node *node, const hw_sample *variables) {
    const hw_symmetry symmetry = e->scheme.symmetry;
    const int d = symmetry.grid_dimensions;
    const hw_sample f = level_function(shape, node);
    hw_surface_point point = hw_expansion_for(symmetry)(symmetry, node->x[d - 1], variables, &f);
    point.expansion *= node->r * node->r / (symmetry.dimensions - 2);
    return point;
}

/* Carries a node and its samples outwards by a short distance. */
static void move_outwards(const hw_evolution *e, const hw_shape *shape, double distance,
                          hw_surface_node *node, hw_sample *variables) {
    double move[3];
    hw_shape_contract(shape, node->triad.e[0], move);
    node->r += distance;
    HW_FOR_AXES(axis) {
        move[axis] *= distance;
        node->x[axis] += move[axis];
    }
    hw_move_samples(variables, e->variables.count, e->scheme.symmetry.grid_dimensions, move);
}

/* Changes `variables`. */
static void linearise_at(const hw_evolution *e, const hw_shape *shape, const hw_surface_node *node,
                         hw_sample *variables, hw_surface_values *values) {
    const double nudge = 1e-7;
    const int d = e->scheme.symmetry.grid_dimensions;
    for (int part = HW_JET - 1; part >= HW_VALUE; part--) {
        if (d < 3 && (part == HW_D2 || part == HW_D12 || part == HW_D22))
            continue;
        hw_surface_node nudged = *node;
        nudged.u[part] += nudge;
        if (part == HW_VALUE)
            move_outwards(e, shape, nudge * node->r, &nudged, variables);
        values->dF[part] =
            (geometry_at(e, shape, &nudged, variables).expansion - values->F) / nudge;
    }
}

static hw_surface_values sample_node(const hw_evolution *e, const hw_shape *shape,
                                     const hw_surface_node *node, bool linearise) {
    hw_sample variables[HW_MAX_VARIABLES];
    if (!hw_mesh_probe(e->mesh, node->level, node->x, 0, e->variables.count, variables))
        return (hw_surface_values){0};
    const hw_surface_point point = geometry_at(e, shape, node, variables);
    const double area = point.area * pow(node->r, e->scheme.symmetry.dimensions - 1) /
                        (1 + hw_dot(shape->stretch, shape->stretch, 3));
    hw_surface_values values = {
        .F = point.expansion, .area = area, .angular_momentum = point.angular_momentum * area};
    memcpy(values.twist, point.twist, sizeof point.twist);
    memcpy(values.inverse_metric, point.inverse_metric, sizeof point.inverse_metric);
    if (linearise)
        linearise_at(e, shape, node, variables, &values);
    return values;
}

typedef struct {
    const hw_surface *surface;
    const hw_evolution *evolution;
    bool linearise;
} sampling;

static void place_and_sample(void *context, int p) {
    const sampling *task = context;
    const hw_surface *s = task->surface;
    place_node(s, &task->evolution->mesh->layout, p);
    if (s->nodes[p].level >= 0)
        s->values[p] = sample_node(task->evolution, s->shape, &s->nodes[p], task->linearise);
}

bool hw_surface_sample(hw_surface *s, const hw_evolution *e, bool linearise) {
    hw_parallel_for(s->node_count, place_and_sample, &(sampling){s, e, linearise});
    for (int p = 0; p < s->node_count; p++)
        if (s->nodes[p].level < 0)
            return false;
    hw_merge((double *)s->values, (size_t)s->node_count * sizeof *s->values / sizeof(double));
    for (int p = 0; p < s->node_count; p++)
        if (!isfinite(s->values[p].F) || !(s->values[p].area > 0))
            return false;
    return true;
}
