#include "solve/solver.h"

#include "base/memory.h"
#include "mesh/comm.h"
#include "solve/anderson.h"
#include "solve/multigrid.h"

/* The iteration ends when no unknown, which have no dimension, changes by more than this. It is
 * given up when so many steps have not halved the shortest. */
static const double TOLERANCE = 1e-8;
enum { PATIENCE = 40 };

/* The mass's field is this weak on the spheres that measure the charges, and on the boundary. */
static const double ON_SPHERES = 1e-3, ON_BOUNDARY = 1e-6;

/* A mass parameter below this, in the unit of the data's size, is lost in that tolerance. */
static const double LEAST_MASS = 1e-7;

/* The charges are read from a field that has fallen off, so the outer levels count for more. */
static double size_of(const hw_problem *p, const double *step, double unit) {
    double size = 0;
    for (int level = 0; level < p->mesh->layout.level_count; level++) {
        const double radius =
            p->mesh->grid.levels[level].spacing * HW_ADDED_GHOST_WIDTHS * p->mesh->grid.ghosts;
        const double fall = pow(radius / unit, p->symmetry.dimensions - 3);
        const size_t first = p->first[level][0] * (size_t)p->unknowns;
        const size_t end =
            p->first[level][p->mesh->levels[level].patch_count] * (size_t)p->unknowns;
        size = fmax(size, fmin(fmax(fall, 1), 1 / ON_SPHERES) *
                              hw_largest_number(step + first, end - first));
    }
    return size;
}

static bool iterate(const hw_problem *p, double unit, double *x, hw_solution *s) {
    hw_anderson *anderson = hw_anderson_create(p->length);
    double *step = HW_NEW(double, p->length), shortest = INFINITY;
    bool converged = false;
    for (int last_gain = s->iterations = 0; s->iterations - last_gain < PATIENCE; s->iterations++) {
        hw_problem_residuals(p, x, step);
        hw_multigrid_cycle(p, step);
        const double size = s->residual = size_of(p, step, unit);
        converged = s->residual < TOLERANCE;
        if (converged || isinf(size))
            break;
        if (size < shortest / 2) {
            shortest = size;
            last_gain = s->iterations;
        }
        hw_anderson_step(anderson, x, step);
    }
    free(step);
    hw_anderson_destroy(anderson);
    return converged;
}

/* The least share of psi that the correction leaves. */
static double least_psi(const hw_problem *p, const double *x) {
    double deepest = 0;
    for (size_t i = 0; i < p->length; i += (size_t)p->unknowns)
        deepest = fmax(deepest, -x[i] * hw_background_of(p, i / (size_t)p->unknowns)->inverse_psi);
    hw_maximum(&deepest, 1);
    return 1 - deepest;
}

typedef struct {
    const hw_evolution *evolution;
    const hw_problem *problem;
    hw_view (*changes)[HW_STAGES]; /* for each patch of a level */
} correction;

static void correct_rows(void *context, const hw_patch *patch, hw_box rows) {
    const correction *c = context;
    const hw_evolution *e = c->evolution;
    const hw_view *changes = c->changes[patch - e->mesh->levels[patch->level].patches];
    const int count = c->problem->unknowns;
    const hw_box own = hw_box_intersect(rows, patch->box);
    HW_FOR_CELLS(cell, own) {
        double change[HW_STAGES * HW_MOST_UNKNOWNS], values[HW_MAX_VARIABLES];
        for (int i = 0; i < HW_STAGES * count; i++)
            change[i] = hw_view_get(&changes[i / count], cell, i % count);
        for (int v = 0; v < e->variables.count; v++)
            values[v] = hw_view_value(patch->state, &e->mesh->grid, cell, v);
        c->problem->equations->apply(e->scheme.symmetry, &e->scheme.gauge, change, values);
        for (int v = 0; v < e->variables.count; v++)
            hw_view_set_value(patch->state, &e->mesh->grid, cell, v, values[v]);
    }
}

