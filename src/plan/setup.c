#include "plan/setup.h"

#include "plan/scales.h"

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

static long long steps_to(double time, double dt) {
    return (long long)fmin(ceil(time / dt - SLACK), 1e18);
}

hw_setup hw_setup_from(const hw_params *p) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions;
    hw_setup setup = {.scheme = {.symmetry = p->spacetime,
                                 .gauge = p->gauge,
                                 .order = p->grid.order,
                                 .dissipation = p->grid.dissipation,
                                 .upwinding = p->grid.upwinding,
                                 .viscosity = p->grid.viscosity,
                                 .viscous_W = 0.5 * hw_horizon_W(D),
                                 .flattening = p->grid.flattening}};
    hw_grid *grid = &setup.grid;
    hw_grid_set_scheme(grid, &setup.scheme);
    for (int axis = 0; axis < d; axis++)
        if (p->reflect[hw_axis_in_space(d, axis)] || (axis == d - 1 && d < D - 1))
            grid->lower_face[axis] = HW_MIRROR_FACE;

    for (int level = 0; level < p->grid.box_count; level++) {
        const int depth = p->grid.box_count - 1 - level;
        const double spacing = ldexp(1 / p->grid.resolution, depth);
        hw_grid_add_level(grid, cells_of(grid, &p->grid.boxes[level], spacing), spacing,
                          level > 0 && depth < p->time.subcycled_levels ? 2 : 1);
    }
    setup.dt =
        p->time.courant / p->grid.resolution * (double)hw_grid_steps(grid, grid->level_count - 1);
    setup.steps = steps_to(p->time.end, setup.dt);
    if (p->initial.hole_count > 1 && p->grid.infall_levels > 0) {
        const hw_scales scales = hw_scales_of(p);
        grid->temporary_levels = p->grid.infall_levels;
        setup.meeting_distance = 0.5 * scales.smallest;
        setup.infall_steps = steps_to(scales.meeting, setup.dt);
    }
    return setup;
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
