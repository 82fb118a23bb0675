/* Every move of cells is exact for polynomials of its degree, on random layouts and on any number
 * of ranks. The cells that a move must fill hold NaN before it. */
#include "mesh/mesh.h"
#include "mesh/probe.h"
#include "scenes.h"
#include "support/testing.h"

#include <mpi.h>
#include <stdlib.h>

/* No polynomial is periodic. Each is taken about `centre`, and jumps half a period from there. */
typedef struct {
    const hw_grid *grid;
    double centre;
    double worst;
    long long compared;
} field;

static double from_centre(const field *f, double x) {
    return f->grid->period > 0 ? remainder(x - f->centre, f->grid->period) : x;
}

/* Of the highest degree that the variable's parity allows, along each axis. */
static double polynomial(const field *f, const double x[3], int v) {
    double value = 1;
    for (int axis = 0; axis < f->grid->axes; axis++) {
        const double s = (axis == 0 ? from_centre(f, x[0]) : x[axis]) / 24;
        double factor = 1;
        for (int k = 1; k < f->grid->ghosts; k++)
            factor = factor * s * s * 4 + 1;
        value *= f->grid->parity[v][axis] < 0 ? s * factor : factor;
    }
    return value;
}

static void compare(field *f, const double x[3], int v, double value) {
    /* Two interpolations, one after the other, reach this far. */
    const double reach = 1.5 * f->grid->ghosts + 1;
    if (f->grid->period > 0 && fabs(from_centre(f, x[0])) > f->grid->period / 2.0 - reach)
        return;
    const double exact = polynomial(f, x, v);
    f->worst = larger(f->worst, fabs(value - exact) / (1 + fabs(exact)));
    f->compared++;
}

typedef enum { POISON, SET, COMPARE } action;

static void visit(field *f, const hw_patch *patch, hw_box cells, action act) {
    HW_FOR_CELLS(cell, cells) {
        double x[3], *u = hw_view_address(patch->state, cell);
        hw_cell_position(f->grid, patch->level, cell, x);
        for (int v = 0; v < SCENE_VARIABLES; v++, u += patch->state->variable_stride)
            if (act == COMPARE)
                compare(f, x, v, *u);
            else
                *u = act == SET ? polynomial(f, x, v) : NAN;
    }
}

static void fill_ghosts(hw_mesh *mesh, int level) {
    static const double last_state[HW_PARENT_STATES] = {[HW_STAGES] = 1};
    HW_FOR_PATCHES(patch, mesh, level)
        hw_view_reflect(patch->state, &mesh->grid, patch->box);
    hw_mesh_exchange_begin(mesh, level, 0);
    hw_mesh_exchange_end(mesh, level, 0);
    if (level > 0) {
        hw_mesh_prolong_begin(mesh, level, 0);
        hw_mesh_prolong_end(mesh, level, 0, HW_STAGES);
        HW_FOR_PATCHES(patch, mesh, level)
            hw_mesh_fill_edges(mesh, patch, patch->state->box, 0, last_state);
    }
}

/* Collective, so that all ranks fail together. */
static void assert_exact(field *f, const char *move) {
    double worst = isnan(f->worst) ? INFINITY : f->worst;
    MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    MPI_Allreduce(MPI_IN_PLACE, &f->compared, 1, MPI_LONG_LONG, MPI_SUM, MPI_COMM_WORLD);
    ck_assert_msg(worst < 1e-12 && f->compared > 0, "%s errs by %g", move, worst);
    f->compared = 0;
}

static void check_ghosts(field *f, hw_mesh *mesh) {
    HW_FOR_ALL_PATCHES(patch, mesh) {
        visit(f, patch, patch->state->box, POISON);
        visit(f, patch, patch->box, SET);
    }
    for (int level = 0; level < mesh->layout.level_count; level++)
        fill_ghosts(mesh, level);
    HW_FOR_ALL_PATCHES(patch, mesh)
        visit(f, patch, hw_box_grow(patch->interior, f->grid->axes, f->grid->ghosts), COMPARE);
    assert_exact(f, "filling the ghost cells");
}

static void check_probes(field *f, const hw_mesh *mesh, uint64_t *seed) {
    enum { POINTS = 200 };
    int owners[POINTS], wrong = 0;
    for (int point = 0; point < POINTS; point++) {
        double x[3] = {0};
        for (int axis = 0; axis < f->grid->axes; axis++) /* on faces and seams too */
            x[axis] = round((axis == 0 && f->grid->period ? 200 : 32) * random_signed(seed)) / 4;
        const int level = hw_layout_level_around(&mesh->layout, x, 0);
        hw_sample samples[SCENE_VARIABLES];
        owners[point] = hw_mesh_probe(mesh, level, x, 0, SCENE_VARIABLES, samples);
        for (int v = 0; v < SCENE_VARIABLES && owners[point]; v++)
            compare(f, x, v, samples[v].value);
    }
    MPI_Allreduce(MPI_IN_PLACE, owners, POINTS, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    for (int point = 0; point < POINTS; point++)
        wrong += owners[point] != 1;
    ck_assert_int_eq(wrong, 0);
    assert_exact(f, "a probe");
}

/* It must mend all the cells that the last stage leaves out. */
static void check_restriction(field *f, hw_mesh *mesh) {
    for (int level = 0; level + 1 < mesh->layout.level_count; level++) {
        HW_FOR_PATCHES(patch, mesh, level) {
            hw_box_list idle = {0};
            hw_box_list_add_remainder(&idle, patch->interior, &patch->active[HW_STAGES - 1]);
            HW_FOR_BOXES(cells, idle)
                visit(f, patch, *cells, POISON);
            hw_box_list_destroy(&idle);
        }
        hw_mesh_restrict(mesh, level + 1);
    }
    HW_FOR_ALL_PATCHES(patch, mesh)
        visit(f, patch, patch->box, COMPARE);
    assert_exact(f, "restriction");
}

static void check_regrid(field *f, hw_mesh *mesh, hw_layout *next) {
    HW_FOR_ALL_PATCHES(patch, mesh)
        visit(f, patch, patch->box, SET);
    hw_mesh_regrid(mesh, next);
    HW_FOR_ALL_PATCHES(patch, mesh)
        visit(f, patch, patch->box, COMPARE);
    assert_exact(f, "a regrid");
}

START_TEST(every_move_is_exact_for_polynomials) {
    const hw_grid grid = scene_grid(_i % KINDS_OF_SCENE);
    field f = {.grid = &grid, .centre = _i < KINDS_OF_SCENE ? grid.period / 2 : 0};
    uint64_t seed = (uint64_t)_i;
    hw_layout layout = scene_layout(&grid, NULL, &seed);
    hw_mesh *mesh = hw_mesh_create(&layout);
    if (_i % 2) { /* so that two levels are new */
        layout = hw_layout_up_to(&mesh->layout, 1);
        hw_mesh_regrid(mesh, &layout);
    }
    layout = scene_layout(&grid, &mesh->layout, &seed);
    check_regrid(&f, mesh, &layout);
    check_ghosts(&f, mesh);
    check_probes(&f, mesh, &seed);
    check_restriction(&f, mesh);
    hw_mesh_destroy(mesh);
}
END_TEST

static void begin(void) {
    MPI_Init(NULL, NULL);
}

static void end(void) {
    MPI_Finalize();
}

void add_tests(TCase *tests) {
    setenv("CK_FORK", "no", 1); /* a rank must stay in its process */
    tcase_add_unchecked_fixture(tests, begin, end);
    tcase_add_loop_test(tests, every_move_is_exact_for_polynomials, 0, 2 * KINDS_OF_SCENE);
}
