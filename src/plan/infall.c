#include "plan/infall.h"

#include "base/box.h"
#include "initial_data/post_newtonian.h"

/* Of the distance, in each step. */
static const double STRIDE = 0.01;

/* One hole, as seen from the centre of mass of the others. */
typedef struct {
    const hw_data_properties *whole;
    int count, D, hole;
    double mu, share; /* the energy of all, and that hole's part of it */
    double pull;      /* mu, but a fast hole gains little speed */
    double first[3], first_v[3], x[3], v[3];
    double time, angle;
    bool merged;
} fall;

static double energy_of(const hw_data_properties *whole, int i) {
    return fmin(hw_body_energy(&whole->bodies[i]), whole->adm_mu);
}

static fall begin(const hw_data_properties *whole, int count, int D) {
    fall f = {.whole = whole, .count = count, .D = D, .merged = count < 2};
    double x[3] = {0}, v[3] = {0};
    for (int i = 0; i < count; i++) {
        f.mu += energy_of(whole, i);
        HW_FOR_AXES(axis) {
            x[axis] += energy_of(whole, i) * whole->bodies[i].position[axis];
            v[axis] += energy_of(whole, i) * whole->bodies[i].velocity[axis];
        }
    }
    for (int i = 0; i < count && count > 1; i++) {
        const hw_body *hole = &whole->bodies[i];
        const double own = energy_of(whole, i), others = f.mu - own;
        double apart[3], theirs[3];
        HW_FOR_AXES(axis) {
            apart[axis] = hole->position[axis] - (x[axis] - own * hole->position[axis]) / others;
            theirs[axis] = (v[axis] - own * hole->velocity[axis]) / others;
        }
        if (!(hw_length(apart) > hw_length(f.x)))
            continue;
        f.hole = i;
        f.share = own / f.mu;
        f.pull = others / pow(hw_lorentz_factor(hole->velocity), 2) +
                 own / pow(hw_lorentz_factor(theirs), 2);
        HW_FOR_AXES(axis) {
            f.first[axis] = f.x[axis] = apart[axis];
            f.first_v[axis] = f.v[axis] = hole->velocity[axis] - theirs[axis];
        }
    }
    return f;
}

static double receding(const fall *f) {
    return hw_dot(f->x, f->v, 3) / hw_length(f->x);
}

static double across_squared(const fall *f) {
    return fmax(hw_dot(f->v, f->v, 3) - pow(receding(f), 2), 0);
}

/* The potential is -mu / (2 r^(D-3)). Motion across the pull strengthens it, as for a geodesic. */
static void accelerate(fall *f, double dt) {
    const int D = f->D;
    const double rate =
        0.5 * f->pull * (D - 3 + (D - 1) * across_squared(f)) / pow(hw_length(f->x), D - 1);
    HW_FOR_AXES(axis)
        f->v[axis] -= dt * rate * f->x[axis];
}

bool hw_have_parted(const hw_data_properties *whole, int D, double distance, double rate) {
    return distance >= 2 * whole->reach && rate > 0 &&
           rate * rate >= whole->adm_mu / pow(distance, D - 3);
}

/* From the start, or NaN for a plunge. Of more than two holes, the others count as one. An
 * eccentric orbit lasts about as long as the circular one with its angular momentum. */
static double inspiral_time(const fall *f) {
    hw_body two[2] = {{.mu = f->share * f->mu}, {.mu = (1 - f->share) * f->mu}};
    HW_FOR_AXES(axis) {
        two[0].position[axis] = f->first[axis];
        two[0].velocity[axis] = (1 - f->share) * f->first_v[axis];
        two[1].velocity[axis] = -f->share * f->first_v[axis];
    }
    const hw_binary pair = hw_binary_of(f->count == 2 ? f->whole->bodies : two);
    return pair.unit * hw_time_to_merger(&pair.holes, hw_mean_frequency(&pair));
}

/* Holes merge within their joint horizon, which is up to half as large for those that turn. Those
 * that are still apart after one orbit spiral in, which in D = 4 takes the time of post-Newtonian
 * theory. False once the infall is over. */
static bool step(fall *f) {
    const double r = hw_length(f->x), radius = hw_horizon_radius(f->D, f->mu);
    f->merged = f->merged || !(r >= radius / (1 + fmin(across_squared(f), 1)));
    if (f->merged || hw_have_parted(f->whole, f->D, r, receding(f)))
        return false;
    const double dt = STRIDE * r / (pow(radius / r, 0.5 * (f->D - 3)) + hw_length(f->v));
    f->time += dt;
    f->angle += dt * sqrt(across_squared(f)) / r;
    accelerate(f, dt / 2);
    HW_FOR_AXES(axis)
        f->x[axis] += dt * f->v[axis];
    accelerate(f, dt / 2);
    f->merged = f->angle > 2 * M_PI;
    if (f->merged && f->D == 4)
        f->time = fmax(f->time, inspiral_time(f));
    return isfinite(f->time) && r < 1e6 * hw_length(f->first);
}

/* The others close in on their own centre in proportion. */
static void place(const fall *f, int i, double position[3]) {
    const hw_data_properties *whole = f->whole;
    const double left = f->count > 1 ? fmin(hw_length(f->x) / hw_length(f->first), 1) : 1;
    const double arm = i == f->hole ? 1 - f->share : -f->share;
    HW_FOR_AXES(axis) {
        const double offset =
            whole->bodies[i].position[axis] - whole->centre[axis] - arm * f->first[axis];
        position[axis] = whole->centre[axis] + f->time * whole->velocity[axis] + arm * f->x[axis] +
                         left * offset;
    }
}

void hw_region_enclose(hw_region *region, const double x[3]) {
    HW_FOR_AXES(axis) {
        region->lower[axis] = fmin(region->lower[axis], x[axis]);
        region->upper[axis] = fmax(region->upper[axis], x[axis]);
    }
}

hw_infall hw_guess_infall(const hw_data_properties *whole, int count, int D) {
    const double J_unit = hw_mass_from_mu(D, whole->adm_mu) * whole->size;
    hw_infall infall = {.turns = hw_length(whole->adm_angular_momentum) > 0.01 * J_unit};
    HW_FOR_AXES(axis)
        infall.paths.lower[axis] = infall.paths.upper[axis] = whole->centre[axis];
    fall f = begin(whole, count, D);
    double position[3];
    do
        for (int i = 0; i < count; i++) {
            place(&f, i, position);
            hw_region_enclose(&infall.paths, position);
        }
    while (step(&f));
    infall.duration = f.time;
    infall.merges = f.merged;
    return infall;
}

void hw_guess_holes(const hw_data_properties *whole, int count, int D, double time,
                    hw_body *holes) {
    fall f = begin(whole, count, D);
    while (f.time < time && step(&f))
        continue;
    for (int i = 0; i < count; i++) {
        holes[i] = (hw_body){0};
        place(&f, i, holes[i].position);
    }
}
