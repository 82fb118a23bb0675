/* The grid saves a dimension for holes on the x axis, and another for one at rest at the origin.
 * Holes that could have been put there get advice on how. */
#include "plan/steps.h"

#include "base/memory.h"
#include "plan/infall.h"

#include <math.h>

/* A departure from a line, in horizon radii, that may well be unmeant. It is under a planned cell.
 */
static const double SLIGHT = 0.02;

typedef struct {
    double point[3], direction[3]; /* a direction of 0 leaves the point alone */
} line;

typedef struct {
    double size; /* in horizon radii */
    const void *key;
} departure;

static double across(const line *l, const double v[3]) {
    const double along = hw_dot(v, l->direction, 3);
    double rest[3];
    HW_FOR_AXES(axis)
        rest[axis] = v[axis] - along * l->direction[axis];
    return hw_length(rest);
}

static void offset_from(const line *l, const double position[3], double offset[3]) {
    HW_FOR_AXES(axis)
        offset[axis] = position[axis] - l->point[axis];
}

/* The largest. A velocity counts by how far it takes its hole before the merger, or in the 100
 * radii for which a lone hole runs. */
static departure departure_from(const line *l, const hw_params *p,
                                const hw_data_properties *whole) {
    const int D = p->spacetime.dimensions, count = p->initial.hole_count;
    const double time = count > 1 ? fmax(hw_guess_infall(whole, count, D).duration, whole->size)
                                  : 100 * whole->size;
    departure worst = {0};
    for (int i = 0; i < count; i++) {
        const hw_hole *hole = &p->initial.holes[i];
        const double radius = hw_horizon_radius(D, hole->mu), *J = hole->angular_momentum;
        const bool may_twist = D == 4 && hw_length(l->direction) > 0;
        double offset[3];
        offset_from(l, hole->position, offset);
        const departure all[] = {
            {across(l, offset) / radius, hole->position},
            {across(l, whole->bodies[i].velocity) * time / radius,
             hw_length(hole->momentum) > 0 ? hole->momentum : hole->velocity},
            {(may_twist ? across(l, J) : hw_length(J)) * hw_spin_per_angular_momentum(D, hole->mu),
             &hole->angular_momentum_count},
            {fabs(hole->a) / radius, &hole->a},
            {may_twist ? 0 : fabs(hole->spin), &hole->spin}};
        for (int n = 0; n < HW_LENGTH(all); n++)
            if (all[n].size > worst.size)
                worst = all[n];
    }
    return worst;
}

/* Through the centre of the holes' mu, and along the farthest, or along a lone hole's motion. */
static line line_of_holes(const hw_params *p, const hw_data_properties *whole) {
    const hw_hole *holes = p->initial.holes, *end = holes + p->initial.hole_count;
    line l = {0};
    double mu = 0, longest[3];
    for (const hw_hole *hole = holes; hole < end; hole++)
        mu += hole->mu;
    HW_FOR_AXES(axis) {
        for (const hw_hole *hole = holes; hole < end; hole++)
            l.point[axis] += hole->mu / mu * hole->position[axis];
        longest[axis] = end - holes == 1 ? whole->bodies[0].velocity[axis] : 0;
    }
    for (const hw_hole *hole = holes + 1; hole < end; hole++)
        if (hw_distance(holes->position, hole->position) > hw_length(longest))
            HW_FOR_AXES(axis)
                longest[axis] = holes->position[axis] - hole->position[axis];
    HW_FOR_AXES(axis)
        l.direction[axis] = hw_length(longest) > 0 ? longest[axis] / hw_length(longest) : axis == 0;
    return l;
}

static void add_turned_holes(hw_text *text, const line *l, const hw_params *p) {
    for (int i = 0; i < p->initial.hole_count; i++) {
        const hw_hole *hole = &p->initial.holes[i];
        double offset[3];
        offset_from(l, hole->position, offset);
        const double x = hw_dot(offset, l->direction, 3);
        hw_text_add(text, "%s position = [%.6g]", i > 0 ? ";" : "",
                    fabs(x) > 1e-9 * hw_horizon_radius(p->spacetime.dimensions, hole->mu) ? x : 0);
        const double *const vectors[] = {hole->velocity, hole->momentum, hole->angular_momentum};
        static const char *const names[] = {"velocity", "momentum", "angular_momentum"};
        for (int n = 0; n < HW_LENGTH(vectors); n++)
            if (hw_length(vectors[n]) > 0)
                hw_text_add(
                    text, ", %s = [%.6g%s]", names[n],
                    n == 2 && p->spacetime.dimensions > 4 ? 0 : hw_dot(vectors[n], l->direction, 3),
                    n == 2 ? ", 0, 0" : "");
        if (hole->a != 0)
            hw_text_add(text, ", a = 0");
    }
}

hw_alignment hw_alignment_of(const hw_params *p, hw_text *advice) {
    if (p->initial.hole_count == 0 || p->initial.perturbation.amplitude != 0)
        return (hw_alignment){0};
    const hw_data_properties whole = hw_properties_of(&p->initial, p->spacetime.dimensions);
    const line x_axis = {.direction = {1, 0, 0}}, origin = {0}, own = line_of_holes(p, &whole);
    const line own_point = {.point = {own.point[0], own.point[1], own.point[2]}};
    if (p->initial.hole_count == 1 && departure_from(&own_point, p, &whole).size < SLIGHT) {
        hw_text_add(advice, "Put the hole at the origin, without motion or spin");
        return (hw_alignment){1, departure_from(&origin, p, &whole).key};
    }
    const departure from_x = departure_from(&x_axis, p, &whole);
    if (from_x.size >= SLIGHT && departure_from(&own, p, &whole).size >= SLIGHT)
        return (hw_alignment){0};
    hw_text_add(advice, "Put the %s on the x axis, with",
                p->initial.hole_count > 1 ? "holes" : "hole");
    add_turned_holes(advice, from_x.size < SLIGHT ? &x_axis : &own, p);
    return (hw_alignment){2, from_x.key};
}

void hw_advise_on_alignment(const hw_params *p, hw_report *report) {
    const int d = p->spacetime.grid_dimensions;
    if (d == 1 || hw_params_given(p, &p->spacetime.grid_dimensions) ||
        hw_params_given(p, &p->grid.box_count) || hw_params_given(p, &p->spacetime.rotation))
        return;
    hw_text advice = {0};
    const hw_alignment best = hw_alignment_of(p, &advice);
    if (best.key && best.grid_dimensions < d)
        hw_report_warning(report, p, best.key,
                          "this needs a grid of d = %d, where d = %d would cost far less. %s. If "
                          "it is meant, give spacetime.grid_dimensions = %d",
                          d, best.grid_dimensions, advice.bytes, d);
    free(advice.bytes);
}
