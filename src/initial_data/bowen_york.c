/* Bowen and York's data: punctures with momenta and spins. punctures.h has the equations. One or
 * two are solved spectrally as they are planned, and more are left to the run's solver. That is
 * done in a unit of length near the holes' size, in which no power of r overflows, and about the
 * point midway between the holes. */
#include "base/point.h"
#include "initial_data/holes.h"
#include "initial_data/kind.h"

#include <stddef.h>
#include <string.h>

/* Above this speed, the waves that the data bring are like those of a head-on merger, or more. */
static const double FAST = 0.25;
/* Beyond this psi, A_IJ could overflow, and the evolved variables have rounded K_IJ away. */
static const double HUGE_PSI = 1e80;

static bool has_motion(const hw_hole *hole) {
    return hw_length(hole->momentum) > 0 || hw_length(hole->angular_momentum) > 0;
}

static bool applies(const hw_initial_data *data) {
    for (int i = 0; i < data->hole_count; i++)
        if (has_motion(&data->holes[i]))
            return true;
    return false;
}

/* The planner refuses the others, and says why. */
static bool is_solvable(const hw_initial_data *data, int D) {
    const hw_hole *holes = data->holes;
    for (int i = 0; i < data->hole_count; i++)
        if (D > 4 && (holes[i].position[2] != 0 || holes[i].momentum[2] != 0))
            return false;
    return data->hole_count != 2 || hw_distance(holes[0].position, holes[1].position) > 0;
}

static bool same_problem(const hw_punctures *a, const hw_punctures *b) {
    bool same = a->D == b->D && a->count == b->count;
    for (int i = 0; i < a->count && same; i++) {
        const hw_puncture *x = &a->holes[i], *y = &b->holes[i];
        same = x->m == y->m && hw_distance(x->position, y->position) == 0 &&
               hw_distance(x->momentum, y->momentum) == 0 &&
               hw_distance(x->angular_momentum, y->angular_momentum) == 0;
    }
    return same;
}

/* A restart plans the same holes three times. */
static void solve_or_recall(hw_punctures *punctures) {
    static hw_punctures last;
    if (!same_problem(punctures, &last)) {
        last = *punctures;
        hw_punctures_solve(&last);
    }
    *punctures = last;
}

/* The area of a coordinate sphere about a puncture, up to a factor, from its six poles. */
static double area_around(const hw_punctures *p, int a, double r) {
    double sum = 0;
    for (int pole = 0; pole < 6; pole++) {
        double x[3] = {p->holes[a].position[0], p->holes[a].position[1], p->holes[a].position[2]};
        x[pole / 2] += pole % 2 ? r : -r;
        const double psi = hw_punctures_singular_part(p, x) + hw_punctures_u(p, x);
        sum += pow(r * pow(psi, 2.0 / (p->D - 3)), p->D - 2);
    }
    return sum;
}

/* Near a puncture psi = m / r^(D-3) + 1 + u, and the throat is where the two parts are equal. That
 * is close enough, unless a fast spin makes u so large there that the least of the spheres, which
 * is near the horizon, lies more than a level's factor of 2 further out. */
static double throat_of(const hw_punctures *p, int a) {
    const double power = 1.0 / (p->D - 3), step = pow(2, 1.0 / 8);
    const double estimate = pow(p->holes[a].m / (1 + p->u[a]), power);
    double r = estimate;
    while (r < pow(p->end_m[a], power) && area_around(p, a, step * r) < area_around(p, a, r))
        r *= step;
    return r > 2 * estimate ? r : estimate;
}

static bool are_spectral(const hw_initial_data *data) {
    return data->hole_count <= HW_MAX_PUNCTURES;
}

static double mu_of(const hw_bowen_york *solved, double m) {
    return ldexp(4 * m, solved->unit_bits * (solved->punctures.D - 3));
}

/* In the solver's unit, and at the origin. */
static hw_puncture puncture_of(const hw_hole *hole, int D, int bits) {
    hw_puncture p = {.m = ldexp(hole->mu / 4, -bits * (D - 3))};
    for (int i = 0; i < 3; i++) {
        p.momentum[i] = ldexp(hole->momentum[i], -bits * (D - 3));
        p.angular_momentum[i] = ldexp(hole->angular_momentum[i], -bits * (D - 2));
    }
    return p;
}

