#include "plan/motion.h"

#include "analysis/source.h"
#include "plan/setup.h"

#include <math.h>

/* The energy's relative error over the potential mu / distance^(D-3). Fitted to collisions from two
 * distances. Holes at rest have none, and it grows in proportion up to the second speed, or spin.
 * The coordinates of a hole that spins differ from Cartesian ones by (a / 2 distance)^2, which
 * counts as potential too. */
static const double VIOLATION_PER_POTENTIAL = 2.5, FULL_VIOLATION_SPEED = 0.1;

static double fastest_tested_grazing(int D) {
    return D == 5 ? 0.8 : D == 6 ? 0.9 : 0.5;
}

/* a / mu^(1/(D-3)) */
static double fastest_tested_spin(int D) {
    return D == 6 ? 0.85 : 0.5;
}

typedef struct {
    double violation, distance;
    int first, second;
} pair;

static pair worst_pair(const hw_params *p) {
    const int D = p->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    pair worst = {0};
    for (int i = 0; i < p->initial.hole_count && whole.superposed && !p->initial.solve; i++)
        for (int j = 0; j < i; j++) {
            const hw_body *a = &whole.bodies[i], *b = &whole.bodies[j];
            const double distance = hw_distance(a->position, b->position);
            const double speed = fmax(hw_length(a->velocity), hw_length(b->velocity));
            const double spins = pow(p->initial.holes[i].a, 2) + pow(p->initial.holes[j].a, 2);
            const double turning = sqrt(spins) / hw_horizon_radius(D, fmin(a->mu, b->mu));
            const double share = fmin(fmax(speed, turning) / FULL_VIOLATION_SPEED, 1);
            const double potential = (hw_body_energy(a) + hw_body_energy(b)) / pow(distance, D - 3);
            const double violation =
                VIOLATION_PER_POTENTIAL * (share * potential + spins / pow(2 * distance, 2));
            if (violation > worst.violation)
                worst = (pair){violation, distance, j, i};
        }
    return worst;
}

double hw_violation_of(const hw_params *p) {
    return worst_pair(p).violation;
}

/* In D = 4 the potential falls too slowly for the smaller. */
static double tolerated_violation(int D) {
    return D == 4 ? 0.02 : 0.005;
}

static double fastest_tested(int D) {
    return D > 10 ? 0 : D > 8 ? 0.9 : D > 6 ? 0.95 : D > 4 ? 0.99 : 0.97;
}

/* The velocity v, as seen by one who moves at V. */
static void add_relative_velocity(hw_text *text, const double v[3], const double V[3]) {
    const double Gamma = hw_lorentz_factor(V), along = v[0] * V[0] + v[1] * V[1] + v[2] * V[2];
    const int count = v[2] != 0 || V[2] != 0 ? 3 : v[1] != 0 || V[1] != 0 ? 2 : 1;
    for (int axis = 0; axis < count; axis++)
        hw_text_add(text, "%s%.6g", axis > 0 ? ", " : "[",
                    (v[axis] / Gamma + (Gamma / (Gamma + 1) * along - 1) * V[axis]) / (1 - along));
    hw_text_add(text, "]");
}

void hw_describe_drift(const hw_params *p, hw_text *text) {
    const hw_data_properties whole = hw_properties_of(&p->initial, p->spacetime.dimensions);
    const hw_source drift = {.drift = hw_length(whole.velocity)};
    if (drift.drift < 5e-4)
        return;
    hw_text_add(text, "The centre of mass moves at %.3f", drift.drift);
    if (p->initial.hole_count > 1 && !hw_allows_multipoles(&drift))
        hw_text_add(text, ", so there will be no multipoles or ringdown");
    for (int i = 0; i < 2 && p->initial.hole_count == 2 && whole.superposed; i++) {
        hw_text_add(text, i == 0 ? ".\nIn its own frame, which costs less, the velocities are "
                                 : " and ");
        add_relative_velocity(text, whole.bodies[i].velocity, whole.velocity);
    }
    hw_text_add(text, "\n");
}

static double rounded_up(double distance) {
    const double last_digit = pow(10, floor(log10(distance)) - 1);
    return last_digit * ceil(distance / last_digit);
}

/* Two holes of any kind share a horizon, or nearly so, if each lies within the coordinate radius of
 * their joint mass from the point between them. */
static void advise_on_overlap(const hw_params *p, hw_report *report) {
    const int D = p->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    for (int i = 0; i < p->initial.hole_count; i++)
        for (int j = 0; j < i; j++) {
            const hw_body *a = &whole.bodies[i], *b = &whole.bodies[j];
            const double distance = hw_distance(a->position, b->position);
            const double least =
                2 *
                hw_isotropic_radius(D, fmin(hw_body_energy(a) + hw_body_energy(b), whole.adm_mu));
            if (distance >= least)
                continue;
            const int placed = hw_params_given(p, p->initial.holes[i].position) ? i : j;
            hw_report_warning(report, p, p->initial.holes[placed].position,
                              "this hole starts too close to black_holes[%d]. At a distance of "
                              "%.3g they share one horizon, or nearly so, and the results are "
                              "those of one distorted hole. A distance of %g would part them",
                              i + j - placed, distance, rounded_up(1.5 * least));
            return;
        }
}

