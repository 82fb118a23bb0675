#include "plan/scales.h"

#include "initial_data/post_newtonian.h"
#include "plan/recipe.h"
#include "plan/string.h"

#include <math.h>

/* The most cells that the finest level around a lone hole in d = 3 is given to keep its margin. */
static const double MOST_MARGIN_CELLS = 40;

/* The least margin in which such a hole lasts for 100 R_h. The mode of a narrow box grows faster in
 * higher D: with 1.4 in D = 7, it takes 0.3% of the spin. */
static double narrow_margin(int D) {
    return D <= 6 ? 1.3 : 1.7;
}

/* The outer boundary allows for an infall that takes this many times as long as was guessed. Each
 * factor of 2 costs one coarse level, which is 1% to 3% of the work. */
static const double SLOWEST_INFALL = 4;

/* The outer boundary lets a user follow a perturbed hole for this much longer than is planned. */
static const double SPIN_DOWN = 120;

/* Above this a / mu^(1/(D-3)), the interior of a hole in D > 4 shrinks to a disc in the x-y plane.
 * g_xx and g_yy fall there as g_xx does in the neck of a merger, and need the same damping. */
static const double FLAT_INTERIOR_SPIN = 0.55;

/* An inspiral's phase adds up the errors of every orbit. Order 8 keeps it better than order 6 does,
 * even with this share of the cells across each box. */
static const double CELLS_OF_AN_INSPIRAL = 5.0 / 6;

static void set_resolution(hw_scales *s, double resolution, double wave_spacing, double factor) {
    /* The two spacings differ by a power of 2, so one comes out finer than was asked. */
    s->wave_depth = (int)fmax(ceil(log2(wave_spacing * resolution) - 0.6), 0);
    s->resolution = factor * fmax(resolution, ldexp(1 / wave_spacing, s->wave_depth));
    if (s->resolution > 4)
        s->resolution = ceil(s->resolution - 1e-9);
}

void hw_centre_at(const hw_scales *s, double time, double x[3]) {
    HW_FOR_AXES(axis)
        x[axis] = s->centre[axis] + s->velocity[axis] * (time - s->infall.duration);
}

/* Twice the first orbital frequency of a pair that goes round more than once, as only those in
 * D = 4 do. A pair with less angular momentum than a circular orbit has starts more slowly. */
static double lowest_frequency(const hw_data_properties *whole, int D, const hw_infall *infall) {
    if (D != 4 || whole->body_count != 2 || !infall->turns || !infall->merges)
        return INFINITY;
    const hw_body *a = &whole->bodies[0], *b = &whole->bodies[1];
    const double M = hw_mass_from_mu(D, a->mu + b->mu),
                 r = hw_distance(a->position, b->position) / M;
    const hw_binary_holes pair = {.mass = {a->mu / (a->mu + b->mu), b->mu / (a->mu + b->mu)}};
    const hw_orbit circle = hw_circular_orbit(&pair, r);
    double L[3];
    HW_FOR_AXES(axis)
        L[axis] = whole->adm_angular_momentum[axis] - a->angular_momentum[axis] -
                  b->angular_momentum[axis];
    const double orbital =
        circle.frequency / M * fmin(hw_length(L) / (M * M * r * circle.tangential), 1);
    return orbital * infall->duration > 3 * M_PI ? 2 * orbital : INFINITY;
}

static void follow_holes(const hw_data_properties *whole, int count, int D, hw_scales *s) {
    s->infall = hw_guess_infall(whole, count, D);
    s->lowest_frequency = lowest_frequency(whole, D, &s->infall);
    s->meeting = s->infall.duration + 8 * s->size;
    s->delay = (SLOWEST_INFALL - 1) * s->infall.duration;
    HW_FOR_AXES(axis) {
        s->velocity[axis] = whole->velocity[axis];
        s->centre[axis] += whole->velocity[axis] * s->infall.duration;
    }
    for (const hw_body *hole = whole->bodies; hole < whole->bodies + count; hole++) {
        if (hw_length(hole->velocity) >= HW_AT_REST)
            s->speed = fmax(s->speed, hw_length(hole->velocity));
        s->reach = fmax(s->reach, hw_distance(hole->position, s->centre) +
                                      hw_isotropic_radius(D, fmin(hole->mu, whole->adm_mu)));
    }
}