/* Solves for `count` holes by themselves, from number `from` on. */
static void solve_some(hw_initial_data *data, int D, int from, int count) {
    hw_bowen_york *solved = &data->bowen_york;
    const hw_hole *first = data->holes + from, *last = first + count - 1;
    const int bits = solved->unit_bits = ilogb(hw_isotropic_radius(D, fmax(first->mu, last->mu)));
    hw_punctures *punctures = &solved->punctures;
    punctures->D = D;
    punctures->count = count;
    for (int a = 0; a < count; a++) {
        hw_puncture *to = &punctures->holes[a];
        *to = puncture_of(first + a, D, bits);
        for (int i = 0; i < 3; i++) {
            const double half = (first->position[i] - last->position[i]) / 2;
            solved->origin[i] = (first->position[i] + last->position[i]) / 2;
            to->position[i] = ldexp(a == 0 ? half : -half, -bits);
            to->momentum[i] *= are_spectral(data);
        }
    }
    solve_or_recall(punctures);
    for (int a = 0; a < count && punctures->outcome == HW_SOLVED; a++) {
        solved->ends[from + a].mu = mu_of(solved, punctures->end_m[a]);
        solved->ends[from + a].throat = ldexp(throat_of(punctures, a), bits);
    }
}

static void prepare(hw_initial_data *data, int D) {
    hw_bowen_york *solved = &data->bowen_york;
    memset(solved, 0, sizeof *solved);
    if (!is_solvable(data, D))
        return;
    for (int axis = 0; axis < 3; axis++)
        solved->mirror[axis] = hw_holes_have_mirror(data, axis);
    if (are_spectral(data))
        solve_some(data, D, 0, data->hole_count);
    else /* a spin adds much to a hole's mass and size, which the plan must know */
        for (int a = 0; a < data->hole_count && solved->punctures.outcome <= HW_SOLVED; a++)
            if (hw_length(data->holes[a].angular_momentum) > 0)
                solve_some(data, D, a, 1);
}

static void add_curvature(hw_adm_values *adm, double factor, hw_conformal_curvature A) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            adm->curvature.ij[i][j] += factor * A.ij[i][j];
    adm->curvature.ij[3][3] = adm->curvature.ww += factor * A.ww;
}

/* With u = 0, for the run's solver. Each hole is taken in the unit of the first. */
static hw_adm_values unsolved_at(const hw_initial_data *data, hw_symmetry symmetry,
                                 const double point[3]) {
    const int D = symmetry.dimensions, bits = ilogb(hw_isotropic_radius(D, data->holes->mu));
    hw_adm_values adm = {.metric = HW_DELTA, .length = INFINITY};
    double psi = 1;
    for (const hw_hole *hole = data->holes; hole < data->holes + data->hole_count; hole++) {
        const hw_puncture p = puncture_of(hole, D, bits);
        double x[3];
        for (int i = 0; i < 3; i++)
            x[i] = i < symmetry.grid_dimensions ? ldexp(point[i] - hole->position[i], -bits) : 0;
        const double r = sqrt(hw_dot(x, x, 3));
        psi += p.m / pow(r, D - 3);
        adm.length = fmin(adm.length, ldexp(r, bits));
        if (psi < HUGE_PSI)
            add_curvature(&adm, 1, hw_punctures_curvature(D, &p, 1, x));
    }
    adm.scale = pow(psi, -2.0 / (D - 3));
    adm.curvature = hw_tensor_add(
        (hw_tensor){0}, psi < HUGE_PSI ? ldexp(1 / (psi * psi), -bits) : 0, adm.curvature);
    return adm;
}

/* With d = 2 the data are symmetric about x, so the grid's plane is taken to be that of x and y. */
static hw_adm_values at(const hw_initial_data *data, hw_symmetry symmetry, const double point[3]) {
    const hw_bowen_york *solved = &data->bowen_york;
    const hw_punctures *p = &solved->punctures;
    if (data->solve)
        return unsolved_at(data, symmetry, point);
    if (p->outcome != HW_SOLVED)
        return (hw_adm_values){.scale = NAN};
    const double per_unit = ldexp(1, -solved->unit_bits);
    double x[3], folded[3]; /* u is read on one side of a mirror, so that it holds to the bit */
    for (int i = 0; i < 3; i++) {
        x[i] = i < symmetry.grid_dimensions ? (point[i] - solved->origin[i]) * per_unit : 0;
        folded[i] = solved->mirror[i] ? fabs(x[i]) : x[i];
    }
    const double psi = hw_punctures_singular_part(p, x) + hw_punctures_u(p, folded);
    hw_adm_values adm = {.scale = pow(psi, -2.0 / (symmetry.dimensions - 3)), .metric = HW_DELTA};
    if (psi <= HUGE_PSI)
        add_curvature(&adm, per_unit / (psi * psi),
                      hw_punctures_curvature(p->D, p->holes, p->count, x));
    return adm;
}