void hw_advise_on_distance(const hw_params *p, hw_report *report) {
    const int D = p->spacetime.dimensions;
    const double tolerated = tolerated_violation(D);
    const pair worst = worst_pair(p);
    if (worst.violation <= tolerated) {
        advise_on_overlap(p, report);
        return;
    }
    const bool spins =
        p->initial.holes[worst.first].a != 0 || p->initial.holes[worst.second].a != 0;
    const double power = spins ? fmin(D - 3, 2) : D - 3;
    const double needed = worst.distance * pow(worst.violation / tolerated, 1 / power);
    hw_report_warning(report, p, p->initial.holes[worst.second].position,
                      "this hole starts too close to black_holes[%d]. Superposed holes break the "
                      "constraints, which at a distance of %.3g adds %.2g%% to the energy's error. "
                      "A distance of %g would do",
                      worst.first, worst.distance, 100 * worst.violation, rounded_up(needed));
}

/* The remnant, or a lone hole, moves on with the centre of mass. */
static void advise_on_drift(const hw_params *p, const hw_scales *s, hw_report *report) {
    double last[3], on_grid[3];
    hw_centre_at(s, p->time.end, last);
    hw_setup_position(p, last, on_grid);
    const hw_grid ranges = hw_setup_from(p).grid, lasting = hw_grid_lasting(&ranges);
    if (hw_grid_level_around(&lasting, on_grid, s->smallest) != lasting.level_count - 1)
        hw_report_warning(report, p, &p->time.end,
                          "the centre of mass moves at %.3g, and will leave the finest level "
                          "before then",
                          hw_length(s->velocity));
    if (p->extraction.radius_count > 0 &&
        hw_distance(last, p->extraction.centre) + s->size > p->extraction.radii[0])
        hw_report_warning(report, p, &p->extraction.radius_count,
                          "the centre of mass moves at %.3g, and will cross the sphere of radius "
                          "%g before time.end",
                          hw_length(s->velocity), p->extraction.radii[0]);
}

void hw_advise_on_untested_motion(const hw_params *p, const hw_scales *s, hw_report *report) {
    const int D = p->spacetime.dimensions;
    if (s->speed > fastest_tested(D) && p->time.end > 0)
        hw_report_warning(report, p, &p->initial.hole_count,
                          "a hole moves at %.3g, and in D = %d the plan is tested only up to a "
                          "speed of %g. The evolution may fail, or its errors be too small",
                          s->speed, D, fastest_tested(D));
    else if (s->speed > 1.01 * fastest_tested_grazing(D) && p->time.end > 0 &&
             p->initial.hole_count > 1 && s->infall.turns &&
             hw_properties_of(&p->initial, D).superposed)
        hw_report_warning(
            report, p, &p->initial.hole_count,
            "a hole moves at %.3g, and in D = %d grazing collisions are tested only up to a "
            "speed of %g. The evolution may fail, so watch the balances",
            s->speed, D, fastest_tested_grazing(D));
    for (int i = 0; i < p->initial.hole_count && p->time.end > 0; i++) {
        const hw_hole *hole = &p->initial.holes[i];
        if (fabs(hole->a) > 1.001 * fastest_tested_spin(D) * hw_horizon_radius(D, hole->mu))
            hw_report_warning(
                report, p, &hole->a,
                "in D = %d the plan is tested only up to a = %g mu^(1/(D-3)). Watch the "
                "horizon's spin: if it drifts, raise grid.resolution",
                D, fastest_tested_spin(D));
    }
}

void hw_advise_on_motion(const hw_params *p, const hw_scales *s, hw_report *report) {
    if (p->time.end <= s->infall.duration)
        return;
    if (!s->infall.merges)
        hw_report_warning(report, p, &p->initial.hole_count,
                          "by a rough guess the holes have parted for good at t = %.0f. Results "
                          "at infinity need a merger",
                          s->infall.duration);
    else if (s->infall.turns && p->initial.hole_count > 1 && p->grid.follow == 0 &&
             hw_params_given(p, &p->grid.follow) && !hw_params_given(p, &p->grid.box_count))
        hw_report_warning(report, p, &p->grid.follow,
                          "fixed boxes hold only a rough guess of an orbit, and the holes may "
                          "leave them");
    else if (hw_length(s->velocity) > 0)
        advise_on_drift(p, s, report);
}
