#include "evolve/boundary.h"

#include "evolve/runge_kutta.h"

#include <math.h>

hw_boundary hw_boundary_for(const hw_scheme *scheme, const hw_variables *variables,
                            const hw_initial_data *data) {
    hw_boundary b = {.dimensions = scheme->symmetry.dimensions};
    const hw_data_properties whole = hw_properties_of(data, b.dimensions);
    hw_point_on_grid(scheme->symmetry.grid_dimensions, whole.centre, b.centre);
    for (int v = 0; v < variables->count; v++) {
        b.at_infinity[v] = variables->table[v].at_infinity;
        b.speed[v] = 1;
    }
    b.speed[variables->alpha] = b.speed[variables->K] = sqrt(scheme->gauge.slicing);
    b.static_field[variables->W] = -whole.adm_mu / (2 * (b.dimensions - 3));
    if (scheme->gauge.initial_lapse == HW_LAPSE_COLLAPSED)
        b.static_field[variables->alpha] = -whole.adm_mu / 2;
    return b;
}

/* d_r as weights of u and of the next two cells inwards along each axis. */
typedef struct {
    double r;
    ptrdiff_t inwards[3];
    double weight[3];
} radial_stencil;

static radial_stencil radial_stencil_at(const hw_boundary *b, const hw_grid *grid,
                                        const hw_view *view, const int cell[3]) {
    double x[3];
    hw_cell_position(grid, 0, cell, x);
    HW_FOR_AXES(axis)
        x[axis] -= b->centre[axis];
    radial_stencil s = {.r = sqrt(x[0] * x[0] + x[1] * x[1] + x[2] * x[2])};
    for (int axis = 0; axis < grid->axes; axis++) {
        s.inwards[axis] = x[axis] > 0 ? -view->stride[axis] : view->stride[axis];
        s.weight[axis] = fabs(x[axis]) / (s.r * grid->levels[0].spacing);
    }
    return s;
}

void hw_boundary_stage(const hw_boundary *b, const hw_grid *grid, const hw_task *task, int stage,
                       double dt) {
    const hw_view *state = task->state;
    const double wave_falloff = 0.5 * (b->dimensions - 2), static_falloff = b->dimensions - 3;
    HW_FOR_CELLS(cell, task->region) {
        const radial_stencil s = radial_stencil_at(b, grid, state, cell);
        const double per_static = (static_falloff - wave_falloff) / pow(s.r, static_falloff + 1);
        const double per_wave = wave_falloff / s.r;
        ptrdiff_t at = hw_view_at(state, cell) - state->data;
        for (int v = 0; v < grid->variables; v++, at += state->variable_stride) {
            const double *u = state[stage].data + at;
            double dr = 0;
            for (int a = 0; a < grid->axes; a++)
                dr += s.weight[a] * (1.5 * u[0] - 2 * u[s.inwards[a]] + 0.5 * u[2 * s.inwards[a]]);
            const double rate = -b->speed[v] * (dr + per_wave * (u[0] - b->at_infinity[v]) +
                                                per_static * b->static_field[v]);

            double start = state[0].data[at];
            if (stage == HW_STAGES - 1)
                start = HW_STEP_SO_FAR(start, state[1].data[at], state[2].data[at], *u);
            state[(stage + 1) % HW_STAGES].data[at] = start + HW_STAGE_WEIGHT[stage] * dt * rate;
        }
    }
}
