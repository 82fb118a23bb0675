#include "plan/scales.h"

#include "base/memory.h"

#include <math.h>

/* What was found to work in each D, for two equal holes. The unit is the radius R_h of either. */
typedef struct {
    /* Cells for each R_h on the finest level. The field steepens with D, as 1 / r^(D-3). In D = 4
     * the puncture's roughness leaks out through a horizon that spans too few cells. */
    double resolution;
    double wave_spacing; /* at the spheres: 11 to 19 cells for each wavelength */
    /* How far the finest level extends around the holes. In a narrower box, short waves that its
     * edges reflect can grow. In D = 4 a hole's coordinate radius is only R_h / 4. */
    double margin;
    /* The spheres begin about two wavelengths out or more, and span a factor of 2 for the fit in r.
     */
    double inner_radius, outer_radius;
    double ringing;   /* how long the signal lasts after its peak: four periods or more */
    double frequency; /* of the remnant's quadrupole mode, which sets the wavelength */
    /* The shift's damping times the remnant's radius. The shift's first pulse must die before it
     * meets the edge of a level, where it would turn into noise. */
    double damping;
    /* The shift's driver. A weaker one lets a horizon spread over more cells, which keeps the
     * puncture's roughness inside it. */
    double driver;
    double harder; /* what a speed of 1 adds to that damping, as a share of it */
} recipe;

/* The narrowest finest level around a lone hole in d = 3, and the most cells that it is given to
 * extend further. Such a run is too short for the slow mode of a narrow box. */
static const double NARROW_MARGIN = 1.3, MOST_MARGIN_CELLS = 40;

/* The outer boundary lets a user follow a perturbed hole for this much longer than is planned. */
static const double SPIN_DOWN = 120;

/* The resolution below which a puncture's roughness leaks out, and spoils what order 8 gains. */
static const double FEWEST_CELLS_AT_8 = 20;

/* Above this a / mu^(1/(D-3)), the interior of a hole in D > 4 shrinks to a disc in the x-y plane.
 * g_xx and g_yy fall there as g_xx does in the neck of a merger, and need the same damping. */
static const double FLAT_INTERIOR_SPIN = 0.55;

static recipe recipe_for(hw_symmetry symmetry, int holes, bool superposed) {
    // clang-format off
    static const recipe recipes[] = {
        /* D       resolution  wave_spacing  margin  inner  outer  ringing  frequency  damping  driver  harder */
        /* 4 */    {36,        8.0 / 9,      1.1,    30,    60,    70,      0.37,      5,       0.45,   1.5},
        /* 5 */    {16,        1.0 / 2,      2,      20,    40,    45,      0.67,      3.5,     0.75,   1.5},
        /* 6 */    {16,        1.0 / 2,      2,      16,    32,    34,      0.9,       3.5,     0.75,   1.5},
        /* 7 */    {24,        1.0 / 3,      2,      16,    32,    30,      1.1,       3.5,     0.75,   1.5},
        /* 8 */    {32,        1.0 / 4,      2,      12,    24,    24,      1.4,       3.5,     0.75,   1.5},
        /* 9 */    {32,        1.0 / 4,      2,      12,    24,    20,      1.9,       3.5,     0.75,   1.5},
        /* 10 */   {32,        1.0 / 4,      2,      12,    24,    20,      2.3,       3.5,     0.75,   1.5},
        /* 11 */   {48,        1.0 / 6,      2,      12,    24,    20,      2.7,       3.5,     0.75,   1.5},
        /* 12 */   {56,        1.0 / 7,      2.5,    8,     16,    20,      3.1,       3.5,     0.75,   1.5},
        /* 13+ */  {64,        1.0 / 8,      3.5,    8,     16,    20,      3.6,       8.5,     0.75,   1.5}};
    // clang-format on
    const int row = symmetry.dimensions - 4, last = holes > 1 ? HW_LENGTH(recipes) - 1 : 11 - 4;
    recipe r = recipes[row < last ? row : last];
    if (symmetry.grid_dimensions == 3) {
        /* The cost goes as the fourth power of these, so d = 3 settles for about 1%. */
        if (holes > 1 || symmetry.dimensions != 5) /* or a spin would drift by 0.6% in 100 R_h */
            r.resolution *= 0.75;
        r.wave_spacing /= 0.75;
        r.inner_radius *= 0.75;
        r.outer_radius *= 0.75;
        r.margin *= symmetry.dimensions == 4 ? 0.75 : 1;
    }
    if (holes == 1) { /* In D = 4 a horizon spreads over the grid for a long time. */
        r.margin = 2;
        r.damping = 3.5;
        r.driver = 0.75;
        r.inner_radius *= 0.5; /* its own modes show on any sphere */
        r.outer_radius *= 0.5;
        r.ringing *= 0.7;
    } else if (symmetry.dimensions == 4 && superposed) {
        /* A damped shift lets a hole drag the coordinates along. These holes come from so far that
         * the remnant's would be sheared until the shift's waves outrun the time step. */
        r.harder = 0;
    }
    if (symmetry.grid_dimensions == 1)
        r.resolution *= 2; /* which costs nothing */
    return r;
}

