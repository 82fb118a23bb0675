#include "plan/setup.h"

#include "plan/recipe.h"
#include "plan/steps.h"
#include "plan/string.h"
#include "refine/choose.h"

#include <limits.h>
#include <math.h>

/* A quotient within this of a whole number is taken to be that number. */
static const double SLACK = 1e-6;

/* The shift soon takes a horizon this share of the way from its isotropic radius to its areal one,
 * in the logarithm. Measured: 0.66 in D = 4, and 0.81 in D = 6. */
static const double WIDENING = 0.7;

/* A horizon gets a finer level when it has fewer than the first share of the cells that the
 * smallest hole starts with. It loses one when the level before has the second share of those that
 * that hole settles to. With 0.75 the energy of a collision in D = 5 moved by 0.2%. */
static const double FEWEST = 0.55, ENOUGH = 0.85;

/* Very fast holes and collapsing waves radiate percents of the mass, and not a thousandth. */
static const double STRONG_WAVES = 30;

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

int hw_setup_period_cells(const hw_params *p, double spacing) {
    const double pairs = p->initial.period / spacing / 2;
    return fabs(pairs - round(pairs)) < SLACK && pairs < HW_MAX_CELL_INDEX ? 2 * (int)lround(pairs)
                                                                           : 0;
}

static hw_grid grid_of(const hw_params *p, const hw_scheme *scheme) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions;
    const int count = p->grid.box_count;
    hw_grid grid = {.half_turn = p->half_turn,
                    .period = hw_setup_period_cells(p, ldexp(1 / p->grid.resolution, count - 1))};
    hw_grid_set_scheme(&grid, scheme);
    for (int axis = 0; axis < d; axis++)
        grid.mirror[axis] = p->reflect[hw_axis_in_space(d, axis)] || (axis == d - 1 && d < D - 1);
    for (int level = 0; level < count; level++) {
        const int depth = count - 1 - level;
        const double spacing = ldexp(1 / p->grid.resolution, depth);
        hw_grid_add_level(&grid, cells_of(&grid, &p->grid.boxes[level], spacing), spacing,
                          level > 0 && depth < p->time.subcycled_levels ? 2 : 1);
        if (depth < p->grid.follow && !p->grid.adapt)
            grid.levels[level].reach = p->grid.reaches[p->grid.follow - 1 - depth];
    }
    grid.moving_levels = p->grid.follow;
    if (p->grid.adapt)
        grid.most_levels = p->grid.max_levels;
    else if (p->initial.hole_count > 1)
        grid.temporary_levels = p->grid.infall_levels;
    return grid;
}

hw_balls hw_setup_holes(const hw_setup *setup, const hw_body *holes) {
    hw_balls balls = setup->refinement.holes;
    for (int i = 0; i < balls.count; i++) {
        hw_point_on_grid(setup->grid.axes, holes[i].position, balls.list[i].centre);
        hw_point_on_grid(setup->grid.axes, holes[i].velocity, balls.list[i].velocity);
        balls.list[i].least_radius *= balls.list[i].coming_radius / balls.list[i].greatest_radius;
        balls.list[i].greatest_radius = balls.list[i].coming_radius;
    }
    return balls;
}

hw_balls hw_setup_remnant(const hw_setup *setup, const double position[3]) {
    hw_balls balls = setup->refinement.holes;
    for (int i = 0; i < balls.count; i++) {
        hw_point_on_grid(setup->grid.axes, position, balls.list[i].centre);
        if (balls.count > 1)
            balls.list[i].least_radius = balls.list[i].greatest_radius = setup->scales.size;
    }
    return balls;
}

hw_layout hw_setup_layout(const hw_setup *setup, const hw_balls *balls, bool lasting) {
    const hw_grid *grid = &setup->grid;
    hw_layout all = hw_layout_around(&setup->refinement, grid, balls);
    if (!lasting || grid->temporary_levels == 0)
        return all;
    const hw_layout layout = hw_layout_up_to(&all, grid->level_count - grid->temporary_levels);
    hw_layout_destroy(&all);
    return layout;
}

hw_layout hw_setup_first_layout(const hw_setup *setup) {
    return hw_setup_layout(setup, &setup->refinement.holes, false);
}

int hw_setup_first_levels(const hw_setup *setup) {
    const hw_balls *all = &setup->refinement.holes;
    hw_balls smallest = {1, {all->list[0]}};
    for (int i = 1; i < all->count; i++)
        if (hw_ball_radius(&all->list[i]) < hw_ball_radius(smallest.list))
            smallest.list[0] = all->list[i];
    hw_layout layout = hw_setup_layout(setup, &smallest, false);
    const int levels = layout.level_count;
    hw_layout_destroy(&layout);
    return levels;
}

