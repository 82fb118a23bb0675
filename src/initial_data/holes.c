#include "initial_data/holes.h"

#include <stddef.h>

/* Each axis is multiplied by its sign. An angular momentum gets the product of the other two. */
static bool is_image(const hw_hole *a, const hw_hole *b, const double signs[3]) {
    bool same = a->mu == b->mu;
    double a_rotation[3], b_rotation[3];
    hw_hole_rotation(a, a_rotation);
    hw_hole_rotation(b, b_rotation);
    for (int i = 0; i < 3; i++) {
        const double sign = signs[i], others = signs[(i + 1) % 3] * signs[(i + 2) % 3];
        same = same && a->position[i] == sign * b->position[i] &&
               a->velocity[i] == sign * b->velocity[i] && a->momentum[i] == sign * b->momentum[i] &&
               a->angular_momentum[i] == others * b->angular_momentum[i] &&
               a_rotation[i] == others * b_rotation[i];
    }
    return same;
}

static bool have_symmetry(const hw_initial_data *data, const double signs[3]) {
    for (int i = 0; i < data->hole_count; i++) {
        bool found = false;
        for (int j = 0; j < data->hole_count; j++)
            found = found || is_image(&data->holes[i], &data->holes[j], signs);
        if (!found)
            return false;
    }
    return true;
}

bool hw_holes_have_mirror(const hw_initial_data *data, int axis) {
    double signs[3] = {1, 1, 1};
    signs[axis] = -1;
    return have_symmetry(data, signs);
}

/* What a symmetry forbids is left at exactly 0, free of round-off. */
static void sum_charges(const hw_initial_data *data, int D, hw_data_properties *p) {
    double energy = 0;
    for (int i = 0; i < data->hole_count; i++)
        energy += hw_body_energy(&p->bodies[i]);
    if (p->adm_mu == 0)
        p->adm_mu = energy;
    for (int i = 0; i < data->hole_count; i++)
        for (int axis = 0; axis < 3; axis++)
            if (p->no_mirror[axis] && (axis == 2 || p->no_half_turn)) {
                const hw_body *body = &p->bodies[i];
                p->centre[axis] +=
                    hw_body_energy(body) / energy * (body->position[axis] + body->offset[axis]);
                p->velocity[axis] += hw_body_energy(body) * body->velocity[axis] / p->adm_mu;
            }
    for (int axis = 0; axis < 3; axis++)
        p->adm_momentum[axis] = hw_mass_from_mu(D, p->adm_mu) * p->velocity[axis];

    for (int i = 0; i < data->hole_count; i++)
        for (int axis = 0; axis < 3; axis++) {
            const int a = (axis + 1) % 3, b = (axis + 2) % 3;
            const double *x = p->bodies[i].position, *v = p->bodies[i].velocity;
            if (p->no_mirror[a] && p->no_mirror[b] && (axis == 2 || p->no_half_turn))
                p->adm_angular_momentum[axis] +=
                    p->bodies[i].angular_momentum[axis] +
                    hw_mass_from_mu(D, hw_body_energy(&p->bodies[i])) *
                        ((x[a] - p->centre[a]) * v[b] - (x[b] - p->centre[b]) * v[a]);
        }
}

hw_data_properties hw_properties_of_holes(const hw_initial_data *data, int D, const hw_body *bodies,
                                          double adm_mu) {
    hw_data_properties p = {
        .adm_mu = adm_mu, .grid_dimensions = 1, .smallest = INFINITY, .lightest_mu = INFINITY};
    for (int axis = 0; axis < 3; axis++)
        if (!hw_holes_have_mirror(data, axis))
            p.no_mirror[axis] =
                "the black holes' masses, positions, motions and spins are not mirror "
                "images of each other";
    if (!have_symmetry(data, (double[]){-1, -1, 1}))
        p.no_half_turn =
            "the black holes' masses, positions, motions and spins do not stay the same";
    p.body_count = data->hole_count;
    for (int i = 0; i < data->hole_count; i++) {
        p.bodies[i] = bodies[i];
        p.bodies[i].bare_mu = data->holes[i].mu;
    }
    sum_charges(data, D, &p);

    for (const hw_body *body = bodies; body < bodies + data->hole_count; body++) {
        p.lightest_mu = fmin(p.lightest_mu, body->mu);
        p.heaviest_mu = fmax(p.heaviest_mu, body->mu);
        p.smallest = fmin(p.smallest, body->radius);
        p.reach = fmax(p.reach, hw_distance(body->position, p.centre) + body->radius);
        p.extent = fmax(p.extent, hw_lorentz_factor(body->velocity) * p.reach);
    }
    p.unsolved_mu = p.adm_mu;
    p.rest_mu = p.adm_mu / hw_lorentz_factor(p.velocity);
    p.size = hw_horizon_radius(D, p.rest_mu);
    return p;
}
