#include "app/restart.h"

#include "app/course.h"
#include "app/load.h"
#include "app/own_data.h"
#include "base/memory.h"
#include "checkpoint/read.h"
#include "config/inherit.h"
#include "io/directory.h"
#include "io/file.h"
#include "mesh/comm.h"
#include "results/run_record.h"
#include "snapshot/snapshot.h"

#include <stdio.h>

static bool lock(hw_startup *startup, const char *directory, hw_error *error) {
    bool locked = true;
    if (!startup->has_lock)
        startup->has_lock =
            hw_directory_create(directory, error) && hw_directory_lock(directory, &locked, error);
    if (startup->has_lock && !locked)
        fprintf(stderr,
                "hyperweyl: warning: the file system of %s has no locks, so nothing keeps a second "
                "run out of it\n",
                directory);
    return startup->has_lock;
}

/* Passes over the newest checkpoint if it is damaged. True if the search is over. */
static bool judge(hw_startup *startup, hw_verdict verdict, const hw_error *problem,
                  hw_error *error) {
    if (verdict == HW_CHECKPOINT_REFUSED || verdict == HW_CHECKPOINT_UNREADABLE)
        *error = *problem;
    if (verdict == HW_CHECKPOINT_DAMAGED && hw_rank() == 0) {
        fprintf(stderr, "hyperweyl: warning: %s\n", problem->message);
        startup->checkpoints.count--;
    }
    return verdict != HW_CHECKPOINT_DAMAGED;
}

/* The path, as a new string, of the newest checkpoint whose provenance can be read, or NULL. */
static char *find_provenance(hw_startup *startup, const char *directory, hw_provenance *provenance,
                             hw_error *error) {
    const hw_steps *steps = &startup->checkpoints;
    while (steps->count > 0 && error->status == HW_OK) {
        char *path = hw_step_path(directory, HW_CHECKPOINTS, steps->step[steps->count - 1]);
        hw_error problem = {0};
        const hw_verdict verdict = hw_checkpoint_read_provenance(path, provenance, &problem);
        if (verdict == HW_CHECKPOINT_GOOD)
            return path;
        judge(startup, verdict, &problem, error);
        hw_provenance_destroy(provenance);
        free(path);
    }
    return NULL;
}

bool hw_startup_plan(hw_startup *startup, const hw_options *options, hw_run *run, hw_error *error) {
    hw_params *params = run->params;
    const char *directory = params->output.directory;
    hw_report report = {0};
    hw_provenance provenance = {0};
    char *path = NULL;
    if (hw_load_read(options, params, &report, error) && options->restart &&
        hw_directory_has(directory, HW_CHECKPOINTS.folder) && lock(startup, directory, error) &&
        hw_steps_list(directory, HW_CHECKPOINTS, &startup->checkpoints, error)) {
        startup->listed = startup->checkpoints.count;
        path = find_provenance(startup, directory, &provenance, error);
    }
    if (error->status == HW_OK)
        hw_own_data_read(params, options->path,
                         path || (options->restart && hw_directory_has(directory, "summary.json")),
                         &report);
    run->provenance.given_keys = hw_params_given_keys(params);
    const bool ok = path && report.errors == 0
                        ? hw_load_continuation(params, &report, path, &provenance, error)
                        : hw_load_plan(params, &report, error);
    if (params->time.end_is_open)
        hw_given_keys_remove(run->provenance.given_keys, "time.end");
    hw_provenance_destroy(&provenance);
    free(path);
    return ok;
}

static bool directory_holds_this_run(const hw_params *p, hw_error *error) {
    char *path = hw_format("%s/parameters.cfg", p->output.directory);
    char *text = hw_file_read(path, error);
    const bool same = text && hw_is_this_run(path, text, p, error);
    free(text);
    free(path);
    return same;
}

/* False if there is no sound summary. One that the system does not let us read is an error too. */
static bool read_summary(const char *directory, hw_run_record *record, hw_error *error) {
    char *path = hw_format("%s/summary.json", directory);
    hw_error problem = {0};
    const bool ok = !hw_file_is_absent(path) && hw_run_record_read(record, path, &problem);
    if (problem.status == HW_SYSTEM_FAILURE)
        *error = problem;
    free(path);
    return ok;
}

/* The summary that `analyse` gives a killed run has no performance. */
static bool has_ended(const char *directory, hw_error *error) {
    hw_run_record record;
    return hw_directory_has(directory, "summary.json") &&
           (!read_summary(directory, &record, error) || record.ranks > 0);
}

static bool has_same_analysis(const hw_run_record *record, const hw_params *p) {
    return p->extraction.radius_count == 0 ||
           (record->cutoff == p->extraction.cutoff &&
            record->max_multipole == p->extraction.max_multipole);
}

/* A finished run can be given a companion, or another one, as long as it has its checkpoint. */
static bool has_its_companion(const hw_startup *startup, const hw_run_record *record,
                              const hw_params *p) {
    return p->errors.companion == 0 || record->companion == p->errors.companion ||
           startup->checkpoints.count == 0;
}

static bool is_finished(const hw_startup *startup, const hw_params *p, hw_error *error) {
    const char *directory = p->output.directory;
    const hw_setup setup = hw_setup_from(p);
    hw_run_record record;
    hw_error problem = {0};
    const bool finished = read_summary(directory, &record, error) && record.status == HW_OK &&
                          (record.time > ((double)setup.steps - 0.5) * setup.dt ||
                           (hw_course_decides_end(p) && startup->listed == 0)) &&
                          hw_directory_has(directory, "parameters.cfg") &&
                          directory_holds_this_run(p, &problem) && has_same_analysis(&record, p) &&
                          has_its_companion(startup, &record, p);
    if (problem.status == HW_SYSTEM_FAILURE)
        *error = problem;
    return finished;
}