/* The punctures start at rest, since the shift starts at 0. */
static hw_refinement refinement_of(const hw_params *p, const hw_setup *setup) {
    const hw_data_properties whole = hw_properties_of(&p->initial, p->spacetime.dimensions);
    const int count = p->initial.hole_count;
    hw_refinement r = {
        .adapts = p->grid.adapt,
        .dt = setup->dt,
        .strength = setup->scales.has_pancakes || whole.may_collapse ? STRONG_WAVES : 1,
        .holes.count = count,
        .meeting_distance = count > 1 ? 0.5 * setup->scales.smallest : 0,
        .nominal_cell = p->grid.adapt ? p->grid.resolution / p->grid.nominal_resolution : 1};
    const double widening = pow(hw_isotropic_radius(p->spacetime.dimensions, 1), -WIDENING);
    double smallest = INFINITY, thinnest = INFINITY;
    for (int i = 0; i < count; i++)
        smallest = fmin(smallest, whole.bodies[i].radius);
    for (int i = 0; i < count; i++) {
        const hw_body *body = &whole.bodies[i];
        const double radius = hw_body_throat(body);
        r.hole_levels[i] =
            (int)fmax(setup->grid.level_count - 1 - floor(log2(body->radius / smallest)), 0);
        r.holes.list[i] = (hw_ball){
            .least_radius = radius / (body->contracted ? hw_lorentz_factor(body->velocity) : 1),
            .greatest_radius = radius,
            .coming_radius = widening * radius};
        hw_point_on_grid(setup->grid.axes, body->position, r.holes.list[i].centre);
        thinnest = fmin(thinnest, hw_ball_radius(&r.holes.list[i]));
    }
    r.first_cells = thinnest * setup->scales.resolution;
    double margin = setup->scales.margin_share * setup->scales.finest_margin;
    if (whole.may_collapse) { /* a horizon that forms gets the cells of a hole in a collision */
        smallest = hw_isotropic_radius(p->spacetime.dimensions, 1);
        r.first_cells = smallest * hw_recipe_for(p).resolution;
        margin = hw_recipe_for(p).margin;
    }
    const double settled_cells = widening * r.first_cells;
    r.fewest_cells = FEWEST * r.first_cells;
    /* Pancakes stay sharp inside their remnant, which is far larger. */
    r.enough_cells = (setup->scales.has_pancakes ? 2 : 1) * ENOUGH * settled_cells;
    r.cells_beyond = margin / smallest * r.first_cells - settled_cells;
    /* A pancake leaves short waves on the axis, which in high D grow the faster for being refined.
     */
    r.rough_levels = setup->scales.has_pancakes ? setup->grid.level_count : INT_MAX;
    r.cells_around = setup->scales.cells_around;
    if (whole.tube_radius > 0)
        hw_refine_string(p, &setup->scales, &r);
    return r;
}

hw_setup hw_setup_from(const hw_params *p) {
    const int D = p->spacetime.dimensions;
    hw_setup setup = {
        .scheme = {.symmetry = p->spacetime,
                   .gauge = p->gauge,
                   .formulation = p->evolution.formulation,
                   .z4_damping = p->evolution.damping,
                   .rate_spacing = p->initial.string.radius > 0 ? 1 / p->grid.resolution : 0,
                   .order = p->grid.order,
                   .precision = p->grid.precision,
                   .dissipation = p->grid.dissipation,
                   .upwinding = p->grid.upwinding,
                   .viscosity = p->grid.viscosity,
                   .viscous_W = 0.5 * hw_horizon_W(D),
                   .flattening = p->grid.flattening,
                   .flattening_start = p->grid.flattening_start,
                   .axis_viscosity = p->grid.axis_viscosity}};
    setup.grid = grid_of(p, &setup.scheme);
    setup.fixed = hw_grid_fixed(&setup.grid);
    setup.dt = p->time.courant / p->grid.resolution *
               (double)hw_grid_steps(&setup.grid, setup.grid.level_count - 1);
    setup.steps = hw_setup_steps_to(&setup, p->time.end);
    setup.scales = hw_scales_of(p);
    setup.refinement = refinement_of(p, &setup);
    if (p->initial.hole_count > 1)
        setup.infall_steps = hw_setup_steps_to(&setup, setup.scales.meeting);
    return setup;
}

double hw_setup_echo_time(const hw_params *p, const hw_setup *setup) {
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    const double path = 2 * hw_grid_distance_to_outer_face(&setup->grid, centre);
    const int radii = p->extraction.radius_count;
    return (p->initial.period > 0 ? fmin(path, p->initial.period) : path) -
           (radii > 0 ? p->extraction.radii[radii - 1] : 0);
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
