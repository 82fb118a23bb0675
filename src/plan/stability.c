/* What the time step can bear. The damping terms act alike on all variables, so the shortest wave,
 * of frequency omega, changes at the rate -decay + i omega. That times the step must lie where
 * Runge-Kutta is stable. Both are in units of 1 / spacing here. evolve/damping.h has the terms. */
#include "plan/steps.h"

#include "base/memory.h"
#include "plan/recipe.h"

#include <complex.h>
#include <math.h>

/* As the kernels have them: the limit on the upwinding times the shift, and CCZ4's diffusion. */
static const double MOST_UPWINDING = 1.5, DIFFUSION = 0.7;

/* About the largest shift around a hole at rest, which it has near the horizon. It is set by the
 * upwinding at which a hole in D = 6 fails at order 4. */
static const double HORIZON_SHIFT = 0.5;

/* Runge-Kutta bears a decay of up to 2.79 in a step. This leaves room for the dissipation. */
static const double MOST_DECAY = 2.5;

/* Finer grids bear less viscosity. The runs of a convergence series must share theirs, so it is
 * planned for this many times the planned resolution. */
static const double FINEST_OF_A_SERIES = 2;

enum { DISSIPATION, UPWINDING, VISCOSITY, FLATTENING, AXIS_VISCOSITY, TERMS };

/* Minus the second derivative of the wave that is two cells long. */
static double shortest_wave(const hw_params *p) {
    return (double[]){16.0 / 3, 272.0 / 45, 2048.0 / 315}[p->grid.order / 2 - 2];
}

/* That of the shortest gauge waves, or of (g_zz - g_ww) / z^2 in the first cell off the axis. */
static double highest_frequency(const hw_params *p) {
    const int d = p->spacetime.grid_dimensions, N = p->spacetime.dimensions - 1 - d;
    const double D = p->spacetime.dimensions;
    const double of_shift = 2 * (D - 2) / (D - 1) * p->gauge.shift_driver; /* speed squared */
    const double gauge = sqrt(fmax(fmax(p->gauge.slicing, of_shift), 1) * shortest_wave(p) * d);
    return fmax(gauge, sqrt(8.0 * (N + 1)));
}

/* The decay of that wave in W, by CCZ4's diffusion of the constraint. */
static double diffusion(const hw_params *p) {
    return p->evolution.formulation == HW_CCZ4 ? DIFFUSION * shortest_wave(p) : 0;
}

double hw_courant_limit(const hw_params *p) {
    /* Runge-Kutta is stable up to frequency 2 sqrt(2) / dt. Runs fail somewhat below that bound: in
     * D = 6, at 0.45 where it gives 0.5. */
    const double limit = 0.86 * sqrt(8) / highest_frequency(p);
    return diffusion(p) * limit > MOST_DECAY ? MOST_DECAY / diffusion(p) : limit;
}

static bool is_stable(double courant, double decay, double frequency) {
    const double complex z = courant * CMPLX(-decay, frequency);
    return cabs(1 + z * (1 + z / 2 * (1 + z / 3 * (1 + z / 4)))) <= 1 + 1e-12;
}

/* The upwinding's decay along an axis on which the shift is this. */
static double upwind_decay(const hw_params *p, double upwinding, double shift) {
    return (double[]){64.0 / 24, 256.0 / 120, 1024.0 / 560}[p->grid.order / 2 - 2] *
           fmin(upwinding * shift, MOST_UPWINDING);
}

/* The decay from second differences along all d axes, of a strength (1 - r / width)^2, where r is
 * the distance in `across` of them. A wave that keeps to the peak of that strength is no longer
 * quite the shortest. So this is the most over the widths s of its envelope, exp(-r^2 / 2 s^2). */
static double confined_decay(int d, int across, double width) {
    const double mean_radius = tgamma((across + 1) / 2.0) / tgamma(across / 2.0);
    double most = 0;
    for (int i = 0; i < 32; i++) {
        const double s = 0.75 * pow(1.1, i);
        most = fmax(most,
                    pow(fmax(1 - mean_radius * s / width, 0), 2) * (4 * d - across / (2 * s * s)));
    }
    return most;
}

static bool bears(const hw_params *p, const hw_scales *s, const double strength[TERMS]) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions, N = D - 1 - d;
    const double C = p->time.courant, omega = highest_frequency(p);
    const double on_axis =
        N > 0 ? strength[AXIS_VISCOSITY] * confined_decay(d, 1, fmax(4 * (N - 6), 4)) : 0;
    const double far_out = d * strength[DISSIPATION] + on_axis;
    bool stable = is_stable(C, far_out, omega) && is_stable(C, far_out + diffusion(p), 0);
    if (!s->has_horizons)
        return stable;

    /* Towards a horizon the shift grows as 1 - W does, and the waves slow down as W. */
    enum { PLACES = 16 };
    for (int i = 1; i <= PLACES; i++) {
        const double depth = (double)i / PLACES, W = 1 - depth * (1 - hw_horizon_W(D));
        const double upwind = upwind_decay(p, strength[UPWINDING], depth * HORIZON_SHIFT / sqrt(d));
        stable = stable && is_stable(C, d * (strength[DISSIPATION] * W * W + upwind), omega * W);
    }

    /* At a puncture they stand still, and the shift is its velocity. W grows from there about in
     * proportion to r, so the viscosity reaches half way to the horizon. */
    const double cells = 0.5 * s->widest * ldexp(p->grid.resolution, -s->widest_depth);
    return stable && is_stable(C,
                               strength[VISCOSITY] * confined_decay(d, d, cells) + on_axis +
                                   fmin(strength[FLATTENING] / p->grid.resolution, 1) +
                                   upwind_decay(p, strength[UPWINDING], s->speed),
                               0);
}