/* A fast hole starts far from the gauge's steady state. The waves that this sends out focus on
 * the axis, so they are damped harder. The slow start must fade before the merger, which it would
 * destabilise. Tuned for v = 0.9 in D = 8 and v = 0.7 in D = 10. */
static hw_gauge gauge_for(const hw_scales *s, int D, double driver, double damping, double harder) {
    const double Gamma = hw_lorentz_factor((double[3]){s->speed});
    /* The ratio of the first two sets the shift around a hole, and is near the paper's. Their size
     * makes the first pulse in the shift die before it meets the edge of a level. */
    return (hw_gauge){.shift_driver = driver * (1 + s->speed),
                      .shift_damping = damping * (1 + harder * s->speed) / s->size,
                      .slow_start = 1.5 * pow(Gamma, 1.3) / s->size,
                      .slow_start_time = 8 * s->size / (Gamma * Gamma),
                      .slow_start_power = D - 3};
}

/* A remnant rings at l times the angular frequency of its light ring, or in high D at (D-3) / 2
 * times it. For l = 2 that is within 8% in every D. */
static double ringing_wavelength(int D, int l, double radius) {
    const double light_ring = sqrt((D - 3.0) / (D - 1)) * pow(2.0 / (D - 1), 1.0 / (D - 3));
    return 2 * M_PI * radius / (light_ring * fmax(l, (D - 3) / 2.0));
}

/* The spheres span a factor of 2, for the fit in radius. Those of a remnant that moves keep their
 * distance from it until the waves have passed. */
static void scale_to_remnant(const hw_recipe *r, double unit, bool collides, hw_scales *s) {
    const double V = collides ? hw_length(s->velocity) : 0;
    const double span = r->inner_radius * unit;
    s->ringing = (12 * s->size + 3 * s->wavelength) * sqrt((1 + V) / (1 - V));
    s->inner_radius =
        fmax((r->inner_radius * unit + V * (span + s->ringing)) / (1 - V), 2.5 * s->reach);
    /* A sphere's cutoff is 2 / r in D = 4, and must lie below an inspiral's first waves. */
    s->inner_radius = fmax(s->inner_radius, 2 / (0.9 * s->lowest_frequency));
    s->outer_radius = s->inner_radius + span;
}

/* A moving hole is thinner by its Lorentz factor, but the gauge soon rounds it again. Its waves
 * reach higher multipoles and frequencies. The root of that factor serves for both. */
static double sharpness(double speed) {
    return sqrt(hw_lorentz_factor((double[3]){speed}));
}

static void damp_interior(const hw_data_properties *whole, int D, int count, hw_scales *s) {
    const double spin =
        hw_length(whole->adm_angular_momentum) * hw_spin_per_angular_momentum(D, whole->rest_mu);
    const bool disc = D > 4 && spin > FLAT_INTERIOR_SPIN;
    const bool fast = D > 4 && count > 1 && s->speed > (D == 6 ? 0.7 : 0.8);
    /* In D = 5 and 6 more would show in the waves. In D = 4 any would take mass from the holes. */
    s->viscosity = D >= 7 ? 1 : fast || disc ? 0.5 : 0;
    s->flattening = (D >= 7 && count > 1) || disc ? 5 / s->size : 0;
}

static bool is_ultrarelativistic(int D, double speed) {
    return speed > (D <= 8 ? 0.9 : 0.7) + 1e-9;
}

/* Up to D = 5 the holes come from so far that they would gain mass on the way with less than 44. */
static double pancake_resolution(int D, const hw_body *hole) {
    return fmax(3 * (D - 3) * hw_lorentz_factor(hole->velocity), D <= 5 ? 44 : 0);
}

/* A faster hole would outrun the waves of a collapsed lapse, and drive a shock before it. So until
 * the holes meet, the lapse is held to a low power of W. The pancake's edge is as sharp as
 * 1 / ((D-3) Gamma), and has to be resolved. The flattening waits, or it would erase a pancake from
 * within. Tuned for 0.97 in D = 4, 0.99 in D = 5 and 6, and 0.9 in D = 10. */