static bool fail_without_checkpoint(const char *directory, hw_error *error) {
    return hw_fail(error, HW_BAD_INPUT,
                   "%s holds results, but no good checkpoint to continue from. Choose another "
                   "--output, or replace the results with --overwrite.",
                   directory);
}

/* Only what this same run left, when it was killed before its first checkpoint, may go. */
static bool may_start_again(const hw_startup *startup, const hw_params *p, hw_error *error) {
    const char *directory = p->output.directory;
    if (startup->listed > 0 || has_ended(directory, error) ||
        !hw_directory_has(directory, "parameters.cfg"))
        return fail_without_checkpoint(directory, error);
    return directory_holds_this_run(p, error);
}

hw_beginning hw_startup_decide(hw_startup *startup, const hw_options *options,
                               const hw_params *params, hw_error *error) {
    const char *directory = params->output.directory;
    if (!lock(startup, directory, error))
        return HW_BEGIN_NOTHING;
    if (options->restart && is_finished(startup, params, error)) {
        printf("The run in %s is complete: there is nothing left to do.\n", directory);
        return HW_BEGIN_NOTHING;
    }
    if (error->status != HW_OK)
        return HW_BEGIN_NOTHING;
    if (startup->checkpoints.count > 0)
        return HW_BEGIN_RESTORED;

    char *result = hw_directory_find_result(directory, error);
    if (result && options->restart)
        may_start_again(startup, params, error);
    else if (result && !options->overwrite)
        hw_fail(error, HW_BAD_INPUT,
                "%s is from an earlier run. Continue that with --restart, replace it with "
                "--overwrite, or choose another --output.",
                result);
    free(result);
    return error->status == HW_OK && hw_directory_clear(directory, error) ? HW_BEGIN_AFRESH
                                                                          : HW_BEGIN_NOTHING;
}

bool hw_startup_of_companion(hw_startup *startup, const hw_params *p, hw_error *error) {
    const char *directory = p->output.directory;
    if (!hw_directory_create(directory, error) ||
        !hw_steps_list(directory, HW_CHECKPOINTS, &startup->checkpoints, error))
        return false;
    startup->listed = startup->checkpoints.count;
    if (startup->listed == 0)
        hw_directory_clear(directory, error);
    return startup->listed > 0;
}

/* The step of the next checkpoint to try. An older one could be from another run. For rank 0. */
static long long next_candidate(hw_startup *startup, const hw_params *p, hw_error *error) {
    hw_provenance provenance = {0};
    char *path = find_provenance(startup, p->output.directory, &provenance, error);
    const bool found = path ? hw_is_this_run(path, provenance.parameters, p, error)
                            : fail_without_checkpoint(p->output.directory, error);
    hw_provenance_destroy(&provenance);
    free(path);
    return found ? startup->checkpoints.step[startup->checkpoints.count - 1] : -1;
}

/* True if the search is over. Collective. */
static bool try_checkpoint(hw_startup *startup, hw_run *r, long long step, hw_error *error) {
    char *path = hw_step_path(r->params->output.directory, HW_CHECKPOINTS, step), *lacking;
    hw_checkpoint checkpoint = {
        .evolution = r->evolution, .measurements = r->measurements, .record = &r->record};
    hw_error problem = {0};
    const hw_verdict verdict = hw_checkpoint_read(path, &checkpoint, &lacking, &problem);
    if (verdict == HW_CHECKPOINT_GOOD) {
        r->earlier_seconds += checkpoint.wall_seconds;
        r->last_checkpoint = r->evolution->step;
        if (hw_rank() == 0 && !r->leader)
            printf("Continuing from %s, at t = %g\n", path, hw_evolution_time(r->evolution));
        if (hw_rank() == 0 && *lacking)
            fprintf(stderr,
                    "hyperweyl: warning: %s is older than these tables, which start now: %s\n",
                    path, lacking);
    }
    free(lacking);
    free(path);
    return judge(startup, verdict, &problem, error);
}

/* Left in place, they would be replaced or removed as the run goes on. For rank 0. */
static bool set_damaged_aside(const hw_startup *startup, const char *directory, hw_error *error) {
    for (int i = startup->checkpoints.count; i < startup->listed; i++)
        if (!hw_step_set_aside(directory, HW_CHECKPOINTS, startup->checkpoints.step[i], error))
            return false;
    return true;
}

/* The index drops a snapshot before its file goes. */
static bool remove_outdated(const hw_run *r, hw_error *error) {
    const char *directory = r->params->output.directory;
    const long long step = r->evolution->step;
    return hw_directory_reopen(directory, error) &&
           (r->params->output.fields_every == 0 ||
            hw_snapshots_index(r->params, r->evolution, error)) &&
           hw_steps_keep(directory, HW_SNAPSHOTS, 0, step, error) &&
           hw_steps_keep(directory, HW_SNAPSHOT_TABLES, 0, step, error);
}

bool hw_startup_restore(hw_startup *startup, hw_run *r, hw_error *error) {
    long long step;
    do {
        step = hw_rank() == 0 ? next_candidate(startup, r->params, error) : 0;
        hw_broadcast(&step, sizeof step);
    } while (hw_agree(error) && !try_checkpoint(startup, r, step, error));
    if (error->status != HW_OK)
        return false;

    /* A run cannot be shortened, and parameters.cfg must describe what was run. */
    if (r->evolution->step > r->setup.steps) {
        r->params->time.end = hw_evolution_time(r->evolution);
        r->setup.steps = r->evolution->step;
    }
    if (hw_rank() == 0 && set_damaged_aside(startup, r->params->output.directory, error))
        remove_outdated(r, error);
    return hw_agree(error);
}
