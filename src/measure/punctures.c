#include "measure/punctures.h"

#include "base/memory.h"
#include "mesh/comm.h"
#include "mesh/probe.h"

#include <math.h>
#include <string.h>

/* Each hole has a position and then a velocity, in x, y and z. */
enum { PER_HOLE = 6, VELOCITY = 3 };

hw_table hw_punctures_table(const hw_initial_data *data) {
    char *header =
        hw_format("The coordinate position and velocity of the %d punctures, in the order of "
                  "black_holes.\ntime, then for each: x y z vx vy vz",
                  data->hole_count);
    return (hw_table){"punctures", header, {.columns = 1 + PER_HOLE * data->hole_count}};
}

double hw_punctures_spread(const hw_series *table) {
    const double *row = hw_series_row(table, table->rows - 1);
    double spread = 0;
    for (int a = 1; a < table->columns; a += PER_HOLE)
        for (int b = 1; b < a; b += PER_HOLE)
            spread = fmax(spread, hw_distance(row + a, row + b));
    return spread;
}

void hw_puncture_position(const hw_series *table, int grid_dimensions, int hole, double x[3]) {
    hw_point_on_grid(grid_dimensions, hw_series_row(table, table->rows - 1) + 1 + PER_HOLE * hole,
                     x);
}

void hw_puncture_motion(const hw_series *table, int row, int hole, double x[3], double v[3]) {
    const double *columns = hw_series_row(table, row) + 1 + PER_HOLE * hole;
    HW_FOR_AXES(axis) {
        x[axis] = columns[axis];
        v[axis] = columns[VELOCITY + axis];
    }
}

typedef struct {
    double beta[3], slope[3]; /* beta^i, and d_i beta^i without a sum */
} shift_sample;

static void sample_shifts(const hw_evolution *e, const hw_series *table, int holes,
                          shift_sample *shifts) {
    const hw_grid *grid = &e->mesh->grid;
    const int d = grid->axes, beta = e->variables.beta;
    for (int hole = 0; hole < holes; hole++) {
        double x[3];
        hw_sample u[HW_MAX_VARIABLES];
        hw_puncture_position(table, d, hole, x);
        const int level = hw_layout_level_around(&e->mesh->layout, x, 0);
        shifts[hole] = (shift_sample){0};
        if (level >= 0 && hw_mesh_probe(e->mesh, level, x, beta, d, u))
            HW_FOR_AXES(axis)
                if (axis < d && !hw_grid_pins(grid, x, axis)) {
                    shifts[hole].beta[hw_axis_in_space(d, axis)] = u[beta + axis].value;
                    shifts[hole].slope[hw_axis_in_space(d, axis)] = u[beta + axis].d[axis];
                }
    }
    hw_merge((double *)shifts, (size_t)holes * sizeof *shifts / sizeof(double));
}

void hw_punctures_measure(const hw_evolution *e, const hw_initial_data *data, hw_series *table) {
    double *now = hw_series_append(table, hw_evolution_time(e));
    if (table->rows == 1) {
        for (int hole = 0; hole < data->hole_count; hole++)
            HW_FOR_AXES(axis)
                now[1 + PER_HOLE * hole + axis] = data->holes[hole].position[axis];
        return;
    }

    /* The trapezoidal rule, solved by Newton's method from Euler's guess. It is implicit because
     * the shift converges steeply on a small hole. */
    const double *before = hw_series_row(table, table->rows - 2), dt = now[0] - before[0];
    shift_sample shifts[HW_MAX_HOLES];
    for (int iteration = 0; iteration < 4; iteration++) {
        if (iteration > 0)
            sample_shifts(e, table, data->hole_count, shifts);
        for (int hole = 0; hole < data->hole_count; hole++)
            HW_FOR_AXES(axis) {
                const int x = 1 + PER_HOLE * hole + axis, v = x + VELOCITY;
                if (iteration == 0) {
                    now[x] = before[x] + dt * before[v];
                    continue;
                }
                const double beta = shifts[hole].beta[axis];
                const double slope = fmax(shifts[hole].slope[axis], 0);
                const double miss = before[x] - now[x] + dt / 2 * (before[v] - beta);
                const double step = miss / (1 + dt / 2 * slope);
                now[x] += step;
                now[v] = 0 - beta - slope * step;
            }
    }
}

/* `best` is minus a lapse, and its place. Of equal ones the furthest along the axes counts, so that
 * the ranks do not matter. */
static void seek_lowest(const hw_evolution *e, const hw_patch *patch, hw_box cells,
                        double best[4]) {
    const hw_grid *grid = &e->mesh->grid;
    HW_FOR_CELLS(cell, cells) {
        double here[4] = {-hw_view_value(patch->state, grid, cell, e->variables.alpha)};
        if (here[0] < best[0])
            continue;
        for (int axis = 0; axis < grid->axes; axis++)
            if (cell[axis] > 0 || !hw_grid_has_mirror(grid, axis))
                here[1 + axis] = hw_cell_centre(grid, patch->level, cell[axis]);
        int k = 0;
        while (k < 3 && here[k] == best[k])
            k++;
        if (here[k] > best[k])
            memcpy(best, here, sizeof here);
    }
}

double hw_lowest_lapse(const hw_evolution *e, double x[3]) {
    const hw_grid *grid = &e->mesh->grid;
    double best[4] = {-INFINITY};
    HW_FOR_ALL_PATCHES(patch, e->mesh) {
        hw_box_list finest = hw_layout_uncovered(&e->mesh->layout, patch->level, patch->box, 0);
        HW_FOR_BOXES(cells, finest)
            seek_lowest(e, patch, *cells, best);
        hw_box_list_destroy(&finest);
    }
    for (int k = 0, leads = true; k < 4; k++) {
        const double own = best[k];
        best[k] = leads ? own : -INFINITY;
        hw_maximum(&best[k], 1);
        leads = leads && own == best[k];
    }
    HW_FOR_AXES(axis)
        x[axis] = grid->axes < e->scheme.symmetry.dimensions - 1 && axis == grid->axes - 1
                      ? 0
                      : best[1 + axis];
    return -best[0];
}
