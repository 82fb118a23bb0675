#include "solve/problem.h"

#include "base/lagrange.h"
#include "base/memory.h"

#include <string.h>

enum { FEWEST_ADDED = 4 };

static hw_box around(const hw_grid *grid, hw_box child) {
    return hw_grid_clip(grid, hw_box_grow(hw_grid_under(grid, child), grid->axes,
                                          HW_ADDED_GHOST_WIDTHS * grid->ghosts));
}

static hw_layout extended(const hw_layout *run, hw_symmetry symmetry, double far, int *added) {
    hw_grid grid = hw_grid_up_to(&run->grid, 0);
    const hw_variables variables = hw_variables_for(symmetry);
    grid.variables = 1 + variables.range;
    grid.precision = HW_DOUBLE;
    for (int v = 0; v < grid.variables; v++)
        memcpy(grid.parity[v],
               variables.table[v == 0 ? variables.W : variables.beta + v - 1].parity,
               sizeof *grid.parity);

    const double spacing = run->grid.levels[0].spacing;
    hw_box ranges[HW_MAX_LEVELS] = {run->grid.levels[0].range};
    for (*added = 0; *added + run->level_count < HW_MAX_LEVELS &&
                     (*added < FEWEST_ADDED ||
                      ldexp(spacing, *added) * 2 * HW_ADDED_GHOST_WIDTHS * grid.ghosts < far);
         ++*added)
        ranges[*added + 1] = around(&grid, ranges[*added]);
    for (int depth = *added; depth >= 0; depth--)
        hw_grid_add_level(&grid, ranges[depth], ldexp(spacing, depth), 1);

    hw_layout layout = hw_layout_of_ranges(&grid, *added);
    for (int level = 0; level < run->level_count; level++) {
        hw_box_list boxes = {0};
        HW_FOR_BOXES(box, run->boxes[level])
            hw_box_list_add(&boxes, *box);
        hw_layout_add_level(&layout, &boxes);
    }
    return layout;
}

typedef struct {
    const hw_problem *problem;
    const hw_initial_data *data;
    const double *from;
    double *to;
    int states;
} job;

static void sample_rows(void *context, const hw_patch *patch, hw_box rows) {
    const job *j = context;
    const hw_problem *p = j->problem;
    const hw_box own = hw_box_intersect(rows, patch->box);
    HW_FOR_CELLS(cell, own) {
        double x[3];
        hw_cell_position(&p->mesh->grid, patch->level, cell, x);
        p->equations->sample(j->data, p->symmetry, x,
                             hw_background_of(p, hw_cell_number(p, patch, cell)));
    }
    /* A coarse cell's centre says little of all that finer ones resolve within it. */
    HW_FOR_BOXES(restricted, patch->restricted) {
        const hw_box cells = hw_box_intersect(*restricted, own);
        HW_FOR_CELLS(cell, cells)
            HW_FOR_AXES(axis)
                hw_background_of(p, hw_cell_number(p, patch, cell))->stiffness[axis] = 1;
    }
}

hw_problem hw_problem_create(const hw_layout *run, hw_symmetry symmetry,
                             const hw_initial_data *data, double far) {
    hw_problem p = {.symmetry = symmetry, .equations = hw_equations_for(symmetry)};
    hw_layout layout = extended(run, symmetry, far, &p.added);
    p.mesh = hw_mesh_create(&layout);
    p.unknowns = p.mesh->grid.variables;
    size_t cells = 0;
    for (int level = 0; level < p.mesh->layout.level_count; level++) {
        size_t *first = p.first[level] = HW_NEW(size_t, p.mesh->levels[level].patch_count + 1);
        HW_FOR_PATCHES(patch, p.mesh, level) {
            *first++ = cells;
            cells += (size_t)hw_box_cells(patch->box);
        }
        *first = cells;
    }
    p.length = cells * (size_t)p.unknowns;
    p.backgrounds = hw_allocate(cells, p.equations->bytes);
    for (int level = 0; level < p.mesh->layout.level_count; level++)
        hw_mesh_in_parallel(p.mesh, level, sample_rows, &(job){.problem = &p, .data = data});
    return p;
}

void hw_problem_destroy(hw_problem *p) {
    for (int level = 0; level < HW_MAX_LEVELS; level++)
        free(p->first[level]);
    free(p->backgrounds);
    hw_mesh_destroy(p->mesh);
}

/* From the job's vector to state 0 if it has a `from`, and else the other way. */
static void copy_rows(void *context, const hw_patch *patch, hw_box rows) {
    const job *j = context;
    const int count = j->problem->unknowns;
    const hw_box own = hw_box_intersect(rows, patch->box);
    HW_FOR_ROWS(row, own) {
        size_t at = hw_cell_number(j->problem, patch, row) * (size_t)count;
        double *cell = hw_view_address(patch->state, row);
        for (int i = 0; i < hw_box_size(own, 0); i++, cell++)
            for (int v = 0; v < count; v++, at++)
                if (j->from)
                    cell[v * patch->state->variable_stride] = j->from[at];
                else
                    j->to[at] = cell[v * patch->state->variable_stride];
    }
    if (j->from)
        hw_view_reflect(patch->state, &j->problem->mesh->grid, own);
}

void hw_problem_load(const hw_problem *p, const double *vector, hw_restriction *rule) {
    for (int level = p->mesh->layout.level_count - 1; level >= 0; level--) {
        hw_mesh_in_parallel(p->mesh, level, copy_rows, &(job){.problem = p, .from = vector});
        if (level + 1 < p->mesh->layout.level_count && rule)
            hw_mesh_restrict_by(p->mesh, level + 1, rule, p);
        else if (level + 1 < p->mesh->layout.level_count)
            hw_mesh_restrict(p->mesh, level + 1);
        hw_mesh_exchange(p->mesh, level, 0);
    }
}

