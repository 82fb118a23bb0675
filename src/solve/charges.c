#include "solve/charges.h"

#include "base/memory.h"
#include "mesh/comm.h"
#include "mesh/probe.h"

enum { POINTS = 12 };

/* At each point: d_r u, and the flat (L V)_ij n^j along the grid's axes and then along w. */
enum { PER_POINT = 1 + HW_MAX_RANGE };

static void fluxes_at(hw_symmetry symmetry, const double x[3], const double normal[3],
                      const hw_sample *unknowns, double fluxes[PER_POINT]) {
    const int d = symmetry.grid_dimensions, n = symmetry.dimensions - 1, z = d - 1;
    const hw_sample *V = unknowns + 1;
    double divergence = n > d ? (n - d) * V[z].value / x[z] : 0;
    for (int a = 0; a < d; a++)
        divergence += V[a].d[a];
    fluxes[0] = hw_dot(unknowns->d, normal, d);
    for (int a = 0; a < d; a++) {
        fluxes[1 + a] = hw_dot(V[a].d, normal, d) - 2 * divergence / n * normal[a];
        for (int b = 0; b < d; b++)
            fluxes[1 + a] += V[b].d[a] * normal[b];
    }
    if (symmetry.rotation)
        fluxes[1 + d] = hw_dot(V[d].d, normal, d) - V[d].value / x[z] * normal[z];
}

static double *sampled(const hw_problem *p, const hw_sphere *sphere, const double centre[3],
                       double radius) {
    double *fluxes = HW_NEW(double, PER_POINT * sphere->count);
    const int level = hw_layout_level_around(&p->mesh->layout, centre, radius);
    for (int i = 0; i < sphere->count && level >= 0; i++) {
        hw_sample unknowns[HW_MOST_UNKNOWNS];
        double x[3];
        HW_FOR_AXES(axis)
            x[axis] = centre[axis] + radius * sphere->direction[i][axis];
        if (hw_mesh_probe(p->mesh, level, x, 0, p->unknowns, unknowns))
            fluxes_at(p->symmetry, x, sphere->direction[i], unknowns, fluxes + PER_POINT * i);
    }
    hw_merge(fluxes, PER_POINT * (size_t)sphere->count);
    return fluxes;
}

/* What a symmetry forbids is left at exactly 0. */
static void add_sphere(const hw_problem *p, const hw_sphere *sphere, const double centre[3],
                       double radius, double weight, hw_charges *sum) {
    const hw_grid *grid = &p->mesh->grid;
    const int D = p->symmetry.dimensions, d = grid->axes;
    double *fluxes = sampled(p, sphere, centre, radius);
    for (int i = 0; i < sphere->count; i++) {
        const double area = weight * sphere->weight[i] * pow(radius, D - 2);
        const double *at = fluxes + PER_POINT * i, *force = at + 1, *normal = sphere->direction[i];
        sum->mu -= 4 * area * at[0] / ((D - 3) * hw_sphere_area(D - 2));
        for (int axis = 0; axis < d; axis++) {
            const int a = (axis + 1) % 3, b = (axis + 2) % 3;
            if (!hw_grid_pins(grid, (double[3]){0}, axis))
                sum->momentum[hw_axis_in_space(d, axis)] += area * force[axis] / (8 * M_PI);
            if (d == 3 && !grid->mirror[a] && !grid->mirror[b] && (axis == 2 || !grid->half_turn))
                sum->angular_momentum[axis] +=
                    area * radius * (normal[a] * force[b] - normal[b] * force[a]) / (8 * M_PI);
        }
        if (p->symmetry.rotation && d == 2)
            sum->angular_momentum[0] += area * radius * normal[1] * force[2] / (8 * M_PI);
    }
    free(fluxes);
}

/* The sources beyond a sphere are quadratic in fields that fall as 1 / r^(D-3). So what it lacks
 * falls as that power, and two spheres remove it. */
hw_charges hw_charges_added(const hw_problem *p, const double centre[3], double radius) {
    hw_sphere *sphere = hw_sphere_create(p->symmetry, POINTS);
    const double lack = 1 / (ldexp(1, p->symmetry.dimensions - 3) - 1);
    hw_charges sum = {0};
    add_sphere(p, sphere, centre, radius, -lack, &sum);
    add_sphere(p, sphere, centre, 2 * radius, 1 + lack, &sum);
    hw_sphere_destroy(sphere);
    return sum;
}
