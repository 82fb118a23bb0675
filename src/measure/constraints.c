/* Norms of the constraints, over the cells that are the finest at their place and lie outside the
 * horizons. The volume is that of the grid's own d dimensions. */
#include "base/memory.h"
#include "base/threads.h"
#include "measure/diagnostic.h"
#include "measure/quantities.h"
#include "mesh/comm.h"

#include <math.h>

enum { HAMILTONIAN, MOMENTUM, KINDS };
enum { L2_COLUMN = 1, MAX_COLUMN = L2_COLUMN + KINDS, LEVEL_COLUMN = MAX_COLUMN + KINDS };

static hw_table empty_table(const hw_grid *grid) {
    char *header =
        hw_format("The Hamiltonian and momentum constraints outside the horizons: L2 norms over "
                  "the grid, and maxima.\n"
                  "time hamiltonian_l2 momentum_l2 hamiltonian_max momentum_max, then "
                  "hamiltonian_l2 of each level from the coarsest");
    return (hw_table){"constraints", header, {.columns = LEVEL_COLUMN + grid->most_levels}};
}

/* Of the squares that one thread has seen on a level. */
typedef struct {
    _Alignas(HW_CACHE_LINE) hw_exact_sum sums[KINDS];
    double maxima[KINDS];
} tally;

static void add_box(const hw_evolution *e, const hw_patch *patch, hw_box box, tally *t) {
    /* As the gauge settles, W on a horizon rises from its first value, but stays below this. */
    const double outside = sqrt(hw_horizon_W(e->scheme.symmetry.dimensions));
    const hw_view *state = &patch->state[0];
    const hw_view *result = hw_quantities_compute(e, patch, box, HW_CONSTRAINT, NULL);
    HW_FOR_CELLS(cell, box) {
        if (hw_view_value(state, &e->mesh->grid, cell, e->variables.W) < outside)
            continue;
        double squares[KINDS] = {0};
        for (int i = 0; i <= e->variables.range; i++) {
            const double c = hw_view_get(result, cell, i);
            squares[i == 0 ? HAMILTONIAN : MOMENTUM] += c * c;
        }
        for (int k = 0; k < KINDS; k++) {
            hw_exact_sum_add(&t->sums[k], squares[k]);
            t->maxima[k] = squares[k] > t->maxima[k] ? squares[k] : t->maxima[k];
        }
    }
}

typedef struct {
    const hw_evolution *evolution;
    tally *tallies; /* by thread */
} survey;

static void add_rows(void *context, const hw_patch *patch, hw_box rows) {
    const survey *s = context;
    hw_box_list finest = hw_layout_uncovered(&s->evolution->mesh->layout, patch->level,
                                             hw_box_intersect(rows, patch->box), 0);
    HW_FOR_BOXES(cells, finest)
        add_box(s->evolution, patch, *cells, &s->tallies[hw_thread_number()]);
    hw_box_list_destroy(&finest);
}

static void add_level(const hw_evolution *e, int level, hw_exact_sum sums[KINDS],
                      double maxima[KINDS]) {
    survey s = {e, HW_NEW(tally, hw_thread_count())};
    hw_mesh_in_parallel(e->mesh, level, add_rows, &s);
    for (const tally *t = s.tallies; t < s.tallies + hw_thread_count(); t++)
        for (int k = 0; k < KINDS; k++) {
            hw_exact_sum_join(&sums[k], &t->sums[k]);
            maxima[k] = fmax(maxima[k], t->maxima[k]);
        }
    free(s.tallies);
}

static void measure(const hw_evolution *e, hw_series *table) {
    const hw_grid *grid = &e->mesh->grid;
    hw_exact_sum *sums = HW_NEW(hw_exact_sum, KINDS * grid->most_levels);
    double maxima[KINDS] = {0}, squares[KINDS] = {0};
    for (int level = 0; level < e->mesh->layout.level_count; level++)
        add_level(e, level, &sums[KINDS * level], maxima);
    hw_total(sums, KINDS * grid->most_levels);
    hw_maximum(maxima, KINDS);

    double *row = hw_series_append(table, hw_evolution_time(e));
    for (int level = 0; level < grid->most_levels; level++) {
        double volume = hw_grid_copies(grid); /* of a cell and its images */
        for (int axis = 0; axis < grid->axes; axis++)
            volume *= grid->levels[level].spacing;
        for (int k = 0; k < KINDS; k++)
            squares[k] += volume * hw_exact_sum_value(&sums[KINDS * level + k]);
        row[LEVEL_COLUMN + level] = sqrt(volume * hw_exact_sum_value(&sums[KINDS * level]));
    }
    for (int k = 0; k < KINDS; k++) {
        row[L2_COLUMN + k] = sqrt(squares[k]);
        row[MAX_COLUMN + k] = sqrt(maxima[k]);
    }
    free(sums);
}

const hw_diagnostic hw_constraints_diagnostic = {empty_table, measure};