static void tame_pancakes(int D, int count, double heaviest, hw_scales *s) {
    const double size = hw_horizon_radius(D, 2 * heaviest); /* of the remnant of two like it */
    s->gauge.shock_avoidance = 0.3;
    s->gauge.slow_start_power = D / 4;
    s->gauge.slow_start = 7.5 / size;
    s->gauge.slow_start_time = count > 1 ? 0.8 * s->infall.duration : 12 * s->size;
    /* With less, the shift runs away behind the hole. With more, the hole drags the coordinates
     * until they outrun the time step. */
    s->gauge.shift_damping = 2.3 * (D - 3) / size;
    s->has_pancakes = true;
    s->viscosity = D > 4 ? fmax(s->viscosity, 0.5) : 0;
    s->finest_margin = fmin(s->finest_margin, 1.3 * s->smallest / hw_isotropic_radius(D, 1));
}

static void scale_to_holes(const hw_params *params, const hw_data_properties *whole, hw_scales *s) {
    const int D = params->spacetime.dimensions, count = params->initial.hole_count;
    hw_recipe r = hw_recipe_for(params);
    const double unit = hw_horizon_radius(D, whole->rest_mu / (count > 1 ? 2 : 1));
    follow_holes(whole, count, D, s);
    if (hw_is_inspiral(s) && params->grid.order == 8) {
        r.resolution *= CELLS_OF_AN_INSPIRAL;
        r.wave_spacing /= CELLS_OF_AN_INSPIRAL;
        s->cells_around = (int)lround(CELLS_OF_AN_INSPIRAL * s->cells_around);
    }
    const bool perturbed = params->initial.perturbation.amplitude != 0;
    const int l = perturbed ? params->initial.perturbation.m : 2;
    s->wavelength = ringing_wavelength(D, l, s->size);
    scale_to_remnant(&r, unit, count > 1, s);
    s->delay += perturbed ? SPIN_DOWN * unit : count > 1 ? s->ringing : 0;
    /* In D = 4 a weaker driver lets a horizon spread over more cells, which keeps the puncture's
     * roughness inside it. Superposed holes come from so far there that harder damping would let
     * them shear the coordinates, until the shift's waves outran the time step. */
    const bool spreads = D == 4 && count > 1;
    s->gauge =
        gauge_for(s, D, spreads ? 0.45 : 0.75, r.damping, spreads && whole->superposed ? 0 : 1.5);

    double thinnest = s->smallest, lightest = whole->adm_mu, heaviest = 0; /* with their motion */
    double narrowest = INFINITY;
    for (const hw_body *hole = whole->bodies; hole < whole->bodies + count; hole++) {
        narrowest = fmin(narrowest, hole->radius);
        s->widest = fmax(s->widest, hole->radius);
        thinnest = fmin(thinnest, hole->radius / sharpness(hw_length(hole->velocity)));
        if (hole->contracted && is_ultrarelativistic(D, hw_length(hole->velocity)))
            thinnest = fmin(thinnest, hole->radius * r.resolution / pancake_resolution(D, hole));
        lightest = fmin(lightest, hw_body_energy(hole));
        heaviest = fmin(fmax(heaviest, hw_body_energy(hole)), whole->adm_mu);
    }
    s->widest_depth = (int)floor(log2(s->widest / narrowest));
    /* In D = 4 a horizon spreads over several levels anyway, so the finest needs only its hole. */
    s->finest_margin = r.margin * hw_horizon_radius(D, D == 4 ? whole->lightest_mu : lightest);
    s->remnant_margin = 1.25 * hw_isotropic_radius(D, whole->adm_mu);
    s->heaviest_margin = r.margin * hw_horizon_radius(D, D == 4 ? whole->heaviest_mu : heaviest);
    s->heaviest_spacing = hw_horizon_radius(D, heaviest) / r.resolution;
    /* Holes that move start far apart, so the finest level is long and worth dropping early. */
    s->remnant_spacing = s->speed > 0 ? s->size / r.resolution : s->heaviest_spacing;
    s->upwinding = fmin(fmax(1, 0.5 * (D - 5)), 2.5); /* more would outrun the time step */
    damp_interior(whole, D, count, s);
    if (is_ultrarelativistic(D, s->speed))
        tame_pancakes(D, count, heaviest, s);
    /* A hole's mass grows with much less. */
    s->z4_damping = 0.65 * (D - 3) / hw_horizon_radius(D, heaviest);
    /* The noise from the smallest puncture falls at sixth order, and the wave weakens with that
     * hole's mass. Only in D = 4 does the recipe have too little to spare for that. */
    const double factor = D == 4 ? pow(whole->heaviest_mu / whole->lightest_mu, 1.0 / 6) : 1;
    const double needed = r.resolution * hw_isotropic_radius(D, 1) / thinnest;
    const double longest =
        hw_radiates(&params->initial) ? s->wavelength / hw_cells_per_wavelength(params) : INFINITY;
    set_resolution(s, needed, fmin(r.wave_spacing * 2 / l * unit / sharpness(s->speed), longest),
                   factor);
    s->margin_share = D == 4 ? needed / s->resolution : 1;
    if (count > 1)
        s->infall_levels = (int)fmax(floor(log2(1.01 * s->remnant_spacing * s->resolution)), 0);
    else if (D > 4 && params->spacetime.grid_dimensions == 3 && s->speed == 0 &&
             s->finest_margin * s->resolution > MOST_MARGIN_CELLS)
        s->finest_margin = s->heaviest_margin = narrow_margin(D) * unit;
}

