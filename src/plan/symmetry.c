#include "plan/steps.h"

static void check_kinds(const hw_params *p, hw_report *report) {
    const void *superposed = NULL, *bowen_york = NULL;
    for (int i = 0; i < p->initial.hole_count; i++) {
        const hw_hole *hole = &p->initial.holes[i];
        if (hw_params_given(p, hole->velocity))
            superposed = hole->velocity;
        else if (hw_params_given(p, &hole->a))
            superposed = &hole->a;
        if (hw_params_given(p, hole->momentum) || hole->angular_momentum_count > 0)
            bowen_york = hole;
    }
    if (superposed && bowen_york)
        hw_report_error(
            report, p, superposed,
            "two kinds of data cannot be mixed. A velocity or an a makes exact holes that are "
            "boosted and superposed, which suits fast ones. A momentum or an "
            "angular_momentum makes Bowen-York data, which suit slow holes and orbits. "
            "Describe all the holes in one of these ways");
}

static void check_contents(const hw_params *p, const hw_data_properties *whole, hw_report *report) {
    const hw_initial_data *data = &p->initial;
    check_kinds(p, report);
    if (whole->fault)
        hw_report_error(report, p, whole->fault_key, "%s", whole->fault);
    else if (data->solve && whole->no_solver)
        hw_report_error(report, p, &data->solve, "%s", whole->no_solver);
    else if (!data->solve && whole->breaks_constraints && whole->body_count > 0 &&
             !whole->superposed)
        hw_report_error(
            report, p,
            hw_params_given(p, &data->solve) ? (const void *)&data->solve : &data->hole_count,
            "Bowen-York data of more than two holes exist only as the solver makes them");
    for (int i = 0; i < data->hole_count; i++)
        for (int j = 0; j < i; j++)
            if (hw_distance(data->holes[i].position, data->holes[j].position) == 0)
                hw_report_error(report, p, data->holes[i].position,
                                "this is also the position of black_holes[%d]", j);
}

/* The fewest grid dimensions that hold this point or vector; 4 if none do. */
static int axes_for_point(const hw_params *p, const double x[3]) {
    if (x[2] != 0)
        return p->spacetime.dimensions == 4 ? 3 : 4;
    return x[1] != 0 ? 3 : x[0] != 0 ? 2 : 1;
}

static void check_point(const hw_params *p, const double x[3], hw_report *report) {
    static const char *const places[] = {"the origin", "the x axis", "the x-y plane"};
    const int d = p->spacetime.grid_dimensions;
    if (axes_for_point(p, x) <= d)
        return;
    hw_text advice = {0};
    if (x == p->extraction.centre || hw_alignment_of(p, &advice).grid_dimensions == 0)
        hw_text_add(&advice, "Move it there");
    hw_text setting = {0};
    if (hw_params_given(p, &p->spacetime.grid_dimensions))
        hw_text_add(&setting, "with spacetime.grid_dimensions = %d", d);
    else
        hw_text_add(&setting, "which the grid of d = %d has", d);
    hw_report_error(report, p, x,
                    "(%g, %g, %g) is off the symmetry axis: SO(%d) symmetry, %s, leaves only %s "
                    "fixed. %s",
                    x[0], x[1], x[2], p->spacetime.dimensions - d, setting.bytes, places[d - 1],
                    advice.bytes);
    free(setting.bytes);
    free(advice.bytes);
}

static void plan_grid_dimensions(hw_params *p, const hw_data_properties *whole, hw_report *report) {
    int needed = whole->grid_dimensions;
    const double *vectors[3 * HW_MAX_HOLES];
    int count = 0;
    for (int i = 0; i < p->initial.hole_count; i++) {
        vectors[count++] = p->initial.holes[i].position;
        vectors[count++] = p->initial.holes[i].velocity;
        vectors[count++] = p->initial.holes[i].momentum;
    }
    for (int i = 0; i < count; i++)
        needed = (int)fmax(needed, axes_for_point(p, vectors[i]));
    int *d = &p->spacetime.grid_dimensions;
    if (!hw_params_given(p, d))
        *d = p->spacetime.rotation && needed < p->spacetime.dimensions - 2
                 ? p->spacetime.dimensions - 2
                 : needed;
    *d = *d > 3 ? 3 : *d;

    if (*d == 1 && p->initial.period > 0)
        hw_report_error(report, p, d, "a period needs an x axis, and so 2 or 3 here");
    else if (*d == 1 && whole->grid_dimensions > 1 && p->initial.hole_count == 0)
        hw_report_error(report, p, d, "there are no gravitational waves in spherical symmetry");
    else if (whole->most_dimensions > 0 && *d != whole->most_dimensions)
        hw_report_error(report, p, d, "the grid must have the data's own %d axes",
                        whole->most_dimensions);
    if (whole->tube_radius > 0 && *d == 3)
        hw_report_error(report, p, d, "a string's horizon is followed only on two axes");
    if (*d < whole->grid_dimensions && p->initial.perturbation.radius > 0)
        hw_report_error(report, p, &p->initial.perturbation.amplitude,
                        "this needs spacetime.grid_dimensions = 3");
    for (int i = 0; i < count; i++)
        check_point(p, vectors[i], report);
    check_point(p, p->extraction.centre, report);
    for (const hw_hole *hole = p->initial.holes; hole < p->initial.holes + p->initial.hole_count;
         hole++)
        if (*d < 3 &&
            (hole->angular_momentum[1] != 0 || hole->angular_momentum[2] != 0 || hole->a != 0))
            hw_report_error(report, p,
                            hole->a != 0 ? (const void *)&hole->a : &hole->angular_momentum_count,
                            "this turns the x axis, so it needs spacetime.grid_dimensions = 3");
}

