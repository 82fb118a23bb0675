/* A weak wave packet crosses the edge of a level, and is then compared with the exact solution. */
#include "base/memory.h"
#include "config/read.h"
#include "measure/extraction.h"
#include "plan/plan.h"
#include "plan/setup.h"
#include "reference/packet.h"
#include "support/testing.h"

#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>

static const double RADIUS = 4.5;

typedef struct {
    int dimensions, grid_dimensions;
    const char *polarisation;
    int order;
    double resolution, courant;
} setting;

static void plan(setting s, hw_params *params) {
    const bool cube = s.grid_dimensions == 3;
    char *text = hw_format("spacetime = { dimensions = %d; grid_dimensions = %d; };"
                           "wave = { amplitude = 1e-6; polarisation = \"%s\"; };"
                           "grid = { order = %d; resolution = %g; boxes = ({upper = [9, 9%s];}, "
                           "{upper = [3, 3%s];}); };"
                           "time = { end = 4.8; courant = %g; subcycled_levels = 1; };"
                           "extraction = { radii = [%g]; points = 6; };",
                           s.dimensions, s.grid_dimensions, s.polarisation, s.order, s.resolution,
                           cube ? ", 9" : "", cube ? ", 3" : "", s.courant, RADIUS);
    hw_report report = {0};
    const bool ok = hw_params_read_text(params, "packet", text, strlen(text), 0, NULL, &report) &&
                    hw_plan(params, &report);
    ck_assert_msg(ok, "%s", hw_report_text(&report));
    hw_report_destroy(&report);
    hw_params_destroy(params);
    free(text);
}

/* Omega' on the sphere, every 0.8 until the end. */
static hw_extraction *evolve(const hw_params *p) {
    const hw_setup setup = hw_setup_from(p);
    hw_layout layout = hw_setup_first_layout(&setup);
    hw_evolution *e = hw_evolution_create(&setup.scheme, &layout, setup.dt, &p->initial);
    hw_extraction *extraction = hw_extraction_create(
        &setup.grid, hw_waves_create(p->spacetime, p->extraction.points, 1, &RADIUS, 0),
        p->extraction.centre);
    hw_error error = {0};
    while (e->step < setup.steps && hw_evolution_step(e, &error))
        if (hw_setup_is_due(&setup, e->step, 0.8))
            hw_extraction_measure(extraction, e, &error);
    ck_assert_msg(error.status == HW_OK, "%s", error.message);
    ck_assert_int_eq(extraction->waves->omega.rows, 6);
    hw_evolution_destroy(e);
    return extraction;
}

/* The root mean square of one component's error, over that of the component. */
static double error_of(setting s, hw_omega_component component) {
    static hw_params params;
    plan(s, &params);
    hw_extraction *extraction = evolve(&params);
    const hw_waves *waves = extraction->waves;
    double error = 0, size = 0;
    for (int row = 0; row < waves->omega.rows; row++)
        for (int p = 0; p < waves->sphere->count; p++) {
            const double *n = waves->sphere->direction[p], t = hw_series_row(&waves->omega, row)[0];
            const double x[3] = {RADIUS * n[0], RADIUS * n[1], RADIUS * n[2]};
            const double exact =
                reference_packet_omega(&params.initial.wave, params.spacetime, t, x)
                    .component[component];
            error += pow(hw_waves_at(waves, row, 0, component)[p] - exact, 2);
            size += exact * exact;
        }
    hw_extraction_destroy(extraction);
    return sqrt(error / size);
}

START_TEST(converges_at_the_order_of_the_scheme) {
    const int order = _i == 4 ? 8 : 4 + 2 * (_i % 2), D = _i / 2 == 1 ? 9 : 6;
    const double courant = order == 8 ? 0.04 : 0.1;
    const double coarse = error_of((setting){D, 2, "plus", order, 8, courant}, HW_OMEGA_22);
    const double fine = error_of((setting){D, 2, "plus", order, 12, courant}, HW_OMEGA_22);
    const double observed = log(coarse / fine) / log(1.5);
    printf("D = %d, order %d: errors %.2e and %.2e, so order %.2f\n", D, order, coarse, fine,
           observed);
    ck_assert_double_gt(observed, order - 0.3);
}
END_TEST

static double distance(const hw_series *a, const hw_series *b) {
    double sum = 0;
    for (int row = 0; row < a->rows; row++)
        for (int column = 1; column < a->columns; column++)
            sum += pow(hw_series_row(a, row)[column] - hw_series_row(b, row)[column], 2);
    return sqrt(sum);
}

START_TEST(converges_at_fourth_order_in_time) {
    static hw_params params;
    hw_extraction *runs[3];
    for (int i = 0; i < 3; i++) {
        plan((setting){5, 2, "plus", 6, 12, 0.4 / (1 << i)}, &params);
        runs[i] = evolve(&params);
    }
    const double observed = log2(distance(&runs[0]->waves->omega, &runs[1]->waves->omega) /
                                 distance(&runs[1]->waves->omega, &runs[2]->waves->omega));
    printf("order in time: %.2f\n", observed);
    fflush(stdout);
    ck_assert_double_eq_tol(observed, 4, 0.3);
    for (int i = 0; i < 3; i++)
        hw_extraction_destroy(runs[i]);
}
END_TEST

START_TEST(every_class_carries_its_polarisation) {
    static const struct {
        setting s;
        hw_omega_component component;
        double tolerance;
    } cases[] = {{{4, 2, "cross", 6, 10, 0.4}, HW_OMEGA_2W, 2e-3},
                 {{5, 3, "cross", 6, 5, 0.4}, HW_OMEGA_2W, 5e-2},
                 {{4, 3, "plus", 6, 5, 0.4}, HW_OMEGA_33, 5e-2},
                 {{6, 3, "plus", 6, 5, 0.4}, HW_OMEGA_WW, 5e-2}};
    const double error = error_of(cases[_i].s, cases[_i].component);
    printf("D = %d, d = %d, %s: Omega'_%s errs by %.2e\n", cases[_i].s.dimensions,
           cases[_i].s.grid_dimensions, cases[_i].s.polarisation,
           hw_omega_name(cases[_i].component), error);
    ck_assert_double_lt(error, cases[_i].tolerance);
}
END_TEST

static void begin(void) {
    MPI_Init(NULL, NULL);
}

static void end(void) {
    fflush(stdout);
    MPI_Finalize();
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, begin, end); /* each test is a process of its own */
    tcase_add_loop_test(tests, converges_at_the_order_of_the_scheme, 0, 5);
    tcase_add_test(tests, converges_at_fourth_order_in_time);
    tcase_add_loop_test(tests, every_class_carries_its_polarisation, 0, 4);
}