static double rounded_down(double value) {
    const double last_digit = pow(10, floor(log10(value)) - 1);
    return value > 0 ? hw_rounded(last_digit * floor(value / last_digit + 1e-9), 2) : 0;
}

/* The most of one term that the step bears beside the others. It bears `low`, but not the present
 * strength. */
static double most_of(int term, const hw_params *p, const hw_scales *s, double strength[TERMS],
                      double low) {
    double high = fmin(strength[term], 1e6);
    for (int i = 0; i < 50; i++) {
        strength[term] = 0.5 * (low + high);
        *(bears(p, s, strength) ? &low : &high) = strength[term];
    }
    return rounded_down(low);
}

typedef struct {
    size_t offset; /* in hw_params */
    double asked, borne;
} term_limit;

/* Starting from no more than is usual, each term in turn is raised to its value, or as near as the
 * step bears. So the blame falls on the unusual one, and all the limits hold together. False if the
 * step is too long without any of them. */
static bool find_limits(const hw_params *p, const hw_scales *s, term_limit limits[TERMS]) {
    const double *const keys[TERMS] = {&p->grid.dissipation, &p->grid.upwinding, &p->grid.viscosity,
                                       &p->grid.flattening, &p->grid.axis_viscosity};
    const double usual[TERMS] = {hw_usual_dissipation(p), s->upwinding, 0, s->flattening,
                                 hw_recipe_for(p).axis_viscosity};
    if (p->time.courant > hw_courant_limit(p))
        return false;
    double strength[TERMS];
    for (int term = 0; term < TERMS; term++)
        strength[term] = fmin(*keys[term], usual[term]);
    for (int i = 0; i < 100 && !bears(p, s, strength); i++)
        for (int term = 0; term < TERMS; term++)
            strength[term] *= 0.9;
    for (int term = 0; term < TERMS; term++) {
        const double before = strength[term];
        strength[term] = *keys[term];
        if (!bears(p, s, strength))
            strength[term] = most_of(term, p, s, strength, before);
        limits[term] = (term_limit){(size_t)((const char *)keys[term] - (const char *)p),
                                    *keys[term], strength[term]};
    }
    return true;
}

void hw_limit_planned_damping(hw_params *p, const hw_scales *s) {
    term_limit limits[TERMS];
    const double resolution = p->grid.resolution;
    p->grid.resolution = fmax(resolution, FINEST_OF_A_SERIES * s->resolution);
    const bool found = find_limits(p, s, limits);
    p->grid.resolution = resolution;
    if (!found)
        return;
    for (const term_limit *l = limits; l < limits + TERMS; l++) {
        double *member = (double *)((char *)p + l->offset);
        if (!hw_params_given(p, member))
            *member = l->borne;
    }
}

double hw_longest_step(const hw_params *p) {
    return MOST_DECAY / fmax(fmax(p->gauge.shift_damping, p->gauge.slow_start), hw_z4_decay(p));
}

/* These rates do not fall with the spacing, so the longest step limits them. */
static void advise_on_rates(const hw_params *p, const hw_setup *setup, hw_report *report) {
    const double *const keys[] = {&p->gauge.shift_damping, &p->gauge.slow_start,
                                  &p->evolution.damping};
    const double rates[] = {*keys[0], *keys[1], hw_z4_decay(p)};
    for (int i = 0; i < HW_LENGTH(rates); i++)
        if (rates[i] * setup->dt > MOST_DECAY)
            hw_report_warning(report, p, keys[i],
                              "this rate is unstable with the coarsest level's time step of %g. "
                              "Use at most %g, or %s",
                              setup->dt, rounded_down(MOST_DECAY / setup->dt),
                              p->time.subcycled_levels > 0 ? "fewer time.subcycled_levels"
                                                           : "a smaller time.courant");
}

void hw_advise_on_stability(const hw_params *p, const hw_setup *setup, hw_report *report) {
    term_limit limits[TERMS];
    if (!find_limits(p, &setup->scales, limits))
        hw_report_warning(report, p, &p->time.courant,
                          "the time step is likely to be unstable: the limit here is about %g",
                          rounded_down(hw_courant_limit(p)));
    else
        for (const term_limit *l = limits; l < limits + TERMS; l++)
            if (l->borne < l->asked)
                hw_report_warning(report, p, (const char *)p + l->offset,
                                  "so much damping is unstable with this time step. Use at most "
                                  "%g, or a smaller time.courant",
                                  l->borne);
    advise_on_rates(p, setup, report);
}
