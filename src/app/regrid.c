#include "app/regrid.h"

#include "app/machine.h"
#include "base/memory.h"
#include "io/file.h"
#include "mesh/comm.h"
#include "refine/choose.h"

#include <math.h>
#include <string.h>

/* A level is held twice while it moves, and within a step of level 0 no checkpoint can be written.
 * So a mesh that grows stops before such a step once it takes this share of the memory. */
static const double FULL = 0.7;

bool hw_read_record(const hw_params *p, bool needed, hw_series *record, hw_error *error) {
    const hw_grid grid = hw_setup_from(p).grid;
    *record = (hw_series){.columns = hw_recorded_columns(&grid)};
    if (!needed || !*p->grid.replay || (p->grid.follow == 0 && !p->grid.adapt))
        return true;
    hw_error problem = {0};
    if (hw_rank() == 0 && !hw_table_read_whole(p->grid.replay, record, &problem))
        hw_fail(error, HW_BAD_INPUT, "grid.replay: %s", problem.message);
    else if (hw_rank() == 0 && hw_recorded_fault(record, &grid))
        hw_fail(error, HW_BAD_INPUT,
                "grid.replay: %s is not the boxes.dat of a run with these levels: %s",
                p->grid.replay, hw_recorded_fault(record, &grid));
    if (!hw_agree(error))
        return false;
    hw_broadcast(&record->rows, sizeof record->rows);
    const size_t numbers = (size_t)record->rows * (size_t)record->columns;
    record->data = hw_resize(record->data, numbers, sizeof(double));
    record->capacity = record->rows;
    hw_broadcast(record->data, numbers * sizeof(double));
    return true;
}

void hw_extend_record(hw_run *r) {
    hw_series longer = {0};
    const size_t bytes = (size_t)r->record.rows * (size_t)r->record.columns * sizeof(double);
    if (bytes > 0 && hw_read_record(r->params, true, &longer, &(hw_error){0}) && longer.data &&
        longer.rows > r->record.rows && memcmp(longer.data, r->record.data, bytes) == 0) {
        hw_series_destroy(&r->record);
        r->record = longer;
    } else
        hw_series_destroy(&longer);
}

void hw_share_record(hw_run *c) {
    const hw_series *record = &c->leader->record;
    hw_series_destroy(&c->record);
    c->record.columns = record->columns;
    for (int row = 0; row < record->rows; row++)
        memcpy(hw_series_append(&c->record, 0), hw_series_row(record, row),
               (size_t)record->columns * sizeof(double));
}

/* Only a mesh that is larger than ever before is weighed. */
static bool fits(hw_run *r, const hw_layout *layout, double share, double steps, hw_error *error) {
    if (hw_layout_bytes(layout) <= r->fitting_bytes)
        return true;
    const double needed = hw_bytes_on_machine(r->params, layout), limit = hw_machine_bytes();
    if (needed > share * limit)
        hw_fail(error, HW_SYSTEM_FAILURE,
                "at t = %g the refined mesh would take %.3g GB, which leaves too little of the "
                "%.3g GB of memory here. Continue with --restart on more memory or more machines, "
                "or start again with a lower grid.resolution or grid.max_levels.",
                steps * r->setup.dt, needed / 1e9, limit / 1e9);
    if (share <= FULL && hw_agree(error))
        r->fitting_bytes = hw_layout_bytes(layout);
    return hw_agree(error);
}

static void note_lack(hw_history *history, const hw_choice *choice, double time) {
    for (int rule = 0; rule < HW_RULES; rule++)
        if (choice->lacks[rule])
            history->held_back[rule] = fmin(history->held_back[rule], time);
}

static bool regrid(void *run, int first, double steps, hw_error *error) {
    hw_run *r = run;
    hw_evolution *e = r->evolution;
    const int fixed = hw_grid_fixed_levels(&e->mesh->grid);
    hw_choice choice = hw_choose_layout(&r->setup.refinement, &r->record, e, r->measurements,
                                        first > fixed ? first : fixed, steps);
    const bool ok = !r->setup.refinement.adapts ||
                    fits(r, &choice.layout, steps == floor(steps) ? FULL : 1, steps, error);
    if (ok) {
        note_lack(&e->history, &choice, steps * e->dt);
        hw_evolution_regrid(e, &choice.layout, steps);
    }
    hw_layout_destroy(&choice.layout);
    hw_lap(&e->mesh->watch, HW_TIME_REGRIDDING);
    return ok;
}

/* Boxes that adapt or are replayed change within the steps too, and start as they should be. */
static bool changes_at_any_time(const hw_run *r) {
    return r->setup.refinement.adapts || r->record.rows > 0;
}

bool hw_start_evolution(hw_run *r, hw_error *error) {
    const hw_setup *s = &r->setup;
    hw_choice choice = {.layout = r->record.rows > 0 ? hw_layout_recorded(&r->record, &s->grid)
                                                     : hw_setup_first_layout(s)};
    r->fitting_bytes = hw_layout_bytes(&choice.layout);
    r->evolution = hw_evolution_create(&s->scheme, &choice.layout, s->dt, &r->params->initial);
    /* Each round can add one level, which gets its data from their formulae. */
    for (int round = 0; round < HW_MAX_LEVELS && s->refinement.adapts; round++) {
        choice = hw_choose_layout(&s->refinement, &r->record, r->evolution, NULL,
                                  hw_grid_fixed_levels(&s->grid), 0);
        if (r->record.rows > 0 ||
            hw_layout_first_difference(&choice.layout, &r->evolution->mesh->layout) ==
                HW_MAX_LEVELS ||
            !fits(r, &choice.layout, FULL, 0, error))
            break;
        hw_evolution_begin_again(r->evolution, &choice.layout, &r->params->initial);
    }
    hw_layout_destroy(&choice.layout);
    note_lack(&r->evolution->history, &choice, 0);
    r->evolution->regridder_context = r;
    return error->status == HW_OK;
}

bool hw_regrid_before_step(hw_run *r, hw_error *error) {
    hw_evolution *e = r->evolution;
    e->regridder = changes_at_any_time(r) ? regrid : NULL;
    const bool can_change = e->history.boxes.series.columns > 0 || e->mesh->grid.temporary_levels;
    return !can_change || (e->step == 0 && changes_at_any_time(r)) ||
           regrid(r, 0, (double)e->step, error);
}
