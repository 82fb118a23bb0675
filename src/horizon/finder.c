#include "horizon/finder.h"

#include "base/memory.h"
#include "horizon/iteration.h"
#include "horizon/spin.h"

#include <math.h>

enum { FIRST_DEGREE = 8 };

/* Amplitudes of the last modes: enough modes; too few to trust; a surface that is pinching off. */
static const double SMALL_TAIL = 1e-5, LARGE_TAIL = 2e-3, HOPELESS_TAIL = 3e-2;

/* The equation is solved on the ordinary sphere, and integrals are taken on the (D-2)-sphere. */
typedef enum { SOLVING, INTEGRATING, PURPOSES } purpose;

struct hw_finder {
    hw_sphere *quadratures[PURPOSES][HW_MAX_DEGREE_2 + 1];
};

hw_finder *hw_finder_create(void) {
    return HW_NEW(hw_finder, 1);
}

void hw_finder_destroy(hw_finder *finder) {
    for (int p = 0; p < PURPOSES; p++)
        for (int degree = 0; degree <= HW_MAX_DEGREE_2; degree++)
            hw_sphere_destroy(finder->quadratures[p][degree]);
    free(finder);
}

static hw_surface *surface_for(hw_finder *finder, const hw_evolution *e, purpose use,
                               hw_shape *shape) {
    hw_sphere **quadrature = &finder->quadratures[use][shape->degree];
    const hw_symmetry ordinary = {.dimensions = 4, .grid_dimensions = shape->axes};
    if (!*quadrature)
        *quadrature = hw_sphere_create(use == SOLVING ? ordinary : e->scheme.symmetry,
                                       shape->degree * 5 / 4 + (use == SOLVING ? 2 : 8));
    return *quadrature ? hw_surface_create(&e->mesh->grid, *quadrature, shape) : NULL;
}

static int next_degree(int axes, int degree) {
    const int next = degree == 0 ? FIRST_DEGREE : 2 * degree, most = hw_max_degree(axes);
    return next < most ? next : most;
}

hw_shape hw_finder_sphere(int d, const hw_target *target, const double centre[3], double radius) {
    hw_shape shape = {d, next_degree(d, 0), {centre[0], centre[1], centre[2]}, {log(radius)}, {0}};
    if (target->hole == HW_ALL_HOLES && target->puncture_count > 1)
        shape.degree = d == 3 ? 16 : 64;
    return shape;
}

void hw_finder_trim(hw_shape *shape) {
    int degree = next_degree(shape->axes, 0);
    while (degree < shape->degree && hw_shape_tail(shape, degree) > SMALL_TAIL)
        degree = next_degree(shape->axes, degree);
    hw_shape_set_degree(shape, degree);
}

static bool encloses_target(const hw_shape *shape, const hw_target *target) {
    for (int i = 0; i < target->puncture_count; i++)
        if (hw_shape_encloses(shape, target->punctures[i]) !=
            (target->hole == HW_ALL_HOLES || target->hole == i))
            return false;
    return true;
}

/* A stretched shape is nearest to its centre along the stretch, in a spot that falls between the
 * nodes. Infinite for any other. */
static double half_thickness(const hw_shape *shape) {
    const double *s = shape->stretch, size = hw_length(s);
    if (size == 0)
        return INFINITY;
    return fmin(hw_shape_radius(shape, (double[]){s[0] / size, s[1] / size, s[2] / size}),
                hw_shape_radius(shape, (double[]){-s[0] / size, -s[1] / size, -s[2] / size}));
}

/* The distance from a surface to the nearest puncture or its centre, in cells. */
typedef struct {
    double least, mean;
} clearance;

static clearance clearance_of(const hw_surface *s, const hw_grid *grid, const hw_target *target) {
    clearance cells = {INFINITY, 0};
    double finest = INFINITY;
    for (int p = 0; p < s->node_count; p++) {
        const hw_surface_node *node = &s->nodes[p];
        const double spacing = grid->levels[node->level].spacing;
        double distance = hw_distance(node->x, s->shape->centre);
        for (int i = 0; i < target->puncture_count; i++)
            distance = fmin(distance, hw_distance(node->x, target->punctures[i]));
        cells.least = fmin(cells.least, distance / spacing);
        cells.mean += node->weight * distance / spacing;
        finest = fmin(finest, spacing);
    }
    cells.least = fmin(cells.least, half_thickness(s->shape) / finest);
    return cells;
}

