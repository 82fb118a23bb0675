#include "app/course.h"

#include "measure/punctures.h"
#include "mesh/comm.h"
#include "waves/news.h"

#include <math.h>

/* In horizon radii, how long a remnant's mass and spin take to settle. */
static const double SETTLING = 10;

/* Waves that last for this many times as long as a remnant rings are noise. */
static const double LONGEST_RINGING = 2;

/* Their positions and velocities in a row of the table. */
static void read_holes(const hw_series *punctures, int row, int count, hw_body *holes) {
    for (int i = 0; i < count; i++)
        hw_puncture_motion(punctures, row, i, holes[i].position, holes[i].velocity);
}

/* Levels that adapt keep what they can resolve, so only their ranges can fail a hole. */
static bool has_escaped(const hw_params *p, const hw_setup *setup, const hw_layout *layout,
                        const hw_data_properties *whole, const hw_body *holes) {
    for (int i = 0; i < p->initial.hole_count; i++) {
        double x[3];
        hw_setup_position(p, holes[i].position, x);
        if (hw_layout_level_around(layout, x, whole->bodies[i].radius) <
            fmin(setup->refinement.hole_levels[i], layout->level_count - 1))
            return true;
    }
    return false;
}

double hw_course_escape_time(const hw_params *p, const hw_setup *setup, const hw_history *history,
                             const hw_series *punctures) {
    const hw_data_properties whole = hw_properties_of(&p->initial, p->spacetime.dimensions);
    for (int row = 0; row < punctures->rows && p->initial.hole_count > 0; row++) {
        const double time = hw_series_row(punctures, row)[0];
        hw_layout layout =
            p->grid.adapt ? hw_layout_of_ranges(&setup->grid, setup->grid.level_count)
                          : hw_history_layout_at(history, (double)hw_setup_steps_to(setup, time));
        hw_body holes[HW_MAX_HOLES];
        read_holes(punctures, row, p->initial.hole_count, holes);
        const bool escaped = has_escaped(p, setup, &layout, &whole, holes);
        hw_layout_destroy(&layout);
        if (escaped || (row > 0 && time >= history->held_back[HW_FOR_HORIZONS]))
            return time;
    }
    return NAN;
}

static double angle_between(const double a[3], const double b[3]) {
    const double cross[3] = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                             a[0] * b[1] - a[1] * b[0]};
    return atan2(hw_length(cross), a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
}

/* The first hole, as seen from the second. */
static hw_body relative(const hw_body holes[2]) {
    hw_body body = {0};
    HW_FOR_AXES(axis) {
        body.position[axis] = holes[0].position[axis] - holes[1].position[axis];
        body.velocity[axis] = holes[0].velocity[axis] - holes[1].velocity[axis];
    }
    return body;
}

/* The turn of the relative velocity. It is found from that of the line between the holes, so that
 * a whirl counts in full. */
static double deflection(const hw_data_properties *whole, const hw_series *punctures) {
    hw_body last = relative(whole->bodies), holes[2];
    double angle = -angle_between(last.position, last.velocity);
    for (int row = 1; row < punctures->rows; row++) {
        read_holes(punctures, row, 2, holes);
        const hw_body next = relative(holes);
        angle += angle_between(last.position, next.position);
        last = next;
    }
    return angle + angle_between(last.position, last.velocity);
}

double hw_course_meeting_time(const hw_setup *setup, const hw_series *punctures) {
    for (hw_series so_far = {.columns = punctures->columns, .data = punctures->data};
         ++so_far.rows <= punctures->rows;)
        if (hw_punctures_spread(&so_far) < setup->refinement.meeting_distance)
            return hw_series_row(&so_far, so_far.rows - 1)[0];
    return NAN;
}

double hw_course_before_merger(const hw_params *p, double horizon_time, double meeting_time) {
    return p->initial.hole_count == 2 ? fmin(horizon_time - p->horizons.every, meeting_time) : NAN;
}

double hw_course_before_merger_of(const hw_params *p, const hw_setup *setup,
                                  const hw_measurements *m) {
    double time = NAN, mu;
    hw_measurements_remnant(m, &time, &mu);
    return hw_course_before_merger(p, time,
                                   hw_course_meeting_time(setup, &m->tables[HW_PUNCTURES].series));
}

/* When a common horizon was found or, if that was earlier, the punctures met. Else infinite. */
static double merger_time(const hw_setup *setup, const hw_measurements *m) {
    double time = INFINITY, mu;
    hw_measurements_remnant(m, &time, &mu);
    return fmin(time, hw_course_meeting_time(setup, &m->tables[HW_PUNCTURES].series));
}

