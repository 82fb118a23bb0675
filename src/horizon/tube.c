#include "horizon/tube.h"

#include "base/lagrange.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "horizon/expansion.h"
#include "horizon/iteration.h"
#include "mesh/comm.h"
#include "mesh/probe.h"

#include <math.h>

/* Differences along the curve are of sixth order, with this step in |dx| / z. */
enum { ARM = 3, STENCIL = 2 * ARM + 1, FEWEST_NODES = 32, MOST_NODES = 1 << 16 };
static const double STEP = 0.125;

/* A node, with its first two derivatives along the curve. Each has an x and a z. */
typedef struct {
    double d[3][2];
} jet;

/* The node that stands for one beyond either mirror. */
static int folded(int count, int i) {
    return i < 0 ? -1 - i : i >= count ? 2 * count - 1 - i : i;
}

/* From the polynomial through the `count` nodes that are nearest to the place. */
static jet jet_at(const hw_tube *tube, double period, double place, int count) {
    const int first = (int)floor(place + 1 - count / 2.0);
    double weights[3][HW_MAX_NODES];
    hw_lagrange_weights(count, place - first, weights);
    jet p = {0};
    for (int k = 0; k < count; k++) {
        const int i = first + k;
        const double *x = tube->nodes[folded(tube->count, i)].x;
        for (int order = 0; order < 3; order++) {
            p.d[order][0] += weights[order][k] * (i < 0              ? -x[0]
                                                  : i >= tube->count ? period - x[0]
                                                                     : x[0]);
            p.d[order][1] += weights[order][k] * x[1];
        }
    }
    return p;
}

double hw_tube_radius(const hw_tube *tube, double place) {
    const int first = (int)floor(place) - ARM;
    double weights[3][HW_MAX_NODES], sum = 0;
    hw_lagrange_weights(STENCIL + 1, place - first, weights);
    for (int k = 0; k <= STENCIL; k++)
        sum += weights[0][k] * tube->nodes[folded(tube->count, first + k)].radius;
    return sum;
}

static double speed_of(const jet *p) {
    return hypot(p->d[1][0], p->d[1][1]);
}

hw_tube hw_cylinder(const hw_grid *grid, double radius) {
    hw_tube tube = {.count = FEWEST_NODES, .nodes = HW_NEW(hw_tube_node, FEWEST_NODES)};
    for (int i = 0; i < tube.count; i++)
        tube.nodes[i] =
            (hw_tube_node){.x = {(i + 0.5) * hw_grid_period(grid) / 2 / tube.count, radius}};
    return tube;
}

/* The nodes that a unit of |dx| / z holds, at a place. */
static double density_at(const hw_tube *tube, double period, double place) {
    const jet p = jet_at(tube, period, place, STENCIL + 1);
    return p.d[0][1] / speed_of(&p);
}

/* Lays new nodes evenly along the same curve. False if there is none. */
static bool space_evenly(hw_tube *tube, double period) {
    double length = 0;
    for (int i = 0; i < tube->count; i++)
        length += 1 / density_at(tube, period, i);
    if (!(length > 0 && length < MOST_NODES * STEP))
        return false;
    hw_tube even = {.count = (int)fmax(ceil(length / STEP), FEWEST_NODES)};
    even.nodes = HW_NEW(hw_tube_node, even.count);
    /* Runge-Kutta finds the places of the new nodes and of the faces between them. */
    double *places = HW_NEW(double, 2 * even.count + 1);
    const double h = length / even.count / 2, end = tube->count - 0.5;
    places[0] = -0.5;
    for (int i = 0; i < 2 * even.count; i++) {
        double slope = 0, sum = 0;
        for (int stage = 0; stage < 4; stage++) {
            const double ahead = (double[]){0, 0.5, 0.5, 1}[stage] * h * slope;
            slope = density_at(tube, period, fmin(fmax(places[i] + ahead, -1), end + 1));
            sum += (stage % 3 == 0 ? 1 : 2) * slope;
        }
        places[i + 1] = places[i] + h * sum / 6;
    }
    const double stretch = tube->count / (places[2 * even.count] + 0.5);
    for (int i = 0; i < even.count; i++) {
        const double place = fmin(fmax(stretch * (places[2 * i + 1] + 0.5) - 0.5, -0.5), end);
        const jet p = jet_at(tube, period, place, STENCIL + 1);
        even.nodes[i] = (hw_tube_node){.x = {p.d[0][0], p.d[0][1]}};
    }
    free(places);
    free(tube->nodes);
    *tube = even;
    return true;
}

