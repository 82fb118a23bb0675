#include "plan/infall.h"

/* Enough for any fall, or about one orbit. Only a pair is followed for longer. */
enum { MOST_STEPS = 2000, MOST_STEPS_OF_A_PAIR = 200000 };

/* Holes that turn about each other at the potential mu / r^(D-3) take longer by this many times
 * that potential. It makes qc0's plunge last as long as it does on the grid. */
static const double SLOWING = 6;

/* How one body moves, as seen from another. */
typedef struct {
    double distance, receding;
    double across[3], across_squared; /* the part of its velocity that turns it about the other */
} passage;

static passage passage_of(const hw_body *body, const hw_body *other) {
    passage p = {.distance = hw_distance(body->position, other->position)};
    double unit[3];
    for (int axis = 0; axis < 3; axis++) {
        unit[axis] = (body->position[axis] - other->position[axis]) / p.distance;
        p.across[axis] = body->velocity[axis] - other->velocity[axis];
        p.receding += p.across[axis] * unit[axis];
    }
    for (int axis = 0; axis < 3; axis++) {
        p.across[axis] -= p.receding * unit[axis];
        p.across_squared += p.across[axis] * p.across[axis];
    }
    return p;
}

static void absorb(hw_fall *f, int i, int j) {
    const double share = f->body[j].mu / (f->body[i].mu + f->body[j].mu);
    for (int axis = 0; axis < 3; axis++) {
        f->body[i].position[axis] +=
            share * (f->body[j].position[axis] - f->body[i].position[axis]);
        f->body[i].velocity[axis] +=
            share * (f->body[j].velocity[axis] - f->body[i].velocity[axis]);
    }
    f->body[i].mu += f->body[j].mu;
    f->body[j] = f->body[--f->count];
    f->inertia[j] = f->inertia[f->count];
    for (int *body = f->body_of; body < f->body_of + HW_MAX_HOLES; body++)
        *body = *body == j ? i : *body == f->count ? j : *body;
}

/* Merges the pairs that lie within their joint horizon, which is up to half as large for those that
 * turn about each other. Returns a short time for the rest. */
static double merge_and_choose_step(hw_fall *f) {
    double step = INFINITY;
    for (int i = 0; i < f->count; i++)
        for (int j = i + 1; j < f->count; j++) {
            const double r = hw_distance(f->body[i].position, f->body[j].position);
            const double radius = hw_horizon_radius(f->dimensions, f->body[i].mu + f->body[j].mu);
            if (r < radius / (1 + fmin(passage_of(&f->body[i], &f->body[j]).across_squared, 1))) {
                absorb(f, i, j);
                return merge_and_choose_step(f);
            }
            const double escape_speed = pow(radius / r, 0.5 * (f->dimensions - 3));
            const double speed =
                escape_speed + hw_distance(f->body[i].velocity, f->body[j].velocity);
            step = fmin(step, 0.005 * r / speed);
        }
    return step;
}

/* The potential of a hole is -mu / (2 r^(D-3)). Motion across the pull strengthens it, as it does
 * for a geodesic. In D = 4, where orbits last, the quadrupole's waves brake that motion too. */
static void accelerate(hw_fall *f, double dt) {
    const int D = f->dimensions;
    hw_body before[HW_MAX_HOLES];
    for (int i = 0; i < f->count; i++)
        before[i] = f->body[i];
    for (int i = 0; i < f->count; i++)
        for (int j = 0; j < f->count; j++) {
            if (i == j)
                continue;
            const hw_body *here = &before[i], *there = &before[j];
            const passage p = passage_of(here, there);
            const double pull = 0.5 * (D - 3) * there->mu / pow(p.distance, D - 1) *
                                (1 + (D - 1.0) / (D - 3) * p.across_squared);
            const double drag =
                D == 4 ? 0.8 * here->mu * there->mu * there->mu / pow(p.distance, 4) : 0;
            for (int axis = 0; axis < 3; axis++)
                f->body[i].velocity[axis] +=
                    dt * pull * (there->position[axis] - here->position[axis]) / f->inertia[i] -
                    dt * drag * p.across[axis];
        }
}