/* A puncture's ADM mass is close to the mass of its horizon, spin included. */
static hw_body body_of(const hw_initial_data *data, int D, int a) {
    const hw_bowen_york *solved = &data->bowen_york;
    const hw_hole *hole = &data->holes[a];
    hw_body body = {.mu = solved->ends[a].mu > 0 ? solved->ends[a].mu : hole->mu};
    body.radius = hw_isotropic_radius(D, body.mu);
    body.throat = solved->ends[a].throat;
    const double energy = hypot(hw_mass_from_mu(D, body.mu), hw_length(hole->momentum));
    for (int i = 0; i < 3; i++) {
        body.angular_momentum[i] = hole->angular_momentum[i];
        body.position[i] = hole->position[i];
        body.velocity[i] = hole->momentum[i] / energy;
    }
    return body;
}

static bool leaves_x(const double v[3]) {
    return v[1] != 0 || v[2] != 0;
}

/* A spin along x twists data that are otherwise symmetric about x. Any other needs all three axes.
 */
static void find_symmetry(const hw_initial_data *data, hw_data_properties *p) {
    p->grid_dimensions = 2;
    for (const hw_hole *hole = data->holes; hole < data->holes + data->hole_count; hole++) {
        if (leaves_x(hole->position) || leaves_x(hole->momentum) ||
            leaves_x(hole->angular_momentum))
            p->grid_dimensions = 3;
        if (hole->angular_momentum[0] != 0)
            p->rotation_key = &hole->angular_momentum_count;
    }
    if (p->grid_dimensions == 3)
        p->rotation_key = NULL;
}

static bool has_tiny_hole(const hw_punctures *p) {
    const double m = fmin(p->holes[0].m, p->holes[p->count - 1].m);
    return hw_length(p->holes[0].position) > 1e4 * pow(m, 1.0 / (p->D - 3));
}

static const char *fault_of(const hw_initial_data *data) {
    switch (data->bowen_york.punctures.outcome) {
    case HW_UNSETTLED:
        return "the solver for Bowen-York data did not converge: its iteration does not settle, "
               "since a momentum or an angular_momentum is far too large for its hole's bare mass. "
               "Both have G = 1, so compare them with the hole's mass, and not with its mu";
    case HW_UNRESOLVED:
        return has_tiny_hole(&data->bowen_york.punctures)
                   ? "the solver for Bowen-York data did not converge: the lighter hole is too "
                     "small for its distance from the other, and the longest series leaves a "
                     "residual above 0.001. Make it heavier, or move it closer"
                   : "the solver for Bowen-York data did not converge: the holes' motion makes "
                     "the solution too sharp in this many dimensions, and the longest series "
                     "leaves a residual above "
                     "0.001. Use smaller momenta and angular momenta, or move holes that nearly "
                     "touch apart";
    default:
        return NULL;
    }
}

/* Holes that are bound to each other have no other data, however fast they orbit. */
static void find_caution(const hw_initial_data *data, hw_data_properties *p) {
    double at_rest = 0;
    for (int a = 0; a < data->hole_count; a++)
        at_rest += p->bodies[a].mu;
    for (int a = data->hole_count - 1; a >= 0 && p->adm_mu > at_rest; a--)
        if (hw_length(p->bodies[a].velocity) > FAST) {
            p->caution = "this hole is free, and moves at over a quarter of the speed of light. "
                         "Bowen-York data then bring waves of their own, which can outweigh a "
                         "merger's. Give fast holes without spin a velocity in place of a momentum";
            p->caution_key = data->holes[a].momentum;
        }
}

static hw_data_properties properties(const hw_initial_data *data, int D) {
    const hw_bowen_york *solved = &data->bowen_york;
    const hw_punctures *punctures = &solved->punctures;
    for (const hw_hole *hole = data->holes; hole < data->holes + data->hole_count; hole++)
        if (hole->spin != 0)
            return (hw_data_properties){
                .fault = "this is Kerr's solution at rest, which can have no momentum or "
                         "angular_momentum. For a hole that spins and moves, use those two alone",
                .fault_key = &hole->spin};
    if (fault_of(data))
        return (hw_data_properties){.fault = fault_of(data), .fault_key = &data->hole_count};
    hw_body bodies[HW_MAX_HOLES];
    for (int a = 0; a < data->hole_count; a++)
        bodies[a] = body_of(data, D, a);
    const bool spectral = are_spectral(data);
    hw_data_properties p =
        hw_properties_of_holes(data, D, bodies, spectral ? mu_of(solved, punctures->adm_m) : 0);
    p.solved = spectral;
    p.breaks_constraints = !spectral;
    p.residual = punctures->residual;
    p.unsolved_mu = 0;
    for (int a = 0; a < data->hole_count; a++) {
        p.unsolved_mu += data->holes[a].mu;
        p.smallest = fmin(p.smallest, hw_body_throat(&bodies[a]));
    }
    find_symmetry(data, &p);
    find_caution(data, &p);
    return p;
}

const hw_data_kind hw_bowen_york_data = {
    .applies = applies, .prepare = prepare, .properties = properties, .at = at};
