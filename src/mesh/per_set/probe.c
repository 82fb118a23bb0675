#include "mesh/probe.h"

#include "base/lagrange.h"

#include <math.h>

typedef struct {
    int axes;
    int first[3];
    hw_axis_set reversed;
    double weight[3][3][HW_MAX_NODES]; /* [axis][order of the derivative][node] */
} stencil;

/* Sums up the stencil's rows, then along the row. sums[i][j][k] is the derivative of order i, j
 * and k along the three axes. Inlined for each width, so that the rows are vectorised. */
static inline __attribute__((always_inline)) void differentiate(const stencil *s,
                                                                const hw_view *view,
                                                                const hw_number *u,
                                                                double sums[3][3][3], int points) {
    const int rows = s->axes > 1 ? points : 1, planes = s->axes > 2 ? points : 1;
    const int most_k = s->axes > 2 ? 2 : 0;
    double lines[3][3][HW_MAX_NODES] = {0};
    for (int plane = 0; plane < planes; plane++) {
        double line[3][HW_MAX_NODES] = {0};
        for (int row = 0; row < rows; row++) {
            const hw_number *values = u + plane * view->stride[2] + row * view->stride[1];
            for (int j = 0; j < 3; j++)
                for (int node = 0; node < points; node++)
                    line[j][node] += s->weight[1][j][row] * values[node];
        }
        for (int k = 0; k <= most_k; k++)
            for (int j = 0; j + k < 3; j++)
                for (int node = 0; node < points; node++)
                    lines[j][k][node] += s->weight[2][k][plane] * line[j][node];
    }
    for (int k = 0; k <= most_k; k++)
        for (int j = 0; j + k < 3; j++)
            for (int i = 0; i + j + k < 3; i++) {
                double sum = 0;
                for (int node = 0; node < points; node++)
                    sum += s->weight[0][i][node] * lines[j][k][node];
                sums[i][j][k] = sum;
            }
}

static hw_sample sample_variable(const stencil *s, const hw_grid *grid, const hw_view *view,
                                 int v) {
    const hw_number *u = hw_view_at(view, s->first) + v * view->variable_stride;
    double sums[3][3][3];
    HW_WITH_NODES(2 * grid->ghosts, differentiate, s, view, u, sums);

    const double sign = hw_grid_sign(grid, v, s->reversed);
    hw_sample sample = {.value = sign * sums[0][0][0]};
    if (HW_FLOATS)
        sample.value += grid->background[v];
    for (int a = 0; a < s->axes; a++) {
        sample.d[a] = sign * sums[a == 0][a == 1][a == 2];
        for (int b = 0; b < s->axes; b++)
            sample.dd[a][b] =
                sign * sums[(a == 0) + (b == 0)][(a == 1) + (b == 1)][(a == 2) + (b == 2)];
    }
    return sample;
}

/* This rank's patch that holds a folded point or an image of it, or NULL. That image then takes the
 * point's place. */
static const hw_patch *patch_at(const hw_mesh *mesh, int level, double in_cells[3],
                                hw_axis_set *reversed) {
    const hw_mesh_level *l = &mesh->levels[level];
    hw_box cell = {.hi = {1, 1, 1}};
    for (int axis = 0; axis < mesh->grid.axes; axis++) {
        if (!(fabs(in_cells[axis]) < HW_FURTHEST_CELL))
            return NULL;
        cell.lo[axis] = (int)floor(in_cells[axis]);
        cell.hi[axis] = cell.lo[axis] + 1;
    }
    HW_SEARCH(found, &l->partition.cover.tree, cell) {
        const hw_origin origin = l->partition.cover.origins[found.number];
        const hw_share *share = &l->partition.shares[origin.box];
        const hw_patch *patch = hw_mesh_patch(mesh, level, share->box);
        if (!hw_boxes_meet(patch->box, share->cells))
            return NULL;
        in_cells[0] -= origin.image.shift;
        HW_FOR_AXES(axis)
            in_cells[axis] *= hw_has_axis(origin.image.reversed, axis) ? -1 : 1;
        *reversed ^= origin.image.reversed;
        return patch;
    }
    return NULL;
}

bool hw_mesh_probe(const hw_mesh *mesh, int level, const double x[3], int first, int count,
                   hw_sample *samples) {
    const hw_grid *grid = &mesh->grid;
    const double h = grid->levels[level].spacing;
    double in_cells[3] = {x[0], x[1], x[2]};
    hw_grid_wrap(grid, in_cells);
    hw_axis_set reversed = hw_grid_fold(grid, in_cells, in_cells);
    HW_FOR_AXES(axis)
        in_cells[axis] /= h;
    const hw_patch *patch = patch_at(mesh, level, in_cells, &reversed);
    if (!patch)
        return false;

    stencil s = {.axes = grid->axes, .reversed = reversed};

    HW_FOR_AXES(axis) {
        s.weight[axis][0][0] = 1;
        if (axis >= grid->axes)
            continue;
        s.first[axis] = (int)floor(in_cells[axis] + 0.5) - grid->ghosts;
        hw_lagrange_weights(2 * grid->ghosts, in_cells[axis] - 0.5 - s.first[axis], s.weight[axis]);
        for (int node = 0; node < 2 * grid->ghosts; node++) {
            s.weight[axis][1][node] /= hw_has_axis(reversed, axis) ? -h : h;
            s.weight[axis][2][node] /= h * h;
        }
    }
    for (int v = first; v < first + count; v++)
        samples[v] = sample_variable(&s, grid, &patch->state[0], v);
    return true;
}
