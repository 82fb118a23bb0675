#include "app/commands.h"

#include "app/course.h"
#include "app/machine.h"
#include "app/output.h"
#include "app/own_data.h"
#include "app/progress.h"
#include "app/record.h"
#include "app/regrid.h"
#include "app/restart.h"
#include "base/memory.h"
#include "checkpoint/write.h"
#include "config/write.h"
#include "io/directory.h"
#include "io/file.h"
#include "mesh/comm.h"
#include "plan/companion.h"
#include "plan/plan.h"
#include "plan/schedule.h"

#include <stdio.h>
#include <string.h>

static bool start(hw_run *r, hw_error *error) {
    const hw_params *p = r->params;
    r->setup = hw_setup_from(p);
    const bool ok = hw_start_evolution(r, error);
    if (r->deadline.stopping == 0) /* a companion goes on with its run's */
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
    const hw_evolution *e = r->evolution;
    const double end =
        !r->leader && hw_course_is_unresolved(r->params, &e->history, r->measurements)
            ? hw_evolution_time(e)
            : hw_course_end(r->params, &r->setup, r->measurements, e->step);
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

/* A chain of batch jobs goes on only while the first time in this message grows. */
static bool may_go_on(hw_run *r, hw_error *error) {
    const char *reason = hw_stop_reason(&r->deadline);
    const double time = hw_evolution_time(r->evolution);
    if (reason && r->leader)
        hw_fail(
            error, HW_STOPPED,
            "stopped by %s at t = %g in all, of which %g in the companion; continue with --restart",
            reason, (double)r->leader->setup.steps * r->leader->setup.dt + time, time);
    else if (reason)
        hw_fail(error, HW_STOPPED, "stopped by %s at t = %g; continue with --restart", reason,
                time);
    return !reason;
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

/* `done` is the work of the run that came before. */
static void evolve(hw_run *r, hw_progress *progress, double done, hw_error *error) {
    const hw_evolution *e = r->evolution;
    const hw_schedule schedule = hw_schedule_of(r->params, &r->setup);
    for (double before = e->point_steps; e->step < r->setup.steps && may_go_on(r, error) &&
                                         take_step(r, error) && observe(r, error);
         before = e->point_steps) {
        const double to_do = hw_schedule_point_steps(&schedule, e->step, r->setup.steps);
        const double companion = hw_companion_work(r->params);
        if (hw_rank() == 0)
            hw_progress_show(progress, e->point_steps - before,
                             (hw_stage){.time = hw_evolution_time(e),
                                        .end = (double)r->setup.steps * r->setup.dt,
                                        .is_guess = hw_course_decides_end(r->params) && to_do > 0,
                                        .in_companion = r->leader != NULL,
                                        .done = done + e->point_steps,
                                        .to_do = to_do + companion * (e->point_steps + to_do)});
    }
}

/* From the initial data, or from the newest checkpoint. False if nothing may be written. */
static bool begin(hw_run *r, hw_startup *startup, bool restored, hw_error *error) {
    if (r->leader)
        hw_share_record(r);
    if (!start(r, error) ||
        !(restored ? hw_startup_restore(startup, r, error)
                   : hw_measurements_solve(r->measurements, r->evolution, error)) ||
        !write_parameters(r, error))
        return false;
    hw_measurements_take_charges(r->measurements, r->evolution);
    if (hw_rank() == 0 && r->params->initial.solve && !restored && !r->leader)
        printf("Solved: residual %.1e, ADM mass %.7g\n", r->measurements->whole.residual,
               hw_mass_from_mu(r->params->spacetime.dimensions, r->measurements->whole.adm_mu));
    if (restored) {
        (r->leader ? hw_share_record : hw_extend_record)(r);
        hw_lap(&r->evolution->mesh->watch, HW_TIME_OUTPUT);
    }
    (void)(restored ? move_end_if_needed(r, error) : observe(r, error));
    return true;
}

/* Whether the evidence is there, on rank 0. */
static bool finish(hw_run *r, hw_evidence *evidence, hw_error *error) {
    const hw_status status = error->status;
    if (!hw_output_finish(r, error))
        return false;
    if (hw_rank() == 0)
        *evidence = (hw_evidence){r->measurements->extraction->waves, hw_record_of(r, status),
                                  r->params->output.directory};
    return true;
}

static void release_fields(hw_run *r) {
    if (r->evolution)
        hw_evolution_destroy(r->evolution);
    r->evolution = NULL;
}

static void release(hw_run *r) {
    if (r->measurements)
        hw_measurements_destroy(r->measurements);
    r->measurements = NULL;
    release_fields(r);
}

static void destroy(hw_run *r) {
    release(r);
    hw_series_destroy(&r->record);
    hw_provenance_destroy(&r->provenance);
    free(r->params);
}

/* A companion without a good checkpoint starts again, since nothing of the user's depends on it. */
static bool begin_companion(hw_run *c, hw_error *error) {
    hw_startup startup = {0};
    bool restored = hw_rank() == 0 && hw_startup_of_companion(&startup, c->params, error);
    hw_broadcast(&restored, sizeof restored);
    bool begun = hw_agree(error) && begin(c, &startup, restored, error);
    free(startup.checkpoints.step);
    if (restored && error->status == HW_BAD_INPUT) {
        *error = (hw_error){0};
        release(c);
        c->last_checkpoint = -1;
        if (hw_rank() == 0)
            hw_directory_clear(c->params->output.directory, error);
        begun = hw_agree(error) && begin(c, NULL, false, error);
    }
    return begun;
}

/* It follows a run that is complete, and so needs no more memory than that did. Its failure costs
 * only the error bars. If it stops, so has the whole run. */
static bool run_companion(hw_run *c, const hw_run *r, hw_progress *progress, double done,
                          hw_evidence *evidence, hw_error *error) {
    *c = (hw_run){.params = hw_companion_of(r->params),
                  .provenance.given_keys = hw_format("%s", ""),
                  .leader = r,
                  .deadline = r->deadline,
                  .earlier_seconds = -hw_stop_seconds_used(),
                  .last_checkpoint = -1};
    char *directory = hw_directory_of_companion(r->params->output.directory);
    snprintf(c->params->output.directory, HW_MAX_PATH, "%s", directory);
    free(directory);
    if (*r->params->initial.file)
        snprintf(c->params->initial.file, HW_MAX_PATH, "../%.255s", r->params->initial.file);
    const bool begun = begin_companion(c, error);
    if (begun && error->status == HW_OK)
        evolve(c, progress, done, error);
    const bool finished = begun && finish(c, evidence, error);
    if (error->status == HW_EVOLUTION_FAILED || (!begun && error->status == HW_BAD_INPUT)) {
        hw_progress_end(progress);
        if (hw_rank() == 0)
            fprintf(stderr, "hyperweyl: warning: in the companion run, %.*s\n",
                    (int)strcspn(error->message, "\n"), error->message);
        *error = (hw_error){0};
    }
    return finished;
}

static void run_both(hw_run *r, hw_error *error) {
    hw_progress progress = hw_progress_begin();
    hw_evidence own = {0}, other = {0};
    if (error->status == HW_OK)
        evolve(r, &progress, 0, error);
    if (!finish(r, &own, error)) {
        hw_progress_end(&progress);
        return;
    }
    const hw_stopwatch watch = r->evolution->mesh->watch;
    const double done = r->evolution->point_steps;
    release_fields(r);
    hw_run companion = {0};
    const bool wanted = error->status == HW_OK && r->params->errors.companion > 0;
    const bool made = wanted && run_companion(&companion, r, &progress, done, &other, error);
    if (wanted && error->status != HW_OK)
        own.record.status = HW_STOPPED;
    own.record.companion_point_steps = other.record.point_steps;
    own.record.wall_seconds += other.record.wall_seconds;
    hw_progress_end(&progress);
    hw_output_results(&own, made ? &other : NULL, &watch, error);
    destroy(&companion);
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
    if (hw_rank() == 0 && hw_own_data_keep(r->params, error)) {
        hw_print_plan(r->params, hw_rank_count());
        fflush(stdout);
    }
    if (hw_agree(error) && begin(r, startup, beginning == HW_BEGIN_RESTORED, error))
        run_both(r, error);
}

void hw_command_run(const hw_options *options, hw_error *error) {
    hw_run r = {.params = HW_NEW(hw_params, 1), .last_checkpoint = -1};
    hw_startup startup = {0};
    if (hw_rank() == 0)
        hw_startup_plan(&startup, options, &r, error);
    if (hw_agree(error)) {
        hw_broadcast(r.params, sizeof *r.params);
        hw_own_data_share(r.params);
        if (hw_run_fits(options->path, r.params, error))
            run_planned(&r, &startup, options, error);
    }
    free(startup.checkpoints.step);
    destroy(&r);
}
