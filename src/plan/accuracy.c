#include "plan/accuracy.h"

#include "base/memory.h"
#include "plan/motion.h"
#include "plan/steps.h"

#include <math.h>
#include <stdio.h>

/* Below these shares of the planned resolution, the energy can err by over 1%, and the holes
 * themselves are badly resolved. */
static const double TOO_COARSE_FOR_WAVES = 0.8, TOO_COARSE_FOR_HOLES = 0.6;

/* Spheres within this share of the innermost planned radius give errors of over 1%, and so does
 * this much mixing of the amplitudes. */
static const double NEAR_ZONE = 0.55, NOTABLE_MIXING = 0.1;

/* The gauge without a slow start is noisy below this many times the planned resolution, which is
 * about the paper's lowest. */
static const double NOISY_GAUGE_REFINEMENT = 3;

/* With fewer points, the quadrature loses over 0.1% of a head-on collision's energy. */
enum { ENOUGH_POINTS = 8 };

static bool is_collision(const hw_params *p) {
    return p->initial.hole_count > 1;
}

static bool measures_waves(const hw_params *p) {
    return p->extraction.radius_count > 0 && p->initial.hole_count != 1;
}

/* Levels that adapt can start finer than grid.resolution, or be held back from it. */
static double resolution_at_sources(const hw_params *p) {
    if (!p->grid.adapt || p->initial.hole_count == 0)
        return p->grid.resolution;
    const hw_setup setup = hw_setup_from(p);
    return ldexp(p->grid.resolution, hw_setup_first_levels(&setup) - setup.grid.level_count);
}

static void advise_on_resolution(const hw_params *p, const hw_scales *s, hw_report *report) {
    const double least = measures_waves(p) ? TOO_COARSE_FOR_WAVES : TOO_COARSE_FOR_HOLES;
    const double planned = s->resolution * (p->grid.resolution / resolution_at_sources(p));
    if (p->grid.resolution < least * planned)
        hw_report_warning(report, p, &p->grid.resolution,
                          "too few cells: %s. The planned resolution is %g; use at least %.3g",
                          measures_waves(p) ? "the errors will be wide, and the run may fail"
                                            : "the horizons will be inaccurate",
                          planned, ceil(least * planned));
}

static void advise_on_spheres(const hw_params *p, const hw_scales *s, hw_report *report) {
    const hw_source off_centre = {.frequency = 2 * M_PI / s->wavelength,
                                  .offset = hw_distance(p->extraction.centre, s->centre)};
    if (p->extraction.points < ENOUGH_POINTS)
        hw_report_warning(report, p, &p->extraction.points,
                          "too few points to integrate the waves over a sphere: use at least %d",
                          ENOUGH_POINTS);
    if (p->extraction.radii[p->extraction.radius_count - 1] < NEAR_ZONE * s->inner_radius)
        hw_report_warning(report, p, &p->extraction.radius_count,
                          "all the spheres are in the near zone, so the errors will be wide. Add "
                          "radii from %.3g on",
                          s->inner_radius);
    const double cutoff =
        p->extraction.cutoff > 0 ? p->extraction.cutoff : 2 / p->extraction.radii[0];
    if (cutoff > s->lowest_frequency)
        hw_report_warning(
            report, p,
            p->extraction.cutoff > 0 ? (const void *)&p->extraction.cutoff
                                     : &p->extraction.radius_count,
            "the inspiral's first waves have a frequency of %.2g, so the innermost sphere's "
            "cutoff of %.2g weakens them. Use radii from %.3g on, with the automatic cutoff",
            s->lowest_frequency, cutoff, s->inner_radius);
    if (hw_mixing(&off_centre) > NOTABLE_MIXING)
        hw_report_warning(report, p, p->extraction.centre,
                          "the spheres' centre is %.3g from the centre of mass, which mixes the "
                          "multipoles. Use [%g, %g, %g], or leave this key out",
                          off_centre.offset, s->centre[0], s->centre[1], s->centre[2]);
}

static void advise_on_noise(const hw_params *p, const hw_scales *s, hw_report *report) {
    const double quiet = NOISY_GAUGE_REFINEMENT * s->resolution;
    if (!is_collision(p) || hw_gauge_is_quiet(p, s) || p->grid.resolution >= quiet)
        return;
    const hw_gauge *g = &p->gauge;
    const void *key =
        g->slow_start > 0 && hw_params_given(p, &g->slow_start_time) &&
                g->slow_start_time / s->gauge.slow_start_time < g->slow_start / s->gauge.slow_start
            ? &g->slow_start_time
        : hw_params_given(p, &g->slow_start) ? (const void *)&g->slow_start
        : hw_params_given(p, &p->gauge_preset) && p->gauge_preset == HW_GAUGE_PAPER
            ? &p->gauge_preset
        : hw_params_given(p, &g->initial_lapse) ? (const void *)&g->initial_lapse
                                                : &g->slow_start;
    hw_report_warning(report, p, key,
                      "%s slow start the waves are noisy, and their errors wide. Use the default "
                      "gauge, or a grid.resolution of at least %g",
                      g->slow_start > 0 ? "with so weak or brief a" : "without the", quiet);
}

void hw_advise_on_results(const hw_params *p, const hw_scales *scales, hw_report *report) {
    hw_advise_on_distance(p, report);
    if (scales->has_horizons || measures_waves(p))
        advise_on_resolution(p, scales, report);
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
    advise_on_spheres(p, scales, report);
    advise_on_noise(p, scales, report);
}

/* Without sources, the warnings name the same keys for a run and for its parameters.cfg. */
static void add_advice(const hw_params *p, const hw_scales *s, hw_source *source) {
    hw_params *plain = hw_params_copy(p);
    hw_params_destroy(plain);
    hw_report report = {.without_places = true};
    hw_advise_on_results(plain, s, &report);
    char *text = hw_report_text(&report);
    snprintf(source->advice, sizeof source->advice, "%s", text);
    free(text);
    hw_report_destroy(&report);
    free(plain);
}

hw_source hw_source_of(const hw_params *p) {
    const hw_scales s = hw_scales_of(p);
    const hw_data_properties whole = hw_properties_of(&p->initial, p->spacetime.dimensions);
    const double J = whole.adm_angular_momentum[2], frequency = 2 * M_PI / s.wavelength;
    hw_source source = {.frequency = frequency,
                        .offset = hw_distance(p->extraction.centre, s.centre),
                        .drift = hw_length(s.velocity),
                        .reach = s.reach,
                        .speed = s.speed,
                        .superposed = whole.superposed,
                        .violation = hw_violation_of(p),
                        .periodic = p->initial.period > 0,
                        .replays = *p->grid.replay != '\0',
                        .refinement = resolution_at_sources(p) / s.resolution,
                        .order = p->grid.order,
                        .seed = {.amplitude = fabs(p->initial.perturbation.amplitude),
                                 .m = p->initial.perturbation.m,
                                 .sense = (J > 0) - (J < 0),
                                 .size = s.size,
                                 .frequency = frequency}};
    add_advice(p, &s, &source);
    return source;
}
