#include "plan/setup.h"

#include "mesh/follow.h"

#include <math.h>

/* A quotient within this of a whole number is taken to be that number. */
static const double SLACK = 1e-6;

static int cell_index(double rounded) {
    return (int)fmax(-HW_MAX_CELL_INDEX, fmin(rounded, HW_MAX_CELL_INDEX));
}

static hw_box cells_of(const hw_grid *grid, const hw_extent *extent, double spacing) {
    hw_box box = {.hi = {1, 1, 1}};
    for (int axis = 0; axis < grid->axes; axis++) {
        const double lower = extent->lower_count ? extent->lower[axis] : -extent->upper[axis];
        box.lo[axis] = cell_index(floor(lower / spacing + SLACK));
        box.hi[axis] = cell_index(ceil(extent->upper[axis] / spacing - SLACK));
    }
    return box;
}

long long hw_setup_steps_to(const hw_setup *setup, double time) {
    return (long long)fmin(ceil(time / setup->dt - SLACK), 1e18);
}

static hw_grid ranges_of(const hw_params *p, const hw_scheme *scheme) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions;
    hw_grid grid = {.half_turn = p->half_turn};
    hw_grid_set_scheme(&grid, scheme);
    for (int axis = 0; axis < d; axis++)
        if (p->reflect[hw_axis_in_space(d, axis)] || (axis == d - 1 && d < D - 1))
            grid.lower_face[axis] = HW_MIRROR_FACE;
    for (int level = 0; level < p->grid.box_count; level++) {
        const int depth = p->grid.box_count - 1 - level;
        const double spacing = ldexp(1 / p->grid.resolution, depth);
        hw_grid_add_level(&grid, cells_of(&grid, &p->grid.boxes[level], spacing), spacing,
                          level > 0 && depth < p->time.subcycled_levels ? 2 : 1);
        if (depth < p->grid.follow)
            grid.levels[level].reach = p->grid.reaches[p->grid.follow - 1 - depth];
    }
    if (p->initial.hole_count > 1)
        grid.temporary_levels = p->grid.infall_levels;
    return grid;
}

hw_grid hw_setup_grid_around(const hw_setup *setup, const hw_body *holes) {
    hw_follower points[HW_MAX_HOLES];
    for (int i = 0; i < setup->hole_count; i++) {
        hw_point_on_grid(setup->ranges.axes, holes[i].position, points[i].position);
        hw_point_on_grid(setup->ranges.axes, holes[i].velocity, points[i].displacement);
        HW_FOR_AXES(axis)
            points[i].displacement[axis] *= setup->dt;
        points[i].level = setup->hole_levels[i];
    }
    return hw_grid_following(&setup->ranges, points, setup->hole_count);
}

hw_grid hw_setup_grid_of_remnant(const hw_setup *setup, const double position[3]) {
    hw_body holes[HW_MAX_HOLES];
    for (int i = 0; i < setup->hole_count; i++)
        holes[i] = (hw_body){.position = {position[0], position[1], position[2]}};
    const hw_grid grid = hw_setup_grid_around(setup, holes);
    return hw_grid_lasting(&grid);
}

/* The punctures start at rest, since the shift starts at 0. */
static void place_holes(const hw_params *p, hw_setup *setup) {
    const int D = p->spacetime.dimensions;
    hw_data_properties whole = hw_properties_of(&p->initial, D);
    setup->hole_count = p->initial.hole_count;
    double smallest = INFINITY;
    for (int i = 0; i < setup->hole_count; i++)
        smallest = fmin(smallest, whole.bodies[i].radius);
    for (int i = 0; i < setup->hole_count; i++) {
        const double ratio = whole.bodies[i].radius / smallest;
        setup->hole_levels[i] = (int)fmax(setup->ranges.level_count - 1 - floor(log2(ratio)), 0);
        HW_FOR_AXES(axis)
            whole.bodies[i].velocity[axis] = 0;
    }
    setup->grid = hw_setup_grid_around(setup, whole.bodies);
}

hw_setup hw_setup_from(const hw_params *p) {
    const int D = p->spacetime.dimensions;
    hw_setup setup = {.scheme = {.symmetry = p->spacetime,
                                 .gauge = p->gauge,
                                 .formulation = p->evolution.formulation,
                                 .z4_damping = p->evolution.damping,
                                 .order = p->grid.order,
                                 .dissipation = p->grid.dissipation,
                                 .upwinding = p->grid.upwinding,
                                 .viscosity = p->grid.viscosity,
                                 .viscous_W = 0.5 * hw_horizon_W(D),
                                 .flattening = p->grid.flattening,
                                 .axis_viscosity = p->grid.axis_viscosity}};
    setup.ranges = ranges_of(p, &setup.scheme);
    setup.fixed = hw_grid_fixed(&setup.ranges);
    setup.dt = p->time.courant / p->grid.resolution *
               (double)hw_grid_steps(&setup.ranges, setup.ranges.level_count - 1);
    setup.steps = hw_setup_steps_to(&setup, p->time.end);
    place_holes(p, &setup);
    setup.scales = hw_scales_of(p);
    if (setup.hole_count > 1) {
        setup.meeting_distance = 0.5 * setup.scales.smallest;
        setup.infall_steps = hw_setup_steps_to(&setup, setup.scales.meeting);
    }
    return setup;
}

double hw_setup_echo_time(const hw_params *p, const hw_setup *setup) {
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    return 2 * hw_grid_distance_to_outer_face(&setup->grid, centre) -
           p->extraction.radii[p->extraction.radius_count - 1];
}

void hw_setup_position(const hw_params *params, const double in_space[3], double x[3]) {
    hw_point_on_grid(params->spacetime.grid_dimensions, in_space, x);
}

bool hw_setup_is_due(const hw_setup *setup, long long step, double every) {
    if (every == 0)
        return false;
    const double per_step = fmin(setup->dt / every, 1);
    return floor((double)step * per_step + SLACK) > floor((double)(step - 1) * per_step + SLACK);
}
