/* The gauge's keys come in pairs that must suit each other. The one that is left out follows the
 * one that is given. */
#include "plan/steps.h"

#include <math.h>

/* By how many times a rate or a ratio may differ from the default gauge's without a warning. In
 * D = 6, a collision fails with three times the default's damping over its driver, and with four
 * times its slow start. */
static const double LATITUDE = 2;

/* That for which the time step was tuned, with holes at rest. */
static const double USUAL_DRIVER = 0.75;

/* The paper's driver, and its damping times r_h, which is the weakest that has been tested. */
static const double PAPER_DRIVER = 0.25, PAPER_DAMPING = 1;

/* The slow start pulls the lapse to W^(D-3), so the lapse must start there. A faster one is over
 * sooner, since a lapse that is held for long cannot avoid the singularity. */
static void plan_lapse(hw_params *p, const hw_scales *s) {
    const bool slow = hw_params_given(p, &p->gauge.slow_start) && p->gauge.slow_start > 0;
    const bool holes = s->has_horizons, paper = p->gauge_preset == HW_GAUGE_PAPER;
    HW_PLAN(p, gauge.initial_lapse, holes && (slow || !paper) ? HW_LAPSE_COLLAPSED : HW_LAPSE_ONE);
    HW_PLAN(p, gauge.slicing, 2);
    HW_PLAN(p, gauge.shock_avoidance, paper ? 0 : s->gauge.shock_avoidance);
    HW_PLAN(p, gauge.slow_start_power, s->gauge.slow_start_power);
    const double rate = hw_rounded(s->gauge.slow_start, 2);
    HW_PLAN(p, gauge.slow_start,
            holes && !paper && p->gauge.initial_lapse == HW_LAPSE_COLLAPSED ? rate : 0);
    HW_PLAN(p, gauge.slow_start_time,
            hw_rounded(s->gauge.slow_start_time / fmax(p->gauge.slow_start / rate, 1), 2));
}

/* The steady shift is G^I times the driver over the damping, so that ratio is kept: with less, the
 * slices stretch. But a strong driver needs no more damping, nor a weak damping a weaker driver
 * than the paper's. */
static void plan_shift(hw_params *p, const hw_scales *s) {
    const bool paper = p->gauge_preset == HW_GAUGE_PAPER;
    const double driver = paper ? PAPER_DRIVER : hw_rounded(s->gauge.shift_driver, 2);
    const double damping = paper ? PAPER_DAMPING / s->size : hw_rounded(s->gauge.shift_damping, 2);
    hw_gauge *g = &p->gauge;
    HW_PLAN(p, gauge.shift_driver,
            hw_params_given(p, &g->shift_damping)
                ? fmax(hw_rounded(driver * g->shift_damping / damping, 2), PAPER_DRIVER)
                : driver);
    HW_PLAN(p, gauge.shift_damping,
            g->shift_driver < driver ? hw_rounded(damping * g->shift_driver / driver, 2) : damping);
    HW_PLAN(p, gauge.shift_limiter, !paper);
}

double hw_excess_of_driver(const hw_params *p, const hw_scales *s) {
    const double usual = hw_rounded(USUAL_DRIVER * (1 + s->speed), 2);
    return p->initial.hole_count > 0 ? fmax(p->gauge.shift_driver / usual, 1) : 1;
}

void hw_plan_gauge(hw_params *p, const hw_scales *s) {
    plan_lapse(p, s);
    plan_shift(p, s);
}

/* The slow start's rate times its duration, over the default's. */
static double hold_of(const hw_params *p, const hw_scales *s) {
    return p->gauge.slow_start / s->gauge.slow_start *
           (p->gauge.slow_start_time / s->gauge.slow_start_time);
}

bool hw_gauge_is_quiet(const hw_params *p, const hw_scales *s) {
    return LATITUDE * fmin(p->gauge.slow_start / s->gauge.slow_start, hold_of(p, s)) >= 1 &&
           LATITUDE * p->gauge.slow_start_time >= s->gauge.slow_start_time;
}

static const void *given_or(const hw_params *p, const void *member, const void *other) {
    return hw_params_given(p, member) || !hw_params_given(p, other) ? member : other;
}

static void advise_on_lapse(const hw_params *p, const hw_scales *s, hw_report *report) {
    const hw_gauge *g = &p->gauge;
    if (g->slow_start > 0 && g->initial_lapse == HW_LAPSE_ONE)
        hw_report_warning(report, p, &g->initial_lapse,
                          "the slow start drags a lapse of 1 down to W^(D-3), which can spoil the "
                          "constraints. Use \"collapsed\", or gauge.slow_start = 0");
    if (hold_of(p, s) > LATITUDE)
        hw_report_warning(report, p, &g->slow_start_time,
                          "a slow start that holds the lapse for so long can end in a NaN. At "
                          "this rate, use about %.2g",
                          g->slow_start_time / hold_of(p, s));
    if (g->condition != HW_SLICING_one_plus_log)
        hw_report_warning(
            report, p, &g->condition,
            "the plan for holes is made for 1+log slicing, and any other can end in a NaN");
    const int least = p->initial.hole_count > 1 ? 2 : 1;
    if (g->slicing < least)
        hw_report_warning(report, p, &g->slicing, "below %d, %s can end in a NaN", least,
                          p->initial.hole_count > 1 ? "collisions" : "a hole's evolution");
}

static void advise_on_shift(const hw_params *p, const hw_scales *s, hw_report *report) {
    const hw_gauge *g = &p->gauge;
    const double suited = s->gauge.shift_driver * g->shift_damping / s->gauge.shift_damping;
    if (LATITUDE * g->shift_driver <= suited)
        hw_report_warning(report, p, &g->shift_driver,
                          "the shift is too weak to keep the slices from stretching, which can end "
                          "in a NaN. Use about %.2g",
                          suited > 0 ? suited : s->gauge.shift_driver);
    else if (g->shift_damping * s->size < 0.95 * PAPER_DAMPING || /* less the rounding */
             (LATITUDE * g->shift_damping < s->gauge.shift_damping &&
              g->shift_driver > fmax(LATITUDE * suited, PAPER_DRIVER)))
        hw_report_warning(report, p, given_or(p, &g->shift_damping, &g->shift_driver),
                          "the shift is then damped at a rate of only %g, so its first pulse "
                          "turns into noise and can spoil the constraints. The default gauge has "
                          "a driver of %.2g and a damping of %.2g",
                          g->shift_damping, s->gauge.shift_driver, s->gauge.shift_damping);
    const double stride = p->time.courant * sqrt(hw_excess_of_driver(p, s));
    if (hw_excess_of_driver(p, s) > 1 && stride > 1.1 * hw_usual_courant(p, s))
        hw_report_warning(report, p, &p->time.courant,
                          "with so strong a driver, the shift's waves can outrun this time step "
                          "near a hole. Use %.2g",
                          hw_usual_courant(p, s) / sqrt(hw_excess_of_driver(p, s)));
    if (p->initial.hole_count > 1 && p->spacetime.dimensions >= 8 && !g->shift_limiter)
        hw_report_warning(report, p, given_or(p, &g->shift_limiter, &p->gauge_preset),
                          "from D = 8 on, collisions can end in a NaN without the shift's limiter");
}

void hw_advise_on_gauge(const hw_params *p, const hw_scales *s, hw_report *report) {
    if (p->initial.hole_count == 0)
        return;
    advise_on_lapse(p, s, report);
    advise_on_shift(p, s, report);
}