/* The two meshes have the same boxes, but may cut them differently among the ranks. */
static void correct_level(const hw_problem *p, hw_evolution *e, int level) {
    const hw_mesh_level *from = &p->mesh->levels[p->added + level], *to = &e->mesh->levels[level];
    correction c = {e, p, hw_allocate((size_t)to->patch_count, sizeof *c.changes)};
    hw_route route = {0};
    for (int i = 0; i < to->patch_count; i++) {
        for (hw_view *view = c.changes[i]; view < c.changes[i] + HW_STAGES; view++) {
            *view = hw_view_by_cells(HW_DOUBLE, to->patches[i].box, p->unknowns);
            view->data = HW_NEW(char, hw_view_bytes(view));
        }
        hw_route_add(&route, &from->partition, to->patches[i].box, c.changes[i]);
    }
    hw_transfer *transfer = hw_transfer_create(
        &p->mesh->grid, (hw_offer){&from->partition, from->patches, false}, route, false);
    for (int state = 0; state < HW_STAGES; state++) {
        hw_transfer_begin(transfer, state);
        hw_transfer_end(transfer, state, state);
    }
    hw_transfer_destroy(transfer);
    hw_mesh_in_parallel(e->mesh, level, correct_rows, &c);
    for (int i = 0; i < to->patch_count; i++)
        for (int state = 0; state < HW_STAGES; state++)
            free(c.changes[i][state].data);
    free((void *)c.changes);
}

static hw_charges charges_of(const hw_problem *p, const hw_data_properties *whole, double radius) {
    double centre[3];
    hw_point_on_grid(p->symmetry.grid_dimensions, whole->centre, centre);
    radius = fmin(radius, hw_grid_distance_to_outer_face(&p->mesh->grid, centre) / 4);
    hw_charges sum = hw_charges_added(p, centre, radius);
    sum.mu += whole->unsolved_mu;
    if (sum.mu < LEAST_MASS * pow(whole->size, p->symmetry.dimensions - 3))
        sum.mu = 0;
    HW_FOR_AXES(axis) {
        sum.momentum[axis] += whole->adm_momentum[axis];
        sum.angular_momentum[axis] += whole->adm_angular_momentum[axis];
    }
    return sum;
}

double hw_solver_bytes(const hw_layout *layout, hw_symmetry symmetry) {
    enum { VECTORS = 22 }; /* of the iteration, its history and the mesh */
    double cells = 0;
    for (int level = 0; level < layout->level_count; level++)
        cells += (double)hw_box_list_cells(&layout->boxes[level]);
    return cells * (double)(hw_equations_for(symmetry)->bytes +
                            sizeof(double) * VECTORS * (size_t)(1 + hw_index_range(symmetry)));
}

bool hw_solve_constraints(hw_evolution *e, const hw_initial_data *data, hw_solution *solution,
                          hw_error *error) {
    const int D = e->scheme.symmetry.dimensions;
    const hw_data_properties whole = hw_properties_of(data, D);
    const double radius = fmax(whole.size * pow(ON_SPHERES, -1.0 / (D - 3)), 2 * whole.extent);
    const double far = fmax(whole.size * pow(ON_BOUNDARY, -1.0 / (D - 3)), 16 * radius);
    hw_problem p = hw_problem_create(&e->mesh->layout, e->scheme.symmetry, data, far);
    double *x = HW_NEW(double, p.length);
    const bool converged = iterate(&p, whole.size, x, solution);
    if (least_psi(&p, x) < HW_LEAST_PSI_RATIO || !converged)
        hw_fail(error, HW_BAD_INPUT,
                "initial_data.solve: the constraints' solver did not converge, and left a residual "
                "of %.1e after %d iterations. %s",
                solution->residual, solution->iterations,
                least_psi(&p, x) < HW_LEAST_PSI_RATIO || !(solution->residual < 1e-3)
                    ? "These data are probably too strong to have a solution with flat space far "
                      "away. Weaken them, or move their parts apart"
                    : "The grid is probably too coarse for these data: raise grid.resolution");
    else {
        hw_problem_residuals(&p, x, x); /* for the unknowns' ghost cells */
        solution->charges = charges_of(&p, &whole, radius);
        hw_problem_store_changes(&p);
        for (int level = 0; level < e->mesh->layout.level_count; level++)
            correct_level(&p, e, level);
        hw_lap(&e->mesh->watch, HW_TIME_MEASUREMENT);
        hw_evolution_refresh(e);
    }
    free(x);
    hw_problem_destroy(&p);
    return error->status == HW_OK;
}