void hw_problem_unload(const hw_problem *p, int level, double *vector) {
    hw_mesh_in_parallel(p->mesh, level, copy_rows, &(job){.problem = p, .to = vector});
}

static void fill_edges(void *context, const hw_patch *patch, hw_box rows) {
    const job *j = context;
    for (int state = 0; state < j->states; state++)
        hw_mesh_fill_edges(j->problem->mesh, patch, rows, state, (double[HW_PARENT_STATES]){1});
}

void hw_problem_fill_edges(const hw_problem *p, int level, int states) {
    hw_mesh_prolong_begin(p->mesh, level, 0);
    hw_mesh_prolong_end(p->mesh, level, 0, 0);
    hw_mesh_in_parallel(p->mesh, level, fill_edges, &(job){.problem = p, .states = states});
}

/* Centred differences that use all the ghost cells, and so are two orders above the evolution's. */
typedef struct {
    int reach, axes;
    double first[HW_MAX_NODES], second[HW_MAX_NODES];
} stencil;

static stencil stencil_on(const hw_grid *grid, int level) {
    stencil s = {.reach = grid->ghosts, .axes = grid->axes};
    const double h = grid->levels[level].spacing;
    double binomials = 1;
    for (int k = 1; k <= s.reach; k++) {
        binomials *= (k == 1 ? 1.0 : -1.0) * (s.reach - k + 1) / (s.reach + k);
        s.first[k] = binomials / (k * h);
        s.second[k] = 2 * binomials / (k * k * h * h);
    }
    return s;
}

static void differentiate(const stencil *s, const hw_view *view, const int cell[3], int count,
                          hw_sample *samples) {
    const double *u = hw_view_address(view, cell);
    for (hw_sample *f = samples; f < samples + count; f++, u += view->variable_stride) {
        f->value = *u;
        for (int a = 0; a < s->axes; a++) {
            const ptrdiff_t along = view->stride[a];
            double d = 0, dd = 0;
            for (int k = 1; k <= s->reach; k++) {
                d += s->first[k] * (u[k * along] - u[-k * along]);
                dd += s->second[k] * (u[k * along] + u[-k * along] - 2 * *u);
            }
            f->d[a] = d;
            f->dd[a][a] = dd;
            for (int b = 0; b < a; b++) { /* from the two diagonals */
                const ptrdiff_t up = along + view->stride[b], down = along - view->stride[b];
                double mixed = 0;
                for (int k = 1; k <= s->reach; k++)
                    mixed += s->second[k] * (u[k * up] + u[-k * up] - u[k * down] - u[-k * down]);
                f->dd[a][b] = f->dd[b][a] = mixed / 4;
            }
        }
    }
}

/* Gives `width` numbers for each of some cells, into an array over all of this rank's. */
static void evaluate(const hw_problem *p, const hw_patch *patch, hw_box cells,
                     __typeof__(p->equations->residuals) function, int width, double *results) {
    const stencil s = stencil_on(&p->mesh->grid, patch->level);
    HW_FOR_CELLS(cell, cells) {
        const size_t number = hw_cell_number(p, patch, cell);
        hw_sample unknowns[HW_MOST_UNKNOWNS];
        double x[3];
        differentiate(&s, patch->state, cell, p->unknowns, unknowns);
        hw_cell_position(&p->mesh->grid, patch->level, cell, x);
        function(hw_background_of(p, number), p->symmetry, x, unknowns,
                 results + number * (size_t)width);
    }
}

/* The cells that a finer level overwrites have no equation of their own. */
static void find_residuals(void *context, const hw_patch *patch, hw_box rows) {
    const job *j = context;
    hw_box_list own = {0};
    hw_box_list_add_remainder(&own, hw_box_intersect(rows, patch->box), &patch->restricted);
    HW_FOR_BOXES(cells, own)
        evaluate(j->problem, patch, *cells, j->problem->equations->residuals, j->problem->unknowns,
                 j->to);
    hw_box_list_destroy(&own);
}

void hw_problem_residuals(const hw_problem *p, const double *unknowns, double *residuals) {
    hw_problem_load(p, unknowns, NULL);
    for (int level = 0; level < p->mesh->layout.level_count; level++) {
        if (level > 0)
            hw_problem_fill_edges(p, level, 1);
        hw_mesh_in_parallel(p->mesh, level, find_residuals, &(job){.problem = p, .to = residuals});
    }
}

static void find_changes(void *context, const hw_patch *patch, hw_box rows) {
    const job *j = context;
    evaluate(j->problem, patch, hw_box_intersect(rows, patch->box), j->problem->equations->change,
             HW_MOST_CHANGES, j->to);
}

void hw_problem_store_changes(const hw_problem *p) {
    double *changes = HW_NEW(double, p->length / (size_t)p->unknowns * HW_MOST_CHANGES);
    for (int level = p->added; level < p->mesh->layout.level_count; level++) {
        hw_mesh_in_parallel(p->mesh, level, find_changes, &(job){.problem = p, .to = changes});
        HW_FOR_PATCHES(patch, p->mesh, level)
            HW_FOR_CELLS(cell, patch->box)
                for (int c = 0; c < HW_MOST_CHANGES && c < HW_STAGES * p->unknowns; c++)
                    hw_view_set(&patch->state[c / p->unknowns], cell, c % p->unknowns,
                                changes[hw_cell_number(p, patch, cell) * HW_MOST_CHANGES + c]);
    }
    free(changes);
}
