#include "plan/accuracy.h"

#include "base/memory.h"
#include "plan/motion.h"
#include "plan/steps.h"

#include <math.h>

/* Below these shares of the planned resolution, the energy can err by over 1%, and the holes
 * themselves are badly resolved. */
static const double TOO_COARSE_FOR_WAVES = 0.8, TOO_COARSE_FOR_HOLES = 0.6;

/* An error, as a fraction of the energy, that deserves a warning. */
static const double NOTABLE = 0.01;

/* The gauge without a slow start is noisy below this many times the planned resolution, which is
 * about the paper's lowest. */
static const double NOISY_GAUGE_REFINEMENT = 3;

/* The grid shifts the phases between multipoles, which changes the kick by this share at the
 * planned resolution. At order 6 the other errors cover that. */
static const double DISPERSION_AT_ORDER_4 = 0.01;

/* Fast holes in D = 4 take this much longer than Newton's estimate. */
static const double SLOWEST_FALL = 1.3;

static bool is_collision(const hw_params *p) {
    return p->initial.hole_count > 1;
}

static bool measures_waves(const hw_params *p) {
    return p->extraction.radius_count > 0 && p->initial.hole_count != 1;
}

static bool has_fragile_gauge(const hw_params *p) {
    return is_collision(p) &&
           (p->gauge.slicing < 2 || (p->spacetime.dimensions >= 8 && !p->gauge.shift_limiter));
}

/* The scales of the same sources in d = 2, where the errors were calibrated. */
static hw_scales calibrated_scales(const hw_params *p) {
    hw_params *planar = HW_NEW(hw_params, 1);
    *planar = *p;
    planar->spacetime.grid_dimensions = 2;
    const hw_scales scales = hw_scales_of(planar);
    free(planar);
    return scales;
}

static hw_path path_through(const hw_params *p, const hw_setup *setup, const double remnant[3]) {
    const hw_balls balls = hw_setup_remnant(setup, remnant);
    hw_layout layout = hw_setup_layout(setup, &balls, true);
    hw_path path = {p->grid.order, p->grid.dissipation, p->extraction.radii[0], {0}};
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    for (int i = 0; i < HW_PATH_STEPS; i++) {
        const int level =
            hw_layout_level_around(&layout, centre, path.length * (i + 1) / HW_PATH_STEPS);
        path.spacings[i] = setup->grid.levels[level > 0 ? level : 0].spacing;
    }
    hw_layout_destroy(&layout);
    return path;
}

/* Levels that adapt can start finer than grid.resolution, or be held back from it. */
static double resolution_at_sources(const hw_params *p) {
    if (!p->grid.adapt || p->initial.hole_count == 0)
        return p->grid.resolution;
    const hw_setup setup = hw_setup_from(p);
    hw_layout first = hw_setup_first_layout(&setup);
    const int further = first.level_count - setup.grid.level_count;
    hw_layout_destroy(&first);
    return ldexp(p->grid.resolution, further);
}

static hw_seed seed_of(const hw_params *p) {
    const hw_perturbation *given = &p->initial.perturbation;
    if (given->amplitude == 0)
        return (hw_seed){0};
    const hw_scales s = hw_scales_of(p);
    const double J = hw_properties_of(&p->initial, p->spacetime.dimensions).adm_angular_momentum[2];
    return (hw_seed){.amplitude = fabs(given->amplitude),
                     .m = given->m,
                     .sense = (J > 0) - (J < 0),
                     .size = s.size,
                     .frequency = 2 * M_PI / s.wavelength,
                     .coarseness = s.resolution / resolution_at_sources(p)};
}

hw_forecast hw_forecast_of(const hw_params *p) {
    const bool periodic = p->initial.period > 0, replays = *p->grid.replay != '\0';
    if (p->extraction.radius_count == 0)
        return (hw_forecast){.seed = seed_of(p), .periodic = periodic, .replays = replays};
    const hw_scales s = calibrated_scales(p);
    const hw_setup setup = hw_setup_from(p);
    const hw_grid grid = setup.grid;
    const double violation = hw_violation_of(p);
    hw_forecast forecast = {
        .coarseness = s.resolution / resolution_at_sources(p),
        .closeness = s.inner_radius / p->extraction.radii[p->extraction.radius_count - 1],
        .offset = hw_distance(p->extraction.centre, s.centre),
        .centre_of_mass = {s.centre[0], s.centre[1], s.centre[2]},
        .drift = hw_length(s.velocity),
        .reach = s.reach,
        .seed = seed_of(p),
        .periodic = periodic,
        .replays = replays,
        .violation = violation,
        .superposed = hw_properties_of(&p->initial, p->spacetime.dimensions).superposed,
        .speed = s.speed,
        .too_close = violation > hw_tolerated_violation(p->spacetime.dimensions),
        .too_fast = s.speed > hw_fastest_tested(p->spacetime.dimensions),
        .search_interval = p->horizons.every,
        .latest_merger =
            p->initial.hole_count == 2 ? fmin(SLOWEST_FALL * s.infall.duration, s.meeting) : 0,
        .frequency = 2 * M_PI / s.wavelength,
        .fragile_gauge = has_fragile_gauge(p),
        .noisy_gauge = is_collision(p) && !hw_gauge_is_quiet(p, &setup.scales)};
    if (grid.temporary_levels > s.infall_levels)
        forecast.coarseness = ldexp(forecast.coarseness, grid.temporary_levels - s.infall_levels);
    forecast.planned_resolution = ceil(forecast.coarseness * p->grid.resolution - 1e-9);
    forecast.dispersion =
        p->grid.order == 4 ? DISPERSION_AT_ORDER_4 * pow(forecast.coarseness, 4) : 0;
    forecast.path = path_through(p, &setup, s.centre);
    return forecast;
}