/* What the rank that holds a node finds there. F is the expansion, scaled to be 1 on a cylinder in
 * flat space. The unknown u moves the node by u times `outwards`, which is z times the normal. */
typedef struct {
    double F, by_place, by_derivative[2][2]; /* the last are those by d[1] and d[2] of its jet */
    double outwards[2];
    double radius, area, width, cells;
} node_values;

static hw_surface_point geometry_at(const hw_evolution *e, const jet *p,
                                    const hw_sample *variables) {
    const double speed = speed_of(p), z = p->d[0][1];
    const double t[2] = {p->d[1][0] / speed, p->d[1][1] / speed};
    hw_sample f = {.d = {-t[1], t[0]}}; /* the distance from the curve */
    const double curvature = -hw_dot(f.d, p->d[2], 2) / (speed * speed);
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            f.dd[i][j] = curvature * t[i] * t[j];
    const hw_symmetry symmetry = e->scheme.symmetry;
    hw_surface_point point = hw_expansion_for(symmetry)(symmetry, z, variables, &f);
    point.expansion *= z / (symmetry.dimensions - 3);
    point.area *= pow(z, symmetry.dimensions - 3) * speed;
    return point;
}

/* Changes `variables`. */
static void linearise(const hw_evolution *e, jet p, hw_sample *variables, node_values *v) {
    const double nudge = 1e-7, step = nudge * speed_of(&p);
    for (int order = 1; order < 3; order++)
        for (int a = 0; a < 2; a++) {
            jet nudged = p;
            nudged.d[order][a] += step;
            v->by_derivative[order - 1][a] =
                (geometry_at(e, &nudged, variables).expansion - v->F) / step;
        }
    const double move[3] = {nudge * v->outwards[0], nudge * v->outwards[1]};
    hw_move_samples(variables, e->variables.count, 2, move);
    for (int a = 0; a < 2; a++)
        p.d[0][a] += move[a];
    v->by_place = (geometry_at(e, &p, variables).expansion - v->F) / nudge;
}

static bool sample(const hw_evolution *e, const hw_tube *tube, node_values *values) {
    const hw_grid *grid = &e->mesh->grid;
    for (int i = 0; i < tube->count; i++) {
        const double *x = tube->nodes[i].x, z = x[1];
        const int level = z > 0 ? hw_layout_level_around(&e->mesh->layout, x, 0) : -1;
        if (level < 0)
            return false;
        hw_sample u[HW_MAX_VARIABLES];
        values[i] = (node_values){0};
        if (!hw_mesh_probe(e->mesh, level, x, 0, e->variables.count, u))
            continue;
        const jet p = jet_at(tube, hw_grid_period(grid), i, STENCIL);
        const hw_surface_point point = geometry_at(e, &p, u);
        values[i] =
            (node_values){.F = point.expansion,
                          .outwards = {-z * p.d[1][1] / speed_of(&p), z * p.d[1][0] / speed_of(&p)},
                          .radius = z * sqrt(u[e->variables.g_ww].value) / u[e->variables.W].value,
                          .area = point.area,
                          .width = p.d[1][0],
                          .cells = z / grid->levels[level].spacing};
        linearise(e, p, u, &values[i]);
    }
    hw_merge((double *)values, (size_t)tube->count * sizeof *values / sizeof(double));
    for (int i = 0; i < tube->count; i++)
        if (!isfinite(values[i].F) || !(values[i].area > 0))
            return false;
    return true;
}

/* The linearised F, plus sigma. */
static hw_band operator_of(const node_values *v, int count, double sigma) {
    double weights[3][HW_MAX_NODES];
    hw_lagrange_weights(STENCIL, ARM, weights);
    const hw_band L = hw_band_create(count, ARM);
    for (int i = 0; i < count; i++) {
        *hw_band_entry(L, i, i) += v[i].by_place + sigma;
        for (int k = 0; k < STENCIL; k++) {
            const int j = folded(count, i + k - ARM);
            const double move[2] = {(j == i + k - ARM ? 1 : -1) * v[j].outwards[0],
                                    v[j].outwards[1]};
            for (int order = 1; order < 3; order++)
                *hw_band_entry(L, i, j) +=
                    weights[order][k] * hw_dot(v[i].by_derivative[order - 1], move, 2);
        }
    }
    return L;
}

