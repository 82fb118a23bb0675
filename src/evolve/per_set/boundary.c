#include "evolve/boundary.h"

#include "evolve/runge_kutta.h"

#include <tgmath.h>

/* What the variables share at a vector of cells. d_r is taken from u and the next two cells inwards
 * along each axis. Along axis 0, which way that is can differ between the lanes. */
typedef struct {
    hw_vector weight[3], per_wave, per_static;
    ptrdiff_t inwards[3];
    hw_mask beyond_centre;
} radial_stencil;

static radial_stencil radial_stencil_at(const hw_boundary *b, const hw_grid *grid,
                                        const hw_view *view, const int cell[3]) {
    const hw_number spacing = (hw_number)grid->levels[0].spacing;
    const hw_number D = (hw_number)b->dimensions, wave_falloff = (D - 2) / 2,
                    static_falloff = D - 3;
    radial_stencil s = {0};
    hw_vector x[3] = {(hw_lane_numbers() + (hw_number)(cell[0] + 0.5)) * spacing -
                      (hw_number)b->centre[0]};
    if (grid->period > 0)
        x[0] = hw_splat(0);
    s.beyond_centre = (hw_mask)(x[0] > 0);
    for (int axis = 1; axis < 3 && axis < grid->axes; axis++) {
        x[axis] = hw_splat((hw_number)(hw_cell_centre(grid, 0, cell[axis]) - b->centre[axis]));
        s.inwards[axis] = x[axis][0] > 0 ? -view->stride[axis] : view->stride[axis];
    }
    hw_vector r = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
    HW_FOR_LANES(lane)
        r[lane] = sqrt(r[lane]);

    const hw_vector inverse_r = 1 / r;
    HW_FOR_AXES(axis)
        s.weight[axis] = hw_abs(x[axis]) * inverse_r / spacing;
    s.per_wave = wave_falloff * inverse_r;
    s.per_static = (static_falloff - wave_falloff) * inverse_r;
    for (int power = 0; power < b->dimensions - 3; power++)
        s.per_static *= (hw_number)b->unit * inverse_r;
    return s;
}

static inline hw_vector one_sided(hw_vector here, hw_vector next, hw_vector after_next) {
    return 1.5 * here - 2 * next + 0.5 * after_next;
}

static inline hw_vector radial_derivative(const radial_stencil *s, int axes, const hw_number *u) {
    const hw_vector here = hw_load(u);
    const hw_mask down = s->beyond_centre;
    hw_vector dr = s->weight[0] *
                   one_sided(here, hw_select(down, hw_load_shifted(u, -1), hw_load_shifted(u, 1)),
                             hw_select(down, hw_load_shifted(u, -2), hw_load_shifted(u, 2)));
    for (int a = 1; a < axes; a++)
        dr += s->weight[a] *
              one_sided(here, hw_load(u + s->inwards[a]), hw_load(u + 2 * s->inwards[a]));
    return dr;
}

/* Updates the lanes first <= lane < end of the vector at `cell`. */
static void update_vector(const hw_boundary *b, const hw_grid *grid, const hw_view *state,
                          const int cell[3], int first, int end, int stage, double dt) {
    const radial_stencil s = radial_stencil_at(b, grid, state, cell);
    const ptrdiff_t stride = state->variable_stride, next_row = state->stride[1];
    const hw_number *Y[HW_STAGES];
    for (int i = 0; i < HW_STAGES; i++)
        Y[i] = hw_view_at(&state[i], cell);
    hw_number *result = hw_view_at(&state[(stage + 1) % HW_STAGES], cell);
    for (int v = 0; v < grid->variables; v++) {
        const ptrdiff_t at = v * stride;
        const hw_number *u = Y[stage] + at;
        const hw_vector rate =
            -(hw_number)b->speed[v] * (radial_derivative(&s, grid->axes, u) +
                                       s.per_wave * (hw_load(u) - (hw_number)b->at_infinity[v]) +
                                       s.per_static * (hw_number)b->static_field[v]);
        hw_vector start = hw_load(Y[0] + at);
        if (stage == HW_STAGES - 1)
            start = HW_STEP_SO_FAR(start, hw_load(Y[1] + at), hw_load(Y[2] + at), hw_load(u));
        hw_store_lanes(result + at, start + (hw_number)(HW_STAGE_WEIGHT[stage] * dt) * rate, first,
                       end);
        hw_prefetch(result + at, next_row);
    }
}

void hw_boundary_stage(const hw_grid *grid, const hw_boundary *b, const hw_task *task, int stage,
                       double dt) {
    const hw_box region = task->region;
    HW_FOR_ROWS(start, region) {
        int first = hw_lane_of(hw_view_at(task->state, start));
        for (int cell[3] = {start[0] - first, start[1], start[2]}; cell[0] < region.hi[0];
             cell[0] += HW_LANES, first = 0) {
            const int left = region.hi[0] - cell[0];
            update_vector(b, grid, task->state, cell, first, left < HW_LANES ? left : HW_LANES,
                          stage, dt);
        }
    }
    hw_view_reflect(&task->state[(stage + 1) % HW_STAGES], grid, region);
}