/* Whether each pair has parted or merged, and not all have merged. */
static bool have_scattered(const hw_data_properties *whole, int D, int count,
                           const hw_body *holes) {
    bool some = false;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++) {
            const hw_body apart = relative((hw_body[]){holes[i], holes[j]});
            const double distance = hw_length(apart.position);
            if (hw_have_parted(whole, D, distance,
                               hw_dot(apart.position, apart.velocity, 3) / distance))
                some = true;
            else if (distance > hw_horizon_radius(D, whole->bodies[i].mu + whole->bodies[j].mu))
                return false;
        }
    return some;
}

hw_outcome hw_course_outcome(const hw_params *p, const hw_setup *setup, const hw_measurements *m,
                             double *angle) {
    const int D = p->spacetime.dimensions, count = p->initial.hole_count;
    const hw_series *punctures = &m->tables[HW_PUNCTURES].series;
    *angle = NAN;
    if (count < 2)
        return HW_NO_OUTCOME;
    if (isfinite(merger_time(setup, m)))
        return HW_MERGER;
    if (punctures->rows == 0)
        return HW_UNDECIDED;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    hw_body holes[HW_MAX_HOLES];
    read_holes(punctures, punctures->rows - 1, count, holes);
    if (!have_scattered(&whole, D, count, holes))
        return HW_UNDECIDED;
    if (count == 2)
        *angle = deflection(&whole, punctures);
    return HW_SCATTERING;
}

static double time_of_closest_approach(const hw_series *punctures) {
    double least = INFINITY, time = 0;
    for (hw_series so_far = {.columns = punctures->columns, .data = punctures->data};
         ++so_far.rows <= punctures->rows;)
        if (hw_punctures_spread(&so_far) < least) {
            least = hw_punctures_spread(&so_far);
            time = hw_series_row(&so_far, so_far.rows - 1)[0];
        }
    return time;
}

/* The innermost sphere shows when the burst fades, once it has seen a period and a half more. */
static bool burst_has_passed(const hw_params *p, const hw_setup *setup, const hw_measurements *m,
                             double now) {
    const hw_waves *waves = m->extraction->waves;
    bool passed = false;
    if (hw_rank() == 0) {
        const hw_burst burst = hw_news_burst(waves, hw_course_before_merger_of(p, setup, m));
        passed = now >= burst.faded + fmax(waves->radii[waves->radius_count - 1],
                                           waves->radii[0] + 1.5 * burst.period);
    }
    hw_broadcast(&passed, sizeof passed);
    return passed;
}

static bool is_done(const hw_params *p, const hw_setup *setup, const hw_measurements *m,
                    double now) {
    const hw_scales *s = &setup->scales;
    const int radii = p->extraction.radius_count;
    double angle;
    if (hw_course_outcome(p, setup, m, &angle) == HW_SCATTERING)
        return radii == 0 || now >= time_of_closest_approach(&m->tables[HW_PUNCTURES].series) +
                                        p->extraction.radii[0] + 2 * s->wavelength;
    const bool holes = p->initial.hole_count > 0 || isfinite(merger_time(setup, m));
    const double since = now - (radii > 0 ? p->extraction.radii[radii - 1] : 0) -
                         (holes ? merger_time(setup, m) : 0);
    return since > (holes ? SETTLING * s->size : s->reach) &&
           (radii == 0 || since > LONGEST_RINGING * s->ringing ||
            burst_has_passed(p, setup, m, now));
}

bool hw_course_is_unresolved(const hw_params *p, const hw_history *history,
                             const hw_measurements *m) {
    return m->whole.tube_radius > 0 && p->grid.adapt &&
           (!isnan(history->held_back[HW_FOR_HORIZONS]) ||
            hw_string_is_lost(&m->tables[HW_STRING].series));
}

bool hw_course_decides_end(const hw_params *p) {
    const int holes = p->initial.hole_count;
    return p->time.end_is_open && (holes > 1 || (holes == 0 && p->initial.string.radius == 0 &&
                                                 p->extraction.radius_count > 0));
}

/* The step at which a run ends must not depend on the guess, which a restart may not repeat. */
double hw_course_end(const hw_params *p, const hw_setup *setup, const hw_measurements *m,
                     long long step) {
    if (!hw_course_decides_end(p))
        return p->time.end;
    const hw_scales *s = &setup->scales;
    const double now = (double)step * setup->dt;
    const double latest = fmax(hw_setup_echo_time(p, setup) - setup->dt, hw_guessed_end(p, s));
    if (now >= latest || (hw_setup_is_due(setup, step, s->size) && is_done(p, setup, m, now)))
        return now;
    const double formed = merger_time(setup, m);
    const double merged = p->initial.hole_count > 0 || isfinite(formed) ? formed : 0;
    const double rest = hw_guessed_end(p, s) - s->infall.duration;
    const double guess = isfinite(merged) ? merged + rest : p->time.end;
    if (step < hw_setup_steps_to(setup, guess))
        return isfinite(merged) ? fmin(guess, latest) : guess;
    return step < setup->steps ? p->time.end
                               : fmin(now + (isfinite(merged) ? s->wavelength : rest), latest);
}