/* As newton.h tells, with the step in the first column of `sides` and psi in the second. */
static hw_newton_result solve(const node_values *v, hw_matrix sides) {
    for (int attempt = 0; attempt < HW_LENGTH(HW_SIGMAS); attempt++) {
        for (int i = 0; i < sides.rows; i++) {
            *hw_entry(sides, i, 0) = -v[i].F;
            *hw_entry(sides, i, 1) = 1;
        }
        const hw_band L = operator_of(v, sides.rows, HW_SIGMAS[attempt]);
        bool positive = hw_band_solve(L, sides);
        free(L.at);
        double size = 0;
        for (int i = 0; i < sides.rows; i++) {
            positive = positive && *hw_entry(sides, i, 1) > 0;
            size = fmax(size, fabs(*hw_entry(sides, i, 0)));
        }
        if (positive)
            return (hw_newton_result){size, attempt == 0};
    }
    return (hw_newton_result){.size = INFINITY};
}

static hw_newton_result take_step(hw_tube *tube, const node_values *v, double limit) {
    const hw_matrix sides = hw_matrix_create(tube->count, 2);
    hw_newton_result step = hw_rank() == 0 ? solve(v, sides) : (hw_newton_result){0};
    hw_broadcast(&step, sizeof step);
    hw_broadcast(sides.at, (size_t)tube->count * sizeof *sides.at);
    for (int i = 0; i < tube->count && isfinite(step.size); i++)
        for (int a = 0; a < 2; a++)
            tube->nodes[i].x[a] += fmin(limit / step.size, 1) * sides.at[i] * v[i].outwards[a];
    free(sides.at);
    return step;
}

/* Whether the surface can be trusted. */
static bool integrate(hw_tube *tube, const node_values *v, int D) {
    double area = 0, squares = 0, cells = INFINITY;
    for (int i = 0; i < tube->count; i++) {
        tube->nodes[i].radius = v[i].radius;
        tube->nodes[i].length = v[i].area / pow(v[i].radius, D - 3);
        tube->nodes[i].width = v[i].width;
        area += v[i].area;
        squares += v[i].area * v[i].F * v[i].F;
        cells = fmin(cells, v[i].cells);
    }
    tube->area = 2 * hw_sphere_area(D - 3) * area;
    tube->residual = sqrt(squares / area);
    return cells >= HW_MEAN_CELLS && tube->residual < HW_LARGE_RESIDUAL;
}

bool hw_tube_search(const hw_evolution *e, hw_tube *tube) {
    const int D = e->scheme.symmetry.dimensions;
    node_values *values = NULL;
    hw_newton_result step = {.size = INFINITY};
    bool converged = false, sampled = true;
    for (int iteration = 0; sampled && iteration <= HW_MAX_ITERATIONS; iteration++) {
        /* New nodes would disturb the last small steps. */
        sampled = step.size < STEP * STEP || space_evenly(tube, hw_grid_period(&e->mesh->grid));
        values = hw_resize(values, (size_t)tube->count, sizeof *values);
        sampled = sampled && sample(e, tube, values);
        if (!sampled || converged)
            break;
        const double previous = step.size;
        step = take_step(tube, values, hw_longest_step(D));
        sampled = isfinite(step.size);
        converged = hw_has_converged(step, previous);
    }
    const bool found = sampled && converged && step.stable && integrate(tube, values, D);
    free(values);
    return found;
}

/* A ray from the point towards larger z then crosses the curve an odd number of times. */
bool hw_tube_encloses(const hw_tube *tube, const hw_grid *grid, const double x[3]) {
    const double along = fabs(remainder(x[0], hw_grid_period(grid)));
    const double *first = tube->nodes[0].x, *last = tube->nodes[tube->count - 1].x;
    bool inside = (along < first[0] && x[1] < first[1]) != (along >= last[0] && x[1] < last[1]);
    for (int i = 1; i < tube->count; i++) {
        const double *a = tube->nodes[i - 1].x, *b = tube->nodes[i].x;
        if ((along < a[0]) != (along < b[0]))
            inside ^= x[1] < a[1] + (along - a[0]) / (b[0] - a[0]) * (b[1] - a[1]);
    }
    return inside;
}
