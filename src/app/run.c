#include "app/run.h"

#include "app/check.h"
#include "app/load.h"
#include "app/machine.h"
#include "app/progress.h"
#include "base/memory.h"
#include "config/write.h"
#include "io/file.h"
#include "io/results.h"
#include "io/waves_file.h"
#include "measure/measurements.h"
#include "mesh/comm.h"
#include "plan/setup.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const hw_params *params;
    hw_setup setup;
    hw_evolution *evolution;
    hw_measurements *measurements;
    double started;
} run;

static run start(const hw_params *p) {
    run r = {.params = p, .setup = hw_setup_from(p), .started = hw_seconds()};
    r.evolution = hw_evolution_create(&r.setup.scheme, &r.setup.grid, r.setup.dt, &p->initial);
    hw_waves *waves =
        hw_waves_create(p->spacetime, p->extraction.points, p->extraction.radius_count,
                        p->extraction.radii, hw_total_mu(&p->initial));
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    r.measurements = hw_measurements_create(r.evolution, &p->initial,
                                            hw_extraction_create(&r.setup.grid, waves, centre));
    return r;
}

static bool prepare_directory(const hw_params *p, hw_error *error) {
    if (mkdir(p->output.directory, 0777) != 0 && errno != EEXIST)
        return hw_fail(error, HW_SYSTEM_FAILURE, "cannot create %s: %s", p->output.directory,
                       strerror(errno));
    char *path = hw_format("%s/parameters.cfg", p->output.directory), *text = hw_params_text(p);
    const bool ok = hw_file_write(path, text, strlen(text), error);
    free(path);
    free(text);
    return ok;
}

static bool write_series(const run *r, hw_error *error) {
    const char *directory = r->params->output.directory;
    bool ok = hw_waves_write(r->measurements->extraction->waves, directory, error);
    for (int t = 0; t < HW_TABLES && ok; t++) {
        const hw_table *table = &r->measurements->tables[t];
        char *path = hw_format("%s/%s.dat", directory, table->name);
        ok = table->series.rows == 0 || hw_table_write(path, table->header, &table->series, error);
        free(path);
    }
    return ok;
}

static bool measure(const run *r, hw_error *error) {
    const long long step = r->evolution->step;
    const hw_due due = {hw_setup_is_due(&r->setup, step, r->params->constraints.every),
                        hw_setup_is_due(&r->setup, step, r->params->horizons.every)};
    return hw_measure(r->measurements, r->evolution, due, error);
}

static void evolve(const run *r, hw_error *error) {
    hw_progress progress = hw_progress_begin(r->evolution->step, r->setup.steps, r->setup.dt,
                                             hw_grid_point_steps(&r->setup.grid));
    bool ok = measure(r, error);
    while (ok && r->evolution->step < r->setup.steps) {
        ok = hw_evolution_step(r->evolution, error) && measure(r, error);
        if (ok && hw_rank() == 0)
            hw_progress_show(&progress, r->evolution->step);
    }
    hw_progress_end(&progress);
}

static void print_time_shares(const hw_stopwatch *watch) {
    static const char *const names[HW_TIME_KINDS] = {"kernel", "transfers", "exchange",
                                                     "measurement", "output"};
    printf("Seconds on rank 0:");
    for (int kind = 0; kind < HW_TIME_KINDS; kind++)
        printf("%s %s %.3f", kind ? "," : "", names[kind], watch->seconds[kind]);
    printf("\n");
}

static void finish(const run *r, hw_status status, hw_error *error) {
    const hw_params *p = r->params;
    const hw_run_record record = {
        .status = status,
        .time = hw_evolution_time(r->evolution),
        .adm_mass = hw_mass_from_mu(p->spacetime.dimensions, hw_total_mu(&p->initial)),
        .point_steps = llround(hw_grid_point_steps(&r->setup.grid) * (double)r->evolution->step),
        .wall_seconds = hw_seconds() - r->started,
        .ranks = hw_rank_count()};
    if (!write_series(r, error))
        return;
    char *table =
        hw_results_write(r->measurements->extraction->waves, &record, p->extraction.max_multipole,
                         p->extraction.cutoff, p->output.directory, error);
    hw_lap(&r->evolution->mesh->watch, HW_TIME_OUTPUT);
    print_time_shares(&r->evolution->mesh->watch);
    if (table)
        fputs(table, stdout);
    free(table);
}

static void run_planned(const hw_params *params, hw_error *error) {
    if (hw_rank() == 0 && prepare_directory(params, error)) {
        hw_print_plan(params, hw_rank_count());
        fflush(stdout);
    }
    if (!hw_agree(error))
        return;
    const run r = start(params);
    evolve(&r, error);
    if (hw_rank() == 0)
        finish(&r, error->status, error);
    hw_agree(error);
    hw_measurements_destroy(r.measurements);
    hw_evolution_destroy(r.evolution);
}

void hw_command_run(const hw_options *options, hw_error *error) {
    hw_params *params = HW_NEW(hw_params, 1);
    if (hw_rank() == 0)
        hw_load_params(options, params, error);
    if (hw_agree(error)) {
        hw_broadcast(params, sizeof *params);
        if (hw_run_fits(options->path, params, error))
            run_planned(params, error);
    }
    free(params);
}