double hw_courant_limit(const hw_params *params) {
    /* Runge-Kutta is stable up to frequency 2 sqrt(2) / dt. The fastest modes are the shortest
     * gauge waves, and (g_zz - g_ww) / z^2 in the first cell off the axis. Runs fail
     * somewhat below that bound: in D = 6, at 0.45 where it gives 0.5. */
    const int d = params->spacetime.grid_dimensions, N = params->spacetime.dimensions - 1 - d;
    const double shortest_wave =
        (double[]){16.0 / 3, 272.0 / 45, 2048.0 / 315}[params->grid.order / 2 - 2];
    const double D = params->spacetime.dimensions;
    const double of_shift = 2 * (D - 2) / (D - 1) * params->gauge.shift_driver; /* speed squared */
    const double gauge = sqrt(fmax(fmax(params->gauge.slicing, of_shift), 1) * shortest_wave * d);
    const double axis = sqrt(8.0 * (N + 1));
    return 0.86 * sqrt(8) / fmax(gauge, axis);
}

bool hw_suits_order_8(const hw_params *params) {
    const int D = params->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&params->initial, D);
    bool suits = D >= 5 && D <= 8 && params->spacetime.grid_dimensions == 2 &&
                 !params->spacetime.rotation && params->initial.hole_count > 1;
    for (int i = 0; i < params->initial.hole_count; i++)
        suits = suits && hw_length(whole.bodies[i].velocity) == 0;
    return suits;
}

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

static void follow_holes(const hw_data_properties *whole, int count, int D, hw_scales *s) {
    s->infall = hw_estimate_infall(whole, count, D);
    s->meeting = s->infall.duration + 8 * s->size;
    s->delay = s->infall.turns ? 2 * s->infall.duration : 0;
    HW_FOR_AXES(axis) {
        s->velocity[axis] = whole->velocity[axis];
        s->centre[axis] += whole->velocity[axis] * s->infall.duration;
    }
    for (const hw_body *hole = whole->bodies; hole < whole->bodies + count; hole++) {
        s->speed = fmax(s->speed, hw_length(hole->velocity));
        s->reach = fmax(s->reach, hw_distance(hole->position, s->centre) +
                                      hw_isotropic_radius(D, fmin(hole->mu, whole->adm_mu)));
    }
}

/* A fast hole starts far from the gauge's steady state. The waves that this sends out focus on
 * the axis, so they are damped harder. The slow start must fade before the merger, which it would
 * destabilise. Tuned for v = 0.9 in D = 8 and v = 0.7 in D = 10. */
static hw_gauge gauge_for(const hw_scales *s, double driver, double damping, double harder) {
    const double Gamma = hw_lorentz_factor((double[3]){s->speed});
    /* The ratio of the first two sets the shift around a hole, and is near the paper's. Their size
     * makes the first pulse in the shift die before it meets the edge of a level. */
    return (hw_gauge){.shift_driver = driver * (1 + s->speed),
                      .shift_damping = damping * (1 + harder * s->speed) / s->size,
                      .slow_start = 1.5 * pow(Gamma, 1.3) / s->size,
                      .slow_start_time = 8 * s->size / (Gamma * Gamma)};
}