static void plan_rotation(hw_params *p, const hw_data_properties *whole, hw_report *report) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions;
    /* A grid without symmetry holds any data. */
    const bool needed = whole->rotation_key && d < D - 1;
    if (!hw_params_given(p, &p->spacetime.rotation))
        p->spacetime.rotation = needed && d == D - 2;

    if (p->spacetime.rotation && d != D - 2)
        hw_report_error(report, p, &p->spacetime.rotation,
                        "rotation needs SO(2) symmetry, that is a grid of d = D-2, but D = %d and "
                        "%s d = %d",
                        D,
                        hw_params_given(p, &p->spacetime.grid_dimensions) ? "you chose"
                        : D > 5                                           ? "a grid has at most"
                                                                          : "the data need",
                        d);
    else if (needed && !p->spacetime.rotation)
        hw_report_error(report, p, whole->rotation_key,
                        "this needs SO(2) symmetry with rotation: spacetime.grid_dimensions = %d "
                        "and spacetime.rotation = true%s",
                        D - 2, D == 4 ? ". Or use spacetime.grid_dimensions = 3" : "");
}

static void plan_reflections(hw_params *p, const hw_data_properties *whole, hw_report *report) {
    const int d = p->spacetime.grid_dimensions;
    const bool exists[3] = {d >= 2, d == 3, d == 3 && p->spacetime.dimensions == 4};
    for (int axis = 0; axis < 3; axis++) {
        const char *obstacle = whole->no_mirror[axis];
        if (!obstacle && p->extraction.centre[axis] != 0)
            obstacle = "extraction.centre moves";
        if (exists[axis] && p->reflect[axis] && obstacle)
            hw_report_error(report, p, &p->reflect[axis], "under the reflection of %c, %s",
                            "xyz"[axis], obstacle);
        if (axis == 0 && whole->tube_radius > 0 && !p->reflect[0] &&
            hw_params_given(p, &p->reflect[0]))
            hw_report_error(report, p, &p->reflect[0],
                            "a string's horizon is followed only between two mirrors");
        if (!exists[axis] || !hw_params_given(p, &p->reflect[axis]))
            p->reflect[axis] = exists[axis] && !obstacle && !(axis < 2 && p->half_turn);
    }
}

static bool boxes_turn_into_themselves(const hw_params *p) {
    for (const hw_extent *box = p->grid.boxes; box < p->grid.boxes + p->grid.box_count; box++)
        for (int axis = 0; axis < 2 && box->lower_count > 0; axis++)
            if (box->lower[axis] != -box->upper[axis])
                return false;
    return true;
}

/* A file that says which of these mirrors it has, as a run's own does, asks for no more. */
static void plan_half_turn(hw_params *p, const hw_data_properties *whole, hw_report *report) {
    const char *obstacle = whole->no_half_turn;
    if (!obstacle && (p->extraction.centre[0] != 0 || p->extraction.centre[1] != 0))
        obstacle = "extraction.centre moves";
    const bool has_mirror = p->reflect[0] || p->reflect[1];
    if (!hw_params_given(p, &p->half_turn))
        p->half_turn = p->spacetime.grid_dimensions == 3 && !obstacle && !has_mirror &&
                       !hw_params_given(p, &p->reflect[0]) && !hw_params_given(p, &p->reflect[1]) &&
                       boxes_turn_into_themselves(p);
    else if (p->half_turn && obstacle)
        hw_report_error(report, p, &p->half_turn, "under a half turn about z, %s", obstacle);
    else if (p->half_turn && has_mirror)
        hw_report_error(report, p, &p->half_turn,
                        "this cannot be combined with spacetime.reflect_%c. Data that allow both "
                        "have mirrors in x and y, which save more",
                        p->reflect[0] ? 'x' : 'y');
}

void hw_plan_symmetry(hw_params *params, hw_report *report) {
    const hw_data_properties whole =
        hw_properties_of(&params->initial, params->spacetime.dimensions);
    const int errors = report->errors;
    HW_PLAN(params, initial.solve, whole.breaks_constraints && !whole.no_solver);
    check_contents(params, &whole, report);
    if (report->errors > errors)
        return;
    plan_grid_dimensions(params, &whole, report);
    plan_rotation(params, &whole, report);
    params->half_turn = params->half_turn && params->spacetime.grid_dimensions == 3;
    if (report->errors == errors)
        plan_reflections(params, &whole, report);
    if (report->errors == errors)
        plan_half_turn(params, &whole, report);
}
