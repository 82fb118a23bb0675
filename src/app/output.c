#include "app/output.h"

#include "app/course.h"
#include "base/memory.h"
#include "checkpoint/write.h"
#include "io/file.h"
#include "io/step_files.h"
#include "mesh/comm.h"
#include "results/waves_file.h"
#include "snapshot/snapshot.h"
#include "snapshot/surfaces.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* A file that is rewritten as it grows waits this many times as long as it took. */
static const double SERIES_PAUSE = 150, INDEX_PAUSE = 20;
static const double SHORTEST_PAUSE = 2; /* seconds */

static bool write_index(hw_run *r, hw_error *error) {
    const double started = hw_seconds();
    const bool ok = (r->params->output.fields_every == 0 ||
                     hw_snapshots_index(r->params, r->evolution, error)) &&
                    hw_surfaces_index(r->params->output.directory, r->evolution, error);
    r->next_index = started + INDEX_PAUSE * (hw_seconds() - started);
    return ok;
}

static bool write_table(const hw_table *table, const char *directory, hw_error *error) {
    char *path = hw_format("%s/%s.dat", directory, table->name);
    const bool ok = table->series.rows > 0
                        ? hw_table_write(path, table->header, &table->series, error)
                        : hw_file_remove(path, error);
    free(path);
    return ok;
}

static bool write_series(hw_run *r, hw_error *error) {
    const double started = hw_seconds();
    const char *directory = r->params->output.directory;
    bool ok = hw_waves_write(r->measurements->extraction->waves,
                             hw_course_before_merger_of(r->params, &r->setup, r->measurements),
                             directory, error);
    for (int t = 0; t < HW_TABLES; t++)
        ok = ok && write_table(&r->measurements->tables[t], directory, error);
    ok = ok && write_table(&r->evolution->history.boxes, directory, error) && write_index(r, error);
    r->next_save = started + fmax(SERIES_PAUSE * (hw_seconds() - started), SHORTEST_PAUSE);
    return ok;
}

/* The last good checkpoint stays beside the new one. Collective. */
static bool write_checkpoint(hw_run *r, hw_error *error) {
    if (r->last_checkpoint == r->evolution->step)
        return true;
    const double started = hw_seconds();
    const char *directory = r->params->output.directory;
    const hw_checkpoint checkpoint = {r->evolution, r->measurements, &r->record, r->provenance,
                                      hw_wall_seconds(r)};
    if (!hw_checkpoint_write(directory, &checkpoint, error))
        return false;
    if (hw_rank() == 0)
        hw_steps_keep(directory, HW_CHECKPOINTS, r->last_checkpoint, LLONG_MAX, error);
    r->last_checkpoint = r->evolution->step;
    r->deadline.stopping = fmax(r->deadline.stopping, hw_seconds() - started);
    return hw_agree(error);
}

/* Collective. */
static bool write_snapshot(hw_run *r, hw_error *error) {
    const hw_params *p = r->params;
    if ((r->setup.scales.has_horizons || r->setup.scales.may_collapse) && p->horizons.every > 0) {
        const hw_horizons_now found = hw_measurements_horizons_now(r->measurements, r->evolution);
        if (hw_rank() == 0)
            hw_surfaces_write(p->output.directory, r->evolution->step, &found, error);
        free(found.shapes);
        free(found.tube.nodes);
    }
    return hw_agree(error) && hw_snapshot_write(p, r->evolution, error);
}

bool hw_output_step(hw_run *r, hw_error *error) {
    const long long step = r->evolution->step;
    const bool snapshot = hw_setup_is_due(&r->setup, step, r->params->output.fields_every);
    const bool checkpoint = step > 0 && step < r->setup.steps &&
                            hw_setup_is_due(&r->setup, step, r->params->checkpoint.every);
    const bool written =
        (!snapshot || write_snapshot(r, error)) && (!checkpoint || write_checkpoint(r, error));
    if (written && hw_rank() == 0 && step < r->setup.steps) {
        if (checkpoint || hw_seconds() >= r->next_save)
            write_series(r, error);
        else if (snapshot && hw_seconds() >= r->next_index)
            write_index(r, error);
    }
    const bool ok = hw_agree(error);
    hw_lap(&r->evolution->mesh->watch, HW_TIME_OUTPUT);
    return ok;
}

static void print_time_shares(const hw_stopwatch *watch) {
    static const char *const names[HW_TIME_KINDS] = {"kernel",      "transfers", "exchange",
                                                     "measurement", "output",    "regridding"};
    printf("Seconds on rank 0:");
    for (int kind = 0; kind < HW_TIME_KINDS; kind++)
        printf("%s %s %.3f", kind ? "," : "", names[kind], watch->seconds[kind]);
    printf("\n");
}

/* A failure to write takes the place of a mere stop, but not of an earlier failure. Collective. */
static bool settle(hw_error *writing, hw_error *error) {
    if (hw_agree(writing))
        return true;
    if (error->status == HW_OK || error->status == HW_STOPPED)
        *error = *writing;
    else if (hw_rank() == 0 && strcmp(writing->message, error->message) != 0)
        fprintf(stderr, "hyperweyl: %s\n", writing->message);
    return false;
}

bool hw_output_finish(hw_run *r, hw_error *error) {
    const hw_status status = error->status;
    const bool sound = status == HW_OK || status == HW_STOPPED || r->is_whole;
    /* The checkpoint comes first, since SIGKILL may follow a SIGTERM closely. The series are worth
     * a try even if there was no room for it. */
    hw_error writing = {0};
    if (sound)
        write_checkpoint(r, &writing);
    if (hw_rank() == 0)
        write_series(r, &writing);
    hw_lap(&r->evolution->mesh->watch, HW_TIME_OUTPUT);
    return settle(&writing, error) && status != HW_SYSTEM_FAILURE;
}

void hw_output_results(const hw_evidence *run, const hw_evidence *companion,
                       const hw_stopwatch *watch, hw_error *error) {
    hw_error writing = {0};
    if (hw_rank() == 0) {
        char *table = hw_results_write(run, companion, &writing);
        print_time_shares(watch);
        if (table)
            fputs(table, stdout);
        free(table);
    }
    settle(&writing, error);
}
