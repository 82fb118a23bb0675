#include "plan/symmetry.h"

#include "physics/holes.h"

static bool is_crossed(const hw_params *p) {
    return p->initial.wave.amplitude != 0 && p->initial.wave.polarisation == HW_CROSS;
}

static const hw_hole *spinning_hole(const hw_params *p) {
    for (int i = 0; i < p->initial.hole_count; i++)
        if (p->initial.holes[i].spin != 0)
            return &p->initial.holes[i];
    return NULL;
}

static void check_contents(const hw_params *p, hw_report *report) {
    const hw_initial_data *data = &p->initial;
    if (data->hole_count > 0 && data->wave.amplitude != 0)
        hw_report_error(report, p, &data->wave.amplitude,
                        "a wave packet solves the constraints on flat space only, not beside a "
                        "black hole");
    if (is_crossed(p) && p->spacetime.dimensions > 5)
        hw_report_error(report, p, &data->wave.polarisation,
                        "a \"cross\" wave needs SO(2) symmetry with rotation, so D = 4 or 5");
    const hw_hole *spinning = spinning_hole(p);
    if (spinning && (data->hole_count > 1 || p->spacetime.dimensions != 4))
        hw_report_error(report, p, &spinning->spin,
                        "only a lone hole in D = 4 can spin: that is Kerr's solution, with SO(2) "
                        "symmetry");
    for (int i = 0; i < data->hole_count; i++)
        for (int j = 0; j < i; j++)
            if (hw_distance(data->holes[i].position, data->holes[j].position) == 0)
                hw_report_error(report, p, data->holes[i].position,
                                "this is also the position of black_holes[%d]", j);
}

/* The fewest grid dimensions that hold this point; 4 if none do. */
static int dimensions_for_point(const hw_params *p, const double x[3]) {
    if (x[2] != 0)
        return p->spacetime.dimensions == 4 ? 3 : 4;
    return x[1] != 0 ? 3 : x[0] != 0 ? 2 : 1;
}

static void check_point(const hw_params *p, const double x[3], hw_report *report) {
    static const char *const places[] = {"the origin", "the x axis", "the x-y plane"};
    const int d = p->spacetime.grid_dimensions;
    if (dimensions_for_point(p, x) > d)
        hw_report_error(report, p, x,
                        "(%g, %g, %g) is off the symmetry axis: SO(%d) symmetry, with "
                        "spacetime.grid_dimensions = %d, leaves only %s fixed",
                        x[0], x[1], x[2], p->spacetime.dimensions - d, d, places[d - 1]);
}

static void plan_grid_dimensions(hw_params *p, hw_report *report) {
    int needed = p->initial.wave.amplitude != 0 ? 2 : 1;
    if (is_crossed(p) || spinning_hole(p))
        needed = p->spacetime.dimensions - 2;
    for (int i = 0; i < p->initial.hole_count; i++) {
        const int for_hole = dimensions_for_point(p, p->initial.holes[i].position);
        needed = for_hole > needed ? for_hole : needed;
    }
    int *d = &p->spacetime.grid_dimensions;
    if (!hw_params_given(p, d))
        *d = p->spacetime.rotation && needed < p->spacetime.dimensions - 2
                 ? p->spacetime.dimensions - 2
                 : needed;
    *d = *d > 3 ? 3 : *d;

    if (*d == 1 && p->initial.wave.amplitude != 0)
        hw_report_error(report, p, d, "there are no gravitational waves in spherical symmetry");
    for (int i = 0; i < p->initial.hole_count; i++)
        check_point(p, p->initial.holes[i].position, report);
    check_point(p, p->extraction.centre, report);
}

static void plan_rotation(hw_params *p, hw_report *report) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions;
    const hw_hole *spinning = spinning_hole(p);
    const bool needed = spinning || (is_crossed(p) && d < D - 1);
    if (!hw_params_given(p, &p->spacetime.rotation))
        p->spacetime.rotation = needed && d == D - 2;

    if (p->spacetime.rotation && d != D - 2)
        hw_report_error(report, p, &p->spacetime.rotation,
                        "rotation needs SO(2) symmetry, that is grid_dimensions = D-2, but D = %d "
                        "and grid_dimensions = %d",
                        D, d);
    else if (needed && !p->spacetime.rotation)
        hw_report_error(report, p,
                        spinning ? (const void *)&spinning->spin : &p->initial.wave.polarisation,
                        "this needs SO(2) symmetry with rotation: spacetime.grid_dimensions = %d "
                        "and spacetime.rotation = true",
                        D - 2);
}

/* Why a reflection is impossible, or NULL. */
static const char *breaks_reflection(const hw_params *p, int axis) {
    if (!hw_holes_are_mirrored(&p->initial, axis))
        return "the black holes' masses and positions are not mirror images of each other";
    if (p->initial.wave.amplitude != 0 &&
        !hw_wave_packet_is_even(&p->initial.wave, p->spacetime, axis))
        return "the wave packet changes sign";
    if (p->extraction.centre[axis] != 0)
        return "extraction.centre moves";
    return NULL;
}

static void plan_reflections(hw_params *p, hw_report *report) {
    const int d = p->spacetime.grid_dimensions;
    const bool exists[3] = {d >= 2, d == 3, d == 3 && p->spacetime.dimensions == 4};
    for (int axis = 0; axis < 3; axis++) {
        const char *obstacle = exists[axis] ? breaks_reflection(p, axis) : NULL;
        if (p->reflect[axis] && obstacle)
            hw_report_error(report, p, &p->reflect[axis], "under the reflection of %c, %s",
                            "xyz"[axis], obstacle);
        if (!exists[axis] || !hw_params_given(p, &p->reflect[axis]))
            p->reflect[axis] = exists[axis] && !obstacle;
    }
}

void hw_plan_symmetry(hw_params *params, hw_report *report) {
    const int errors = report->errors;
    check_contents(params, report);
    if (report->errors > errors)
        return;
    plan_grid_dimensions(params, report);
    plan_rotation(params, report);
    if (report->errors == errors)
        plan_reflections(params, report);
}