/* The spheres of a remnant that moves keep their distance from it until the waves have passed. */
static void scale_to_remnant(const recipe *r, double unit, bool collides, hw_scales *s) {
    const double V = collides ? hw_length(s->velocity) : 0;
    const double span = (r->outer_radius - r->inner_radius) * unit;
    s->wavelength = 2 * M_PI * unit / r->frequency;
    s->ringing = r->ringing * unit * sqrt((1 + V) / (1 - V));
    s->inner_radius =
        fmax((r->inner_radius * unit + V * (span + s->ringing)) / (1 - V), 2.5 * s->reach);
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

static void scale_to_holes(const hw_params *params, const hw_data_properties *whole, hw_scales *s) {
    const int D = params->spacetime.dimensions, count = params->initial.hole_count;
    recipe r = recipe_for(params->spacetime, count, whole->superposed);
    if (params->grid.order == 8 && hw_suits_order_8(params) && r.resolution < FEWEST_CELLS_AT_8) {
        r.wave_spacing *= r.resolution / FEWEST_CELLS_AT_8;
        r.resolution = FEWEST_CELLS_AT_8;
    }
    const double unit = hw_horizon_radius(D, whole->rest_mu / (count > 1 ? 2 : 1));
    follow_holes(whole, count, D, s);
    if (params->initial.perturbation.amplitude != 0) {
        s->delay = SPIN_DOWN * unit;
        r.frequency *= params->initial.perturbation.m / 2.0;
        r.wave_spacing /= params->initial.perturbation.m / 2.0;
    }
    scale_to_remnant(&r, unit, count > 1, s);
    s->gauge = gauge_for(s, r.driver, r.damping, r.harder);

    double thinnest = s->smallest, lightest = whole->adm_mu, heaviest = 0; /* with their motion */
    double narrowest = INFINITY;
    for (const hw_body *hole = whole->bodies; hole < whole->bodies + count; hole++) {
        narrowest = fmin(narrowest, hole->radius);
        s->widest = fmax(s->widest, hole->radius);
        thinnest = fmin(thinnest, hole->radius / sharpness(hw_length(hole->velocity)));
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
    /* A hole's mass grows with much less. */
    s->z4_damping = 0.65 * (D - 3) / hw_horizon_radius(D, heaviest);
    /* The noise from the smallest puncture falls at sixth order, and the wave weakens with that
     * hole's mass. Only in D = 4 does the recipe have too little to spare for that. */
    const double factor = D == 4 ? pow(whole->heaviest_mu / whole->lightest_mu, 1.0 / 6) : 1;
    set_resolution(s, r.resolution * hw_isotropic_radius(D, 1) / thinnest,
                   r.wave_spacing * unit / sharpness(s->speed), factor);
    if (count > 1)
        s->infall_levels = (int)fmax(floor(log2(1.01 * s->remnant_spacing * s->resolution)), 0);
    else if (D > 4 && params->spacetime.grid_dimensions == 3 && s->speed == 0 &&
             s->finest_margin * s->resolution > MOST_MARGIN_CELLS)
        s->finest_margin = s->heaviest_margin = NARROW_MARGIN * unit;
}

static void scale_to_wave(hw_scales *s) {
    const double width = s->size;
    s->wavelength = 2.5 * width;
    s->finest_margin = s->reach;
    s->upwinding = 1;
    s->z4_damping = 1 / width;
    s->gauge = gauge_for(s, 0.75, 3.5, 0);
    s->ringing = 6 * width;
    s->inner_radius = 8 * width;
    s->outer_radius = 12 * width;
    set_resolution(s, 10 / width, width / 5, 1);
}

hw_scales hw_scales_of(const hw_params *params) {
    const hw_data_properties whole =
        hw_properties_of(&params->initial, params->spacetime.dimensions);
    hw_scales s = {.size = whole.size, .smallest = whole.smallest, .reach = whole.reach};
    HW_FOR_AXES(axis)
        s.centre[axis] = whole.centre[axis];
    if (params->initial.hole_count > 0)
        scale_to_holes(params, &whole, &s);
    else
        scale_to_wave(&s);
    /* The grid's error can delay a long infall by a few percent, which outlasts the ringing. */
    s.after_arrival = fmax(s.ringing, 0.06 * s.infall.duration);
    return s;
}