static bool converge(hw_surface *s, const hw_evolution *e, const hw_target *target) {
    double previous = INFINITY;
    for (int iteration = 0; iteration < HW_MAX_ITERATIONS; iteration++) {
        if (!hw_surface_sample(s, e, true))
            return false;
        const clearance cells = clearance_of(s, &e->mesh->grid, target);
        const hw_newton_result step =
            hw_newton_step(s, hw_longest_step(e->scheme.symmetry.dimensions));
        if (cells.least < 1 || !isfinite(step.size) || !encloses_target(s->shape, target) ||
            hw_shape_tail(s->shape, s->shape->degree) > HOPELESS_TAIL)
            return false;
        if (hw_has_converged(step, previous))
            return step.stable && cells.mean >= HW_MEAN_CELLS && cells.least >= HW_LEAST_CELLS;
        previous = step.size;
    }
    return false;
}

/* For angular momenta in two orthogonal planes. In D = 4 this is Christodoulou's formula. */
static double mass_parameter(int D, double area, double J_zw, double J) {
    const double first = 8 * M_PI * J_zw / area, second = 8 * M_PI * J / area;
    return pow(area / hw_sphere_area(D - 2), (D - 3.0) / (D - 2)) *
           pow((1 + first * first) * (1 + second * second), 1.0 / (D - 2));
}

double hw_signed_length(const double v[3]) {
    int largest = 0;
    HW_FOR_AXES(axis)
        if (fabs(v[axis]) > fabs(v[largest]))
            largest = axis;
    return v[largest] < 0 ? -hw_length(v) : hw_length(v);
}

static hw_horizon integrate(const hw_surface *s, int D) {
    hw_horizon h = {.least_radius = half_thickness(s->shape)};
    for (int p = 0; p < s->node_count; p++) {
        const hw_surface_node *node = &s->nodes[p];
        const hw_surface_values *values = &s->values[p];
        const double angle = hw_sphere_area(D - 2) * node->weight;
        h.area += angle * values->area;
        h.angular_momentum += angle * values->angular_momentum / (8 * M_PI);
        h.residual += angle * values->area * values->F * values->F;
        const double radius = hw_distance(node->x, s->shape->centre);
        h.least_radius = fmin(h.least_radius, radius);
        h.greatest_radius = fmax(h.greatest_radius, radius);
    }
    h.residual = sqrt(h.residual / h.area);
    if (s->shape->axes == 3)
        hw_surface_angular_momentum(s, hw_sphere_area(D - 2), h.vector);
    h.mu = mass_parameter(D, h.area, h.angular_momentum, hw_length(h.vector));
    if (hw_length(h.vector) > fabs(h.angular_momentum))
        h.angular_momentum = hw_signed_length(h.vector);
    return h;
}

/* Adds modes until the last are small, or there are no more. */
static bool solve(hw_finder *finder, const hw_evolution *e, const hw_target *target,
                  hw_shape *shape) {
    hw_surface *s = surface_for(finder, e, SOLVING, shape);
    const bool converged = s && converge(s, e, target);
    hw_surface_destroy(s);
    const double tail = hw_shape_tail(shape, shape->degree);
    if (!converged || tail <= SMALL_TAIL || shape->degree == hw_max_degree(shape->axes))
        return converged && tail < LARGE_TAIL;
    hw_shape_set_degree(shape, next_degree(shape->axes, shape->degree));
    return solve(finder, e, target, shape);
}

/* The same surface in the grid's own coordinates, as far as the highest degree can follow it. */
static hw_shape without_stretch(hw_finder *finder, const hw_evolution *e, const hw_shape *shape) {
    const int d = shape->axes;
    const double *centre = shape->centre;
    hw_shape plain = {
        .axes = d, .degree = hw_max_degree(d), .centre = {centre[0], centre[1], centre[2]}};
    hw_surface *s = surface_for(finder, e, SOLVING, &plain);
    for (int p = 0; s && p < s->node_count; p++) {
        const double ln_r = log(hw_shape_radius(shape, s->nodes[p].triad.e[0]));
        for (int k = 0; k < s->mode_count; k++)
            plain.a[s->modes[k]] += hw_surface_projection(s, p, k) * ln_r;
    }
    hw_surface_destroy(s);
    hw_finder_trim(&plain);
    return plain;
}

bool hw_finder_search(hw_finder *finder, const hw_evolution *e, const hw_target *target,
                      hw_shape *shape, hw_horizon *horizon) {
    if (!solve(finder, e, target, shape))
        return false;
    hw_surface *s = surface_for(finder, e, INTEGRATING, shape);
    const bool sampled = s && hw_surface_sample(s, e, false);
    if (sampled)
        *horizon = integrate(s, e->scheme.symmetry.dimensions);
    hw_surface_destroy(s);
    const bool found = sampled && horizon->residual < HW_LARGE_RESIDUAL && isfinite(horizon->mu);
    if (found && hw_length(shape->stretch) > 0)
        *shape = without_stretch(finder, e, shape);
    return found;
}
