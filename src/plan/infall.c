#include "plan/infall.h"

typedef struct {
    int count, dimensions;
    hw_hole hole[HW_MAX_HOLES];
    double velocity[HW_MAX_HOLES][3];
} bodies;

static void absorb(bodies *b, int i, int j) {
    const double share = b->hole[j].mu / (b->hole[i].mu + b->hole[j].mu);
    for (int axis = 0; axis < 3; axis++) {
        b->hole[i].position[axis] +=
            share * (b->hole[j].position[axis] - b->hole[i].position[axis]);
        b->velocity[i][axis] += share * (b->velocity[j][axis] - b->velocity[i][axis]);
        b->velocity[j][axis] = b->velocity[b->count - 1][axis];
    }
    b->hole[i].mu += b->hole[j].mu;
    b->hole[j] = b->hole[--b->count];
}

/* Merges the pairs that lie within their joint horizon. Returns a short time for the rest. */
static double merge_and_choose_step(bodies *b) {
    double step = INFINITY;
    for (int i = 0; i < b->count; i++)
        for (int j = i + 1; j < b->count; j++) {
            const double r = hw_distance(b->hole[i].position, b->hole[j].position);
            const double radius = hw_horizon_radius(b->dimensions, b->hole[i].mu + b->hole[j].mu);
            if (r < radius) {
                absorb(b, i, j);
                return merge_and_choose_step(b);
            }
            const double escape_speed = pow(radius / r, 0.5 * (b->dimensions - 3));
            const double speed = escape_speed + hw_distance(b->velocity[i], b->velocity[j]);
            step = fmin(step, 0.005 * r / speed);
        }
    return step;
}

/* The potential of a hole is -mu / (2 r^(D-3)). */
static void accelerate(bodies *b, double dt) {
    for (int i = 0; i < b->count; i++)
        for (int j = 0; j < b->count; j++) {
            if (i == j)
                continue;
            const double *here = b->hole[i].position, *there = b->hole[j].position;
            const double pull = 0.5 * (b->dimensions - 3) * b->hole[j].mu /
                                pow(hw_distance(here, there), b->dimensions - 1);
            for (int axis = 0; axis < 3; axis++)
                b->velocity[i][axis] += dt * pull * (there[axis] - here[axis]);
        }
}

static void enclose(hw_infall *infall, const double x[3]) {
    for (int axis = 0; axis < 3; axis++) {
        infall->lower[axis] = fmin(infall->lower[axis], x[axis]);
        infall->upper[axis] = fmax(infall->upper[axis], x[axis]);
    }
}

hw_infall hw_estimate_infall(const hw_initial_data *data, int D, const double centre[3]) {
    hw_infall infall = {0};
    bodies b = {.count = data->hole_count, .dimensions = D};
    for (int axis = 0; axis < 3; axis++)
        infall.lower[axis] = infall.upper[axis] = centre[axis];
    for (int i = 0; i < b.count; i++) {
        b.hole[i] = data->holes[i];
        enclose(&infall, b.hole[i].position);
    }

    /* Three or more holes can miss each other and part for good, so the steps are limited. */
    for (int step = 0; step < 2000; step++) {
        const double dt = merge_and_choose_step(&b);
        if (b.count < 2 || !isfinite(dt))
            break;
        accelerate(&b, dt / 2);
        for (int i = 0; i < b.count; i++) {
            for (int axis = 0; axis < 3; axis++)
                b.hole[i].position[axis] += dt * b.velocity[i][axis];
            enclose(&infall, b.hole[i].position);
        }
        accelerate(&b, dt / 2);
        infall.duration += dt;
    }
    return infall;
}
