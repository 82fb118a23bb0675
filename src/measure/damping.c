#include "measure/damping.h"

#include "base/memory.h"
#include "measure/horizons.h"
#include "measure/string.h"
#include "mesh/comm.h"

#include <math.h>

hw_table hw_damping_table(const hw_scheme *scheme) {
    char *header = hw_format("The strongest interior damping outside every apparent horizon, as a "
                             "share of that at a puncture.\ntime strength");
    const bool damps = scheme->viscosity > 0 || scheme->flattening > 0;
    return (hw_table){"damping", header, {.columns = damps ? 2 : 0}};
}

static double depth_below(double value, double edge) {
    return value < edge ? pow(1 - fmax(value, 0) / edge, 2) : 0;
}

/* The larger of the profiles that evolve/damping.h gives the two terms. */
static double strength_at(const hw_evolution *e, const hw_view *state, const int cell[3]) {
    const double W = hw_view_value(state, &e->mesh->grid, cell, e->variables.W);
    const double alpha = hw_view_value(state, &e->mesh->grid, cell, e->variables.alpha);
    const double share = hw_evolution_time(e) < e->scheme.flattening_start ? 0
                         : e->scheme.flattening > 0                        ? 1
                                                                           : HW_NECK_VISCOSITY;
    return fmax(share * depth_below(alpha, HW_COLLAPSED_LAPSE),
                e->scheme.viscosity > 0 ? depth_below(W, e->scheme.viscous_W) : 0);
}

typedef struct {
    int count;
    hw_shape *shapes;
    double *cores; /* each holds the ball of this radius */
    const hw_tube *tube;
} horizons;

static double core_of(const hw_shape *shape) {
    double ln_r = shape->a[0];
    for (int k = 1; k < hw_mode_count(shape->axes, shape->degree); k++)
        ln_r -= fabs(shape->a[k]);
    return exp(ln_r);
}

/* With a period, each horizon is asked about the nearest image of the point. */
static bool is_hidden(const horizons *h, const hw_grid *grid, const double point[3]) {
    for (int exactly = 0; exactly < 2; exactly++)
        for (int i = 0; i < h->count; i++) {
            double x[3] = {point[0], point[1], point[2]};
            hw_grid_move_near(grid, h->shapes[i].centre, x);
            if (exactly ? hw_shape_encloses(&h->shapes[i], x)
                        : hw_distance(x, h->shapes[i].centre) < h->cores[i])
                return true;
        }
    return h->tube && hw_tube_encloses(h->tube, grid, point);
}

static double strongest_in(const hw_evolution *e, const hw_patch *patch, const horizons *h) {
    const hw_grid *grid = &e->mesh->grid;
    hw_box_list finest = hw_layout_uncovered(&e->mesh->layout, patch->level, patch->box, 0);
    double most = 0;
    for (int i = 0; i < finest.count; i++)
        HW_FOR_CELLS(cell, finest.box[i]) {
            const double strength = strength_at(e, patch->state, cell);
            if (strength <= most)
                continue;
            double x[3];
            hw_cell_position(grid, patch->level, cell, x);
            most = is_hidden(h, grid, x) ? most : strength;
        }
    hw_box_list_destroy(&finest);
    return most;
}

static void add_row(const hw_evolution *e, const horizons *h, hw_series *table) {
    if (table->columns == 0)
        return;
    double most = 0;
    HW_FOR_ALL_PATCHES(patch, e->mesh)
        most = fmax(most, strongest_in(e, patch, h));
    hw_maximum(&most, 1);
    hw_series_append(table, hw_evolution_time(e))[1] = most;
}

void hw_damping_measure(const hw_evolution *e, int hole_count, const hw_series *shapes,
                        hw_series *table) {
    horizons h = {0, HW_NEW(hw_shape, 1 + hole_count), HW_NEW(double, 1 + hole_count), NULL};
    h.count = hw_horizons_outermost(shapes, e->mesh->grid.axes, hole_count, hw_evolution_time(e),
                                    h.shapes);
    for (int i = 0; i < h.count; i++)
        h.cores[i] = core_of(&h.shapes[i]);
    if (h.count > 0)
        add_row(e, &h, table);
    free(h.shapes);
    free(h.cores);
}

void hw_damping_measure_tube(const hw_evolution *e, const hw_series *shapes, hw_series *table) {
    double time;
    const hw_tube tube = hw_string_last(shapes, &time);
    if (time == hw_evolution_time(e))
        add_row(e, &(horizons){.tube = &tube}, table);
    free(tube.nodes);
}

double hw_damping_first_exposed(const hw_series *table) {
    for (int row = 0; row < table->rows; row++)
        if (hw_series_row(table, row)[1] > 0)
            return hw_series_row(table, row)[0];
    return NAN;
}