static double slowing(const hw_fall *f) {
    double most = 0;
    for (int i = 0; i < f->count; i++)
        for (int j = 0; j < i; j++) {
            const passage p = passage_of(&f->body[i], &f->body[j]);
            const double potential =
                fmin((f->body[i].mu + f->body[j].mu) / pow(p.distance, f->dimensions - 3), 1);
            most = fmax(most, SLOWING * potential * p.across_squared /
                                  (p.across_squared + p.receding * p.receding + 0.1 * potential));
        }
    return 1 + most;
}

bool hw_fall_has_parted(const hw_fall *f) {
    for (int i = 0; i < f->count; i++)
        for (int j = 0; j < i; j++) {
            const passage p = passage_of(&f->body[i], &f->body[j]);
            if (!(p.distance >= f->far && p.receding > 0 &&
                  p.receding * p.receding >= f->whole_mu / pow(p.distance, f->dimensions - 3)))
                return false;
        }
    return f->count > 1;
}

hw_fall hw_fall_begin(const hw_data_properties *whole, int count, int D) {
    hw_fall f = {.count = count,
                 .dimensions = D,
                 .steps_left = count == 2 ? MOST_STEPS_OF_A_PAIR : MOST_STEPS,
                 .far = 2 * whole->reach,
                 .whole_mu = whole->adm_mu};
    for (int i = 0; i < count; i++) {
        f.body[i] = whole->bodies[i];
        f.body[i].mu = fmin(hw_body_energy(&whole->bodies[i]), whole->adm_mu);
        f.inertia[i] = pow(hw_lorentz_factor(f.body[i].velocity), 2);
        f.body_of[i] = i;
    }
    return f;
}

void hw_fall_merge(hw_fall *f) {
    (void)merge_and_choose_step(f);
}

bool hw_fall_step(hw_fall *f) {
    const double dt = merge_and_choose_step(f);
    if (f->count < 2 || !isfinite(dt) || f->steps_left == 0 || hw_fall_has_parted(f))
        return false;
    f->steps_left--;
    f->time += dt * slowing(f);
    accelerate(f, dt / 2);
    for (int i = 0; i < f->count; i++)
        for (int axis = 0; axis < 3; axis++)
            f->body[i].position[axis] += dt * f->body[i].velocity[axis];
    accelerate(f, dt / 2);
    return true;
}

void hw_region_enclose(hw_region *region, const double x[3]) {
    for (int axis = 0; axis < 3; axis++) {
        region->lower[axis] = fmin(region->lower[axis], x[axis]);
        region->upper[axis] = fmax(region->upper[axis], x[axis]);
    }
}

static hw_infall estimate(const hw_data_properties *whole, int count, int D) {
    const double J_unit = hw_mass_from_mu(D, whole->adm_mu) * whole->size;
    hw_infall infall = {.turns = hw_length(whole->adm_angular_momentum) > 0.01 * J_unit};
    for (int axis = 0; axis < 3; axis++)
        infall.paths.lower[axis] = infall.paths.upper[axis] = whole->centre[axis];
    hw_fall fall = hw_fall_begin(whole, count, D);
    do
        for (int i = 0; i < fall.count; i++)
            hw_region_enclose(&infall.paths, fall.body[i].position);
    while (hw_fall_step(&fall));
    infall.duration = fall.time;
    infall.merges = fall.count < 2;
    infall.parts = hw_fall_has_parted(&fall);
    return infall;
}

static bool same_bodies(const hw_body *a, const hw_body *b, int count) {
    for (int i = 0; i < count; i++)
        if (a[i].mu != b[i].mu || a[i].radius != b[i].radius ||
            hw_distance(a[i].position, b[i].position) != 0 ||
            hw_distance(a[i].velocity, b[i].velocity) != 0 ||
            hw_distance(a[i].angular_momentum, b[i].angular_momentum) != 0)
            return false;
    return true;
}

/* One plan asks dozens of times, and for many holes each answer takes a second. */
hw_infall hw_estimate_infall(const hw_data_properties *whole, int count, int D) {
    static hw_data_properties asked;
    static int asked_count, asked_D;
    static hw_infall answer;
    if (count != asked_count || D != asked_D || whole->adm_mu != asked.adm_mu ||
        !same_bodies(whole->bodies, asked.bodies, count)) {
        asked = *whole;
        asked_count = count;
        asked_D = D;
        answer = estimate(whole, count, D);
    }
    return answer;
}
