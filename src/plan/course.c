#include "plan/course.h"

#include "measure/punctures.h"

#include <math.h>

/* The share of its ringing that a merger without rotation can spare. */
static const double SPARE_RINGING = 0.2;

/* In horizon radii, how long a remnant's mass and spin take to settle. */
static const double SETTLING = 10;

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

/* When a common horizon was found or, if that was earlier, the punctures met. Else infinite. */
static double merger_time(const hw_setup *setup, const hw_measurements *m) {
    double time = INFINITY, mu;
    hw_measurements_remnant(m, &time, &mu);
    return fmin(time, hw_course_meeting_time(setup, &m->tables[HW_PUNCTURES].series));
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
    hw_fall fall = hw_fall_begin(&whole, count, D);
    read_holes(punctures, punctures->rows - 1, count, fall.body);
    hw_fall_merge(&fall);
    if (!hw_fall_has_parted(&fall))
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

bool hw_course_is_over(const hw_params *p, const hw_setup *setup, const hw_measurements *m) {
    const hw_scales *s = &setup->scales;
    if (!p->time.end_is_open || p->initial.hole_count < 2 || p->spacetime.grid_dimensions < 3 ||
        !s->infall.turns)
        return false;
    const hw_series *punctures = &m->tables[HW_PUNCTURES].series;
    const double now = hw_series_row(punctures, punctures->rows - 1)[0];
    const bool spheres = p->extraction.radius_count > 0;
    double angle;
    if (hw_course_outcome(p, setup, m, &angle) != HW_SCATTERING)
        return !spheres && now >= merger_time(setup, m) + SETTLING * s->size;
    return !spheres ||
           now >= time_of_closest_approach(punctures) + p->extraction.radii[0] + 2 * s->wavelength;
}

double hw_course_end(const hw_params *p, const hw_setup *setup, const hw_measurements *m) {
    double angle;
    const hw_outcome outcome = hw_course_outcome(p, setup, m, &angle);
    if (!p->time.end_is_open || outcome == HW_NO_OUTCOME || outcome == HW_SCATTERING ||
        p->extraction.radius_count == 0)
        return p->time.end;
    const hw_scales *s = &setup->scales;
    const double after = p->extraction.radii[p->extraction.radius_count - 1] + s->ringing;
    const double passed = merger_time(setup, m) + after;
    if (passed - (s->infall.turns ? 0 : SPARE_RINGING * s->ringing) <= p->time.end)
        return p->time.end;
    /* Holes that have yet to merge need at least as long as those that merge now. */
    const double end = ceil(isfinite(passed) ? passed : p->time.end + after);
    return fmax(fmin(end, floor(hw_setup_echo_time(p, setup))), p->time.end);
}
