#include "refine/roughness.h"

#include "base/lagrange.h"
#include "base/memory.h"
#include "mesh/comm.h"

#include <float.h>
#include <math.h>

/* At the nominal resolution. With 1e-4, remnants that had lost a level missed their masses by up to
 * the energy that was radiated. */
static const double TOLERANCE = 1e-5;

/* Cells that are refined already stay so down to this share of the tolerance. */
static const double LINGERING = 0.25;

typedef struct {
    const hw_evolution *evolution;
    const hw_balls *horizons;
    int level;
    double tolerance;
    double weights[HW_MAX_NODES];
} test;

/* The binomial coefficients of the difference of order 2 * ghosts, from its centre outwards, over
 * their sum. */
static void set_weights(int ghosts, double *weights) {
    weights[ghosts] = ldexp(1, -2 * ghosts);
    for (int k = ghosts; k > 0; k--)
        weights[k - 1] = -weights[k] * (ghosts + k) / (ghosts - k + 1);
}

/* Raises each largest[i] to the size of one variable's difference at the index at + i. */
static void raise_to_difference(const test *t, hw_view u, ptrdiff_t at, ptrdiff_t stride,
                                int length, double *restrict sums, double *restrict largest) {
    for (int i = 0; i < length; i++)
        sums[i] = t->weights[0] * hw_view_number(&u, at + i);
    for (int k = 1; k <= t->evolution->mesh->grid.ghosts; k++)
        for (int i = 0; i < length; i++)
            sums[i] += t->weights[k] * (hw_view_number(&u, at + i + k * stride) +
                                        hw_view_number(&u, at + i - k * stride));
    for (int i = 0; i < length; i++)
        largest[i] = fabs(sums[i]) > largest[i] ? fabs(sums[i]) : largest[i];
}

/* Also where the stencil would reach a puncture, whose roughness no refinement removes. */
static bool is_hidden(const test *t, const int cell[3]) {
    const hw_grid *grid = &t->evolution->mesh->grid;
    const double stencil = (grid->ghosts + 2) * grid->levels[t->level].spacing;
    const hw_images images = hw_grid_images(grid, t->level);
    for (int i = 0; i < images.count; i++) {
        const hw_box image = hw_box_image(hw_box_of_cell(cell), images.list[i]);
        double x[3];
        hw_cell_position(grid, t->level, image.lo, x);
        for (int b = 0; b < t->horizons->count; b++) {
            hw_ball ball = t->horizons->list[b];
            hw_grid_wrap(grid, ball.centre);
            if (hw_distance(x, ball.centre) < fmax(ball.greatest_radius, stencil))
                return true;
        }
    }
    return false;
}

static bool is_rough(const test *t, const int cell[3], double difference) {
    const hw_layout *layout = &t->evolution->mesh->layout;
    if (difference <= LINGERING * t->tolerance)
        return false;
    return (difference > t->tolerance ||
            (t->level + 1 < layout->level_count &&
             hw_cover_holds(&layout->covers[t->level + 1],
                            hw_grid_over(&layout->grid, hw_box_of_cell(cell))))) &&
           !is_hidden(t, cell);
}

/* Adds the rough cells of every other row, which is finer than the blocks are. */
static void add_rough_cells(const test *t, const hw_view *view, hw_box cells, hw_box_list *rough) {
    const hw_variables *variables = &t->evolution->variables;
    const int length = hw_box_size(cells, 0), axes = t->evolution->mesh->grid.axes;
    double *sums = HW_NEW(double, 2 * length), *largest = sums + length;
    HW_FOR_ROWS(row, cells) {
        if ((row[1] | row[2]) & 1)
            continue;
        for (int i = 0; i < length; i++)
            largest[i] = 0;
        const int metric_end = variables->g + variables->range * (variables->range + 1) / 2;
        for (int v = variables->W; v < metric_end; v = v == variables->W ? variables->g : v + 1)
            for (int axis = 0; axis < axes; axis++)
                raise_to_difference(t, *view, hw_view_index(view, row) + v * view->variable_stride,
                                    view->stride[axis], length, sums, largest);
        hw_box run = {0};
        for (int cell[3] = {row[0], row[1], row[2]}; cell[0] < cells.hi[0]; cell[0]++) {
            if (!is_rough(t, cell, largest[cell[0] - row[0]]))
                continue;
            if (run.hi[0] != cell[0]) {
                hw_box_list_add(rough, run);
                run = (hw_box){0};
            }
            run = hw_box_around(run, hw_box_of_cell(cell));
        }
        hw_box_list_add(rough, run);
    }
    free(sums);
}

/* The ghost cells at a level's edges are left out, since a restart does not restore them. So are
 * those of the outer boundary. Collective. */
static hw_box_list rough_cells(const test *t) {
    const hw_mesh *mesh = t->evolution->mesh;
    hw_box_list mine = {0};
    HW_FOR_PATCHES(patch, mesh, t->level) {
        hw_box_list inside = hw_cover_inside(&mesh->layout.covers[t->level], &mesh->grid,
                                             patch->box, mesh->grid.ghosts);
        HW_FOR_BOXES(cells, inside)
            add_rough_cells(t, patch->state, *cells, &mine);
        hw_box_list_destroy(&inside);
    }
    hw_box_list all = {.count = mine.count};
    all.box = hw_gather(mine.box, sizeof *mine.box, &all.count);
    hw_box_list_destroy(&mine);
    return all;
}

bool hw_mark_roughness(const hw_refinement *r, const hw_balls *horizons, const hw_evolution *e,
                       int first, hw_marks *marks) {
    const hw_grid *grid = &e->mesh->grid;
    /* What the levels leave unresolved then falls as fast as the error of the time steps. On a
     * grid that is coarser than the nominal one, the tolerance grows as fast as the difference, or
     * a run that was meant to be cheap would refine most. */
    const int order = r->nominal_cell < 1 ? 2 * grid->ghosts : 4;
    test t = {.evolution = e,
              .horizons = horizons,
              .tolerance = fmax(r->strength, 1) * TOLERANCE / pow(r->nominal_cell, order)};
    if (grid->precision == HW_FLOAT) /* No refinement removes the floats' rounding. */
        t.tolerance = fmax(t.tolerance, FLT_EPSILON / LINGERING);
    set_weights(grid->ghosts, t.weights);
    bool allowed = true;
    for (t.level = first - 1;
         t.level < e->mesh->layout.level_count && t.level + 1 < r->rough_levels; t.level++) {
        const int child = t.level + 1;
        hw_box_list rough = rough_cells(&t);
        if (child >= grid->most_levels)
            allowed = rough.count == 0;
        else {
            /* Until the child is next placed, a wave moves on at the speed of light. */
            const int ahead =
                (int)ceil(hw_time_between_regrids(r, grid, child) / grid->levels[child].spacing);
            HW_FOR_BOXES(cells, rough)
                hw_box_list_add(
                    &marks->cells[child],
                    hw_box_grow(hw_grid_over(grid, *cells), grid->axes, grid->ghosts + ahead));
        }
        hw_box_list_destroy(&rough);
    }
    return allowed;
}
