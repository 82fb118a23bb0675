#include "app/record.h"

#include "app/course.h"
#include "base/memory.h"
#include "base/threads.h"
#include "measure/damping.h"
#include "mesh/comm.h"
#include "plan/accuracy.h"

static hw_steady_mode mode_of_horizon(const hw_measurements *m, const hw_seed *seed) {
    if (seed->amplitude == 0)
        return HW_NO_MODE;
    hw_series bulge = hw_horizons_bulge(&m->tables[HW_HORIZON_SHAPES].series, seed->m);
    const hw_steady_mode mode = hw_instability_of_horizon(&bulge, seed);
    hw_series_destroy(&bulge);
    return mode;
}

/* As it was known after the first `rows` searches. */
static hw_remnant remnant_after(const hw_run *r, int rows) {
    hw_series horizons = r->measurements->tables[HW_HORIZONS].series;
    hw_series spins = r->measurements->tables[HW_HORIZON_SPINS].series;
    spins.rows -= horizons.rows - rows;
    horizons.rows = rows;
    hw_remnant remnant = HW_NO_REMNANT;
    double first_time;
    hw_horizons_remnant(&horizons, &first_time, &remnant.mass);
    hw_horizons_remnant_spin(&horizons, &spins, r->params->spacetime.dimensions,
                             remnant.angular_momentum, &remnant.spin);
    return remnant;
}

static hw_remnant last_remnant(const hw_run *r, double first_time) {
    const hw_series *horizons = &r->measurements->tables[HW_HORIZONS].series;
    const double middle = (first_time + hw_horizons_last_found(horizons)) / 2;
    hw_remnant last = remnant_after(r, horizons->rows), least = last, most = last;
    for (int rows = horizons->rows - 1; rows > 0 && hw_series_row(horizons, rows)[0] > middle;
         rows--) {
        const hw_remnant earlier = remnant_after(r, rows);
        least = (hw_remnant){.mass = fmin(least.mass, earlier.mass),
                             .spin = fmin(least.spin, earlier.spin)};
        most = (hw_remnant){.mass = fmax(most.mass, earlier.mass),
                            .spin = fmax(most.spin, earlier.spin)};
    }
    if (middle > first_time) {
        last.mass_drift = most.mass - least.mass;
        last.spin_drift = most.spin - least.spin;
    }
    return last;
}

static void record_string(const hw_measurements *m, int D, hw_run_record *record) {
    const hw_series *table = &m->tables[HW_STRING].series;
    hw_string_state *state = &record->string;
    *state =
        (hw_string_state){.sought = true, .min_radius = NAN, .max_radius = NAN, .area_ratio = NAN};
    hw_series mode = {.columns = 2};
    double largest_area = 0;
    for (int i = 0; i < table->rows; i++) {
        const double *row = hw_series_row(table, i);
        if (row[HW_STRING_FOUND] == 0)
            continue;
        hw_series_append(&mode, row[0])[1] = row[HW_STRING_MODE];
        state->min_radius = row[HW_STRING_MIN_RADIUS];
        state->max_radius = row[HW_STRING_MAX_RADIUS];
        state->area_ratio = row[HW_STRING_AREA_RATIO];
        largest_area = fmax(largest_area, state->area_ratio);
        state->area_fall = fmax(state->area_fall, largest_area - state->area_ratio);
    }
    const hw_tube tube = hw_string_last(&m->tables[HW_STRING_SHAPES].series, &state->last_found);
    state->bulge_count = hw_string_bulges(&tube, HW_MAX_BULGES, state->bulges);
    record->last_search = hw_horizons_last_search(table);
    const hw_seed *seed = &record->source.seed;
    record->horizon_mode = seed->amplitude > 0 ? hw_string_growth(&mode, seed, D) : HW_NO_MODE;
    free(tube.nodes);
    hw_series_destroy(&mode);
}

void hw_record_complete(hw_run_record *record, const hw_params *p, const hw_series *punctures,
                        const hw_waves *waves) {
    const hw_setup setup = hw_setup_from(p);
    /* An earlier release solved nothing, and its parameters do not say so. */
    hw_params *as_run = hw_params_copy(p);
    as_run->initial.solve &= isfinite(record->residual);
    if (!as_run->initial.solve)
        hw_run_record_set_data(record, &p->initial, p->spacetime.dimensions);
    record->source = hw_source_of(as_run);
    hw_params_destroy(as_run);
    free(as_run);
    record->eccentricity =
        hw_eccentricity_of_run(&p->initial, p->spacetime.dimensions, punctures, waves);
    record->meeting_time = hw_course_meeting_time(&setup, punctures);
    record->before_merger = hw_course_before_merger(
        p, record->horizon_found ? record->horizon_time : NAN, record->meeting_time);
}

hw_run_record hw_record_of(const hw_run *r, hw_status status) {
    const hw_params *p = r->params;
    const hw_measurements *m = r->measurements;
    const hw_series *horizons = &m->tables[HW_HORIZONS].series;
    const hw_series *punctures = &m->tables[HW_PUNCTURES].series;
    hw_run_record record = {
        .status = status,
        .time = hw_evolution_time(r->evolution),
        .adm_mass = hw_mass_from_mu(p->spacetime.dimensions, m->whole.adm_mu),
        .escape_time = hw_course_escape_time(p, &r->setup, &r->evolution->history, punctures),
        .held_back_time = hw_history_held_back(&r->evolution->history),
        .exposure_time = hw_damping_first_exposed(&m->tables[HW_DAMPING].series),
        .max_multipole = p->extraction.max_multipole,
        .cutoff = p->extraction.cutoff,
        .companion = p->errors.companion,
        .point_steps = llround(r->evolution->point_steps),
        .wall_seconds = hw_wall_seconds(r),
        .ranks = hw_rank_count(),
        .threads = hw_thread_count()};
    record.speed_at_infinity =
        m->whole.superposed && !m->whole.solved ? NAN : hw_horizons_speed_at_infinity(horizons);
    record.residual = m->whole.solved ? m->whole.residual : NAN;
    HW_FOR_AXES(axis) {
        record.adm_momentum[axis] = m->whole.adm_momentum[axis];
        record.adm_angular_momentum[axis] = m->whole.adm_angular_momentum[axis];
    }
    double mu;
    record.outcome = hw_course_outcome(p, &r->setup, m, &record.scattering_angle);
    record.horizon_found = hw_measurements_remnant(m, &record.horizon_time, &mu);
    record.remnant = record.horizon_found ? last_remnant(r, record.horizon_time) : HW_NO_REMNANT;
    hw_run_record_set_searches(&record, hw_horizons_last_search(horizons),
                               hw_horizons_last_found(horizons));
    hw_record_complete(&record, p, punctures, m->extraction->waves);
    if (m->whole.tube_radius > 0)
        record_string(m, p->spacetime.dimensions, &record);
    else
        record.horizon_mode = mode_of_horizon(m, &record.source.seed);
    return record;
}
