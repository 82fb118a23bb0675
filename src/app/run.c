#include "app/commands.h"

#include "app/machine.h"
#include "app/output.h"
#include "app/progress.h"
#include "app/restart.h"
#include "base/memory.h"
#include "checkpoint/write.h"
#include "config/write.h"
#include "io/file.h"
#include "measure/punctures.h"
#include "mesh/comm.h"

#include <stdio.h>
#include <string.h>

static void start(hw_run *r) {
    const hw_params *p = r->params;
    r->setup = hw_setup_from(p);
    r->deadline = hw_deadline_for(p->checkpoint.wall_limit, &r->setup.grid);
    r->evolution = hw_evolution_create(&r->setup.scheme, &r->setup.grid, r->setup.dt, &p->initial);
    hw_waves *waves = hw_waves_create(
        p->spacetime, p->extraction.points, p->extraction.radius_count, p->extraction.radii,
        hw_properties_of(&p->initial, p->spacetime.dimensions).adm_mu);
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    const hw_grid lasting = hw_grid_lasting(&r->setup.grid);
    r->measurements = hw_measurements_create(r->evolution, &p->initial,
                                             hw_extraction_create(&lasting, waves, centre));
}

static bool write_text(const hw_run *r, const char *name, const char *text, hw_error *error) {
    char *path = hw_format("%s/%s", r->params->output.directory, name);
    const bool ok = hw_file_write(path, text, strlen(text), error);
    free(path);
    return ok;
}

static bool write_parameters(hw_run *r, hw_error *error) {
    if (hw_rank() == 0) {
        char *json = hw_params_json(r->params);
        r->provenance.parameters = hw_params_text(r->params);
        if (write_text(r, "parameters.cfg", r->provenance.parameters, error))
            write_text(r, "parameters.json", json, error);
        free(json);
        fflush(stdout);
    }
    return hw_agree(error);
}

static bool observe(hw_run *r, hw_error *error) {
    const long long step = r->evolution->step;
    const hw_due due = {hw_setup_is_due(&r->setup, step, r->params->constraints.every),
                        hw_setup_is_due(&r->setup, step, r->params->horizons.every)};
    return hw_measure(r->measurements, r->evolution, due, error) && hw_output_step(r, error);
}

static bool may_go_on(hw_run *r, hw_error *error) {
    const char *reason = hw_stop_reason(&r->deadline);
    return !reason || hw_fail(error, HW_STOPPED, "stopped by %s at t = %g; continue with --restart",
                              reason, hw_evolution_time(r->evolution));
}

static bool take_step(hw_run *r, hw_error *error) {
    hw_evolution *e = r->evolution;
    const hw_series *punctures = &r->measurements->tables[HW_PUNCTURES].series;
    if (e->mesh->grid.temporary_levels > 0 &&
        hw_punctures_spread(punctures) < r->setup.meeting_distance)
        hw_evolution_end_infall(e, e->step);
    return hw_evolution_step(e, error);
}

static double expected_point_steps(const hw_run *r) {
    const hw_evolution *e = r->evolution;
    long long infall_steps = e->infall_steps;
    if (infall_steps == HW_STILL_FALLING)
        infall_steps = e->step > r->setup.infall_steps ? e->step : r->setup.infall_steps;
    return hw_grid_run_point_steps(&r->setup.grid, r->setup.steps, infall_steps);
}

static void evolve(hw_run *r, hw_error *error) {
    const hw_evolution *e = r->evolution;
    hw_progress progress =
        hw_progress_begin(r->setup.steps, r->setup.dt, hw_evolution_point_steps(e));
    while (e->step < r->setup.steps && may_go_on(r, error) && take_step(r, error) &&
           observe(r, error))
        if (hw_rank() == 0)
            hw_progress_show(&progress, e->step, hw_evolution_point_steps(e),
                             expected_point_steps(r));
    hw_progress_end(&progress);
}

static void run_planned(hw_run *r, hw_startup *startup, const hw_options *options,
                        hw_error *error) {
    hw_beginning beginning =
        hw_rank() == 0 ? hw_startup_decide(startup, options, r->params, error) : HW_BEGIN_NOTHING;
    hw_broadcast(&beginning, sizeof beginning);
    if (!hw_agree(error) || beginning == HW_BEGIN_NOTHING ||
        !hw_checkpoint_try_writing(r->params->output.directory, error))
        return;
    if (hw_rank() == 0) {
        hw_print_plan(r->params, hw_rank_count());
        fflush(stdout);
    }

    start(r);
    const bool restored = beginning == HW_BEGIN_RESTORED;
    if ((!restored || hw_startup_restore(startup, r, error)) && write_parameters(r, error)) {
        if (restored)
            hw_lap(&r->evolution->mesh->watch, HW_TIME_OUTPUT);
        if (restored || observe(r, error))
            evolve(r, error);
        hw_output_finish(r, error);
    }
    hw_measurements_destroy(r->measurements);
    hw_evolution_destroy(r->evolution);
}

void hw_command_run(const hw_options *options, hw_error *error) {
    hw_run r = {.params = HW_NEW(hw_params, 1), .last_checkpoint = -1};
    hw_startup startup = {0};
    if (hw_rank() == 0)
        hw_startup_plan(&startup, options, &r, error);
    if (hw_agree(error)) {
        hw_broadcast(r.params, sizeof *r.params);
        if (hw_run_fits(options->path, r.params, error))
            run_planned(&r, &startup, options, error);
    }
    free(startup.checkpoints.step);
    hw_provenance_destroy(&r.provenance);
    free(r.params);
}
