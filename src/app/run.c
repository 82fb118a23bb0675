#include "app/commands.h"

#include "app/machine.h"
#include "app/output.h"
#include "app/progress.h"
#include "app/regrid.h"
#include "app/restart.h"
#include "base/memory.h"
#include "checkpoint/write.h"
#include "config/write.h"
#include "io/file.h"
#include "mesh/comm.h"
#include "plan/course.h"
#include "plan/plan.h"
#include "plan/schedule.h"

#include <stdio.h>
#include <string.h>

static bool start(hw_run *r, hw_error *error) {
    const hw_params *p = r->params;
    r->setup = hw_setup_from(p);
    const bool ok = hw_start_evolution(r, error);
    r->deadline =
        hw_deadline_for(p->checkpoint.wall_limit, hw_layout_bytes(&r->evolution->mesh->layout));
    hw_waves *waves = hw_waves_create(
        p->spacetime, p->extraction.points, p->extraction.radius_count, p->extraction.radii,
        hw_properties_of(&p->initial, p->spacetime.dimensions).adm_mu);
    double centre[3];
    hw_setup_position(p, p->extraction.centre, centre);
    r->measurements = hw_measurements_create(r->evolution, &p->initial,
                                             hw_extraction_create(&r->setup.fixed, waves, centre));
    return ok;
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
        free(r->provenance.parameters);
        r->provenance.parameters = hw_params_text(r->params);
        if (write_text(r, "parameters.cfg", r->provenance.parameters, error))
            write_text(r, "parameters.json", json, error);
        free(json);
        fflush(stdout);
    }
    return hw_agree(error);
}

/* parameters.cfg and the checkpoints then have the new end. Collective. */
static bool move_end_if_needed(hw_run *r, hw_error *error) {
    double end = r->params->time.end;
    if (r->evolution->step >= r->setup.steps)
        end = hw_course_end(r->params, &r->setup, r->measurements);
    else if (hw_course_is_over(r->params, &r->setup, r->measurements))
        end = hw_evolution_time(r->evolution);
    if (hw_setup_steps_to(&r->setup, end) == r->setup.steps)
        return true;
    r->params->time.end = end;
    r->setup.steps = hw_setup_steps_to(&r->setup, end);
    return write_parameters(r, error);
}

static bool observe(hw_run *r, hw_error *error) {
    const long long step = r->evolution->step;
    const hw_due due = {hw_setup_is_due(&r->setup, step, r->params->constraints.every),
                        hw_setup_is_due(&r->setup, step, r->params->horizons.every)};
    return hw_measure(r->measurements, r->evolution, due, error) && move_end_if_needed(r, error) &&
           hw_output_step(r, error);
}

static bool may_go_on(hw_run *r, hw_error *error) {
    const char *reason = hw_stop_reason(&r->deadline);
    return !reason || hw_fail(error, HW_STOPPED, "stopped by %s at t = %g; continue with --restart",
                              reason, hw_evolution_time(r->evolution));
}

static void add_causes(const hw_params *params, hw_error *error) {
    char *causes = hw_causes_of_failure(params);
    const size_t used = strlen(error->message);
    snprintf(error->message + used, sizeof error->message - used, "\n%.*s", (int)strlen(causes) - 1,
             causes);
    free(causes);
}

static bool take_step(hw_run *r, hw_error *error) {
    if (!hw_regrid_before_step(r, error)) {
        r->is_whole = true;
        return false;
    }
    const bool ok = hw_evolution_step(r->evolution, error);
    if (error->status == HW_EVOLUTION_FAILED)
        add_causes(r->params, error);
    return ok;
}

static void evolve(hw_run *r, hw_error *error) {
    const hw_evolution *e = r->evolution;
    const hw_schedule schedule = hw_schedule_of(r->params, &r->setup);
    hw_progress progress = hw_progress_begin(r->setup.steps, r->setup.dt, e->point_steps);
    while (e->step < r->setup.steps && may_go_on(r, error) && take_step(r, error) &&
           observe(r, error))
        if (hw_rank() == 0)
            hw_progress_show(&progress, e->step, r->setup.steps, e->point_steps,
                             hw_schedule_point_steps(&schedule, e->step, r->setup.steps));
    hw_progress_end(&progress);
}

static void run_planned(hw_run *r, hw_startup *startup, const hw_options *options,
                        hw_error *error) {
    /* A checkpoint has the record in it. A fault in the file must show before anything is removed.
     */
    bool continues = startup->checkpoints.count > 0;
    hw_broadcast(&continues, sizeof continues);
    if (!hw_read_record(r->params, !continues, &r->record, error))
        return;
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

    const bool restored = beginning == HW_BEGIN_RESTORED;
    if (start(r, error) && (!restored || hw_startup_restore(startup, r, error)) &&
        write_parameters(r, error)) {
        if (restored) {
            hw_extend_record(r);
            hw_lap(&r->evolution->mesh->watch, HW_TIME_OUTPUT);
        }
        if (restored ? move_end_if_needed(r, error) : observe(r, error))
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
    hw_series_destroy(&r.record);
    hw_provenance_destroy(&r.provenance);
    free(r.params);
}