static void advise_on_resolution(const hw_params *p, const hw_scales *s, const hw_forecast *f,
                                 hw_report *report) {
    const double least = measures_waves(p) ? TOO_COARSE_FOR_WAVES : TOO_COARSE_FOR_HOLES;
    const double planned = s->resolution * (p->grid.resolution / resolution_at_sources(p));
    if (p->grid.resolution >= least * planned)
        return;
    char *effect = !measures_waves(p) ? hw_format("the horizons will be inaccurate")
                   : hw_forecast_is_calibrated(f)
                       ? hw_format("the energy may be off by %.2g%%, and the run may fail",
                                   100 * hw_forecast_grid_error(f))
                       : hw_format("no error is known on such a grid, so the run will give no "
                                   "results at infinity");
    hw_report_warning(report, p, &p->grid.resolution,
                      "too few cells: %s. The planned resolution is %g; use at least %.3g", effect,
                      planned, ceil(least * planned));
    free(effect);
}

static void advise_on_spheres(const hw_params *p, const hw_forecast *f, hw_report *report) {
    if (p->extraction.points < hw_forecast_enough_points(f))
        hw_report_warning(report, p, &p->extraction.points,
                          "too few points to integrate the waves over a sphere: use at least %d",
                          hw_forecast_enough_points(f));
    if (hw_forecast_near_zone(f) > fmax(NOTABLE, hw_forecast_grid_error(f)))
        hw_report_warning(report, p, &p->extraction.radius_count,
                          "all the spheres are in the near zone, so the errors will be wide. Add "
                          "radii from %.3g on",
                          f->closeness * p->extraction.radii[p->extraction.radius_count - 1]);
    if (hw_forecast_offset_mixing(f) > NOTABLE)
        hw_report_warning(report, p, p->extraction.centre,
                          "the spheres' centre is %.3g from the centre of mass, which mixes the "
                          "multipoles. Use [%g, %g, %g], or leave this key out",
                          f->offset, f->centre_of_mass[0], f->centre_of_mass[1],
                          f->centre_of_mass[2]);
}

static void advise_on_noise(const hw_params *p, const hw_scales *s, const hw_forecast *f,
                            hw_report *report) {
    const double quiet = NOISY_GAUGE_REFINEMENT * s->resolution;
    if (!f->noisy_gauge || p->grid.resolution >= quiet)
        return;
    const hw_gauge *g = &p->gauge;
    const void *key =
        g->slow_start > 0 && hw_params_given(p, &g->slow_start_time) &&
                g->slow_start_time / s->gauge.slow_start_time < g->slow_start / s->gauge.slow_start
            ? &g->slow_start_time
        : hw_params_given(p, &g->slow_start) ? (const void *)&g->slow_start
        : p->gauge_preset == HW_GAUGE_PAPER  ? &p->gauge_preset
                                             : &g->initial_lapse;
    hw_report_warning(report, p, key,
                      "%s slow start the waves are noisy, and their errors wide. Use the default "
                      "gauge, or a grid.resolution of at least %g",
                      g->slow_start > 0 ? "with so weak or brief a" : "without the", quiet);
}

void hw_advise_on_accuracy(const hw_params *p, const hw_scales *scales, hw_report *report) {
    const hw_forecast forecast = hw_forecast_of(p);
    if (p->initial.hole_count > 0 || measures_waves(p))
        advise_on_resolution(p, scales, &forecast, report);
    if (p->grid.precision == HW_FLOAT && resolution_at_sources(p) > 1.01 * scales->resolution)
        hw_report_warning(report, p, &p->grid.precision,
                          "on a grid that is finer than planned, the rounding of floats can exceed "
                          "the printed errors, which leave it out. Use \"double\"");
    if (!measures_waves(p))
        return;
    if (is_collision(p) && p->grid.order == 4 && p->spacetime.dimensions >= 10 &&
        p->grid.resolution < 1.5 * scales->resolution)
        hw_report_warning(report, p, &p->grid.order,
                          "from D = 10 on, order 4 gives errors of several percent: use 6");
    advise_on_spheres(p, &forecast, report);
    advise_on_noise(p, scales, &forecast, report);
}