/* Data without declared holes. Their mass stretches their waves, and keeps the spheres away. If it
 * collapses, the run goes on while the remnant rings. */
static void scale_to_wave(const hw_data_properties *whole, int D, hw_scales *s) {
    const double horizon = hw_horizon_radius(D, whole->guessed_mu);
    const double ringing = ringing_wavelength(D, 2, horizon);
    s->wavelength = fmax(2.5 * s->smallest, whole->has_puncture ? ringing : ringing / 6);
    s->finest_margin = whole->has_puncture ? fmin(s->reach, 2 * horizon) : s->reach;
    s->upwinding = 1;
    s->viscosity = D >= 7 && whole->may_collapse ? 1 : 0;
    s->z4_damping = 1 / s->size;
    /* Strong waves start with a large G^i, and the usual shift would crush them against the axis.
     * Tuned for Brill's waves. */
    s->gauge = whole->may_collapse && !whole->has_puncture
                   ? gauge_for(s, D, 0.15, s->size / s->smallest, 0)
                   : gauge_for(s, D, 0.75, 3.5, 0);
    s->ringing = 6 * s->size + 2 * ringing;
    s->delay = whole->may_collapse ? 3 * s->ringing : 0;
    s->inner_radius = fmax(fmax(8 * s->size, 2 * s->reach), ringing);
    s->outer_radius = (whole->may_collapse ? 2 : 1.5) * s->inner_radius;
    set_resolution(s, 10 / s->smallest, s->wavelength / 12.5, whole->may_collapse ? 1.1 : 1);
}

/* The period then has 32 to 64 cells on some level, and a multiple of 8. It keeps an even number at
 * any multiple of a quarter of that resolution. */
static void fit_period(double period, hw_scales *s) {
    const int depth = (int)fmax(floor(log2(period * s->resolution / 32)), 0);
    const double cells = ldexp(period * s->resolution, -depth);
    s->resolution = ldexp(8 * fmax(ceil(cells / 8 - 1e-9), 2), depth) / period;
}

hw_scales hw_scales_of(const hw_params *params) {
    const hw_data_properties whole =
        hw_properties_of(&params->initial, params->spacetime.dimensions);
    hw_scales s = {.lowest_frequency = INFINITY,
                   .cells_around = params->spacetime.grid_dimensions == 3 ? 24 : 32,
                   .size = whole.size,
                   .smallest = whole.smallest,
                   .reach = whole.reach,
                   .has_horizons = hw_has_horizons(&whole),
                   .may_collapse = whole.may_collapse,
                   .tube_radius = whole.tube_radius};
    HW_FOR_AXES(axis)
        s.centre[axis] = whole.centre[axis];
    if (params->initial.hole_count > 0)
        scale_to_holes(params, &whole, &s);
    else if (s.tube_radius > 0)
        hw_scale_to_string(params, &s);
    else
        scale_to_wave(&whole, params->spacetime.dimensions, &s);
    if (params->initial.period > 0)
        fit_period(params->initial.period, &s);
    return s;
}

double hw_guessed_end(const hw_params *p, const hw_scales *s) {
    const int radii = p->extraction.radius_count;
    const double radius = radii > 0 ? p->extraction.radii[radii - 1] : 0;
    if (s->tube_radius > 0)
        return HW_STRING_DURATION * s->size;
    return hw_radiates(&p->initial) ? s->infall.duration + radius + s->ringing
                                    : fmin(100, 25 / s->speed) * s->size;
}
