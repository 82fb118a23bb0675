#include "measure/measurements.h"

#include "base/memory.h"
#include "measure/charges.h"
#include "measure/damping.h"
#include "measure/punctures.h"

#define LISTED(name) &hw_##name##_diagnostic,
static const hw_diagnostic *const DIAGNOSTICS[] = {HW_DIAGNOSTICS(LISTED)};

hw_measurements *hw_measurements_create(const hw_evolution *evolution, const hw_initial_data *data,
                                        hw_extraction *extraction) {
    hw_measurements *m = HW_NEW(hw_measurements, 1);
    m->data = data;
    m->whole = hw_properties_of(data, evolution->scheme.symmetry.dimensions);
    m->extraction = extraction;
    m->finder = hw_finder_create();
    m->tables[HW_PUNCTURES] = hw_punctures_table(data);
    m->tables[HW_HORIZONS] = hw_horizons_table(&m->whole);
    m->tables[HW_HORIZON_SHAPES] = hw_horizon_shapes_table(evolution->mesh->grid.axes);
    m->tables[HW_HORIZON_SPINS] = hw_horizon_spins_table(&m->whole, evolution->mesh->grid.axes);
    m->tables[HW_DAMPING] = hw_damping_table(&evolution->scheme);
    m->tables[HW_STRING] = hw_string_table(&m->whole);
    m->tables[HW_STRING_SHAPES] = hw_string_shapes_table(&m->whole);
    m->tables[HW_CHARGES] = hw_charges_table(data);
    for (int d = 0; d < HW_LENGTH(DIAGNOSTICS); d++)
        m->tables[HW_FIRST_DIAGNOSTIC + d] = DIAGNOSTICS[d]->table(&evolution->mesh->grid);
    return m;
}

void hw_measurements_destroy(hw_measurements *m) {
    for (int t = 0; t < HW_TABLES; t++) {
        free(m->tables[t].header);
        hw_series_destroy(&m->tables[t].series);
    }
    hw_extraction_destroy(m->extraction);
    hw_finder_destroy(m->finder);
    free(m);
}

bool hw_measurements_solve(hw_measurements *m, hw_evolution *evolution, hw_error *error) {
    hw_solution solution;
    if (m->data->solve && hw_solve_constraints(evolution, m->data, &solution, error))
        hw_charges_record(&solution, evolution->scheme.symmetry.dimensions,
                          &m->tables[HW_CHARGES].series);
    return error->status == HW_OK;
}

void hw_measurements_take_charges(hw_measurements *m, hw_evolution *e) {
    hw_charges_recall(&m->tables[HW_CHARGES].series, e->scheme.symmetry.dimensions, &m->whole);
    m->extraction->waves->mu = m->whole.adm_mu;
    m->extraction->waves->size =
        m->whole.body_count == 0 && m->whole.adm_mu > 0 ? m->whole.size : 0;
    e->boundary = hw_boundary_for(&e->scheme, &e->variables, m->data, m->whole.adm_mu);
}

static bool follows_string(const hw_measurements *m) {
    return m->whole.tube_radius > 0;
}

static void search_horizons(hw_measurements *m, const hw_evolution *evolution) {
    if (follows_string(m))
        hw_string_measure(evolution, m->data, &m->tables[HW_STRING].series,
                          &m->tables[HW_STRING_SHAPES].series);
    else if (m->whole.body_count > 0 || m->whole.may_collapse)
        hw_horizons_measure(m->finder, evolution, &m->whole, &m->tables[HW_PUNCTURES].series,
                            (hw_horizon_series){&m->tables[HW_HORIZONS].series,
                                                &m->tables[HW_HORIZON_SPINS].series,
                                                &m->tables[HW_HORIZON_SHAPES].series});
}

/* Those of the last search, if it was now. */
static hw_horizons_now found_at(const hw_measurements *m, const hw_evolution *evolution) {
    const double now = hw_evolution_time(evolution);
    double time;
    hw_horizons_now found = {.shapes = HW_NEW(hw_numbered_shape, 1 + m->whole.body_count),
                             .tube = hw_string_last(&m->tables[HW_STRING_SHAPES].series, &time)};
    found.count = hw_horizons_at(&m->tables[HW_HORIZON_SHAPES].series, evolution->mesh->grid.axes,
                                 now, found.shapes);
    found.tube.count = time == now ? found.tube.count : 0;
    return found;
}

bool hw_measure(hw_measurements *m, const hw_evolution *evolution, hw_due due, hw_error *error) {
    if (!hw_extraction_measure(m->extraction, evolution, error))
        return false;
    if (m->whole.body_count > 0)
        hw_punctures_measure(evolution, m->data, &m->tables[HW_PUNCTURES].series);
    for (int d = 0; d < HW_LENGTH(DIAGNOSTICS) && due.diagnostics; d++)
        if (m->tables[HW_FIRST_DIAGNOSTIC + d].series.columns > 0)
            DIAGNOSTICS[d]->measure(evolution, &m->tables[HW_FIRST_DIAGNOSTIC + d].series);
    if (due.horizons ||
        hw_string_is_due(&m->tables[HW_STRING].series, hw_evolution_time(evolution))) {
        search_horizons(m, evolution);
        if (follows_string(m))
            hw_damping_measure_tube(evolution, &m->tables[HW_STRING_SHAPES].series,
                                    &m->tables[HW_DAMPING].series);
        else
            hw_damping_measure(evolution, m->whole.body_count, &m->tables[HW_HORIZON_SHAPES].series,
                               &m->tables[HW_DAMPING].series);
    }
    hw_lap(&evolution->mesh->watch, HW_TIME_MEASUREMENT);
    return true;
}

hw_horizons_now hw_measurements_horizons_now(hw_measurements *m, const hw_evolution *evolution) {
    int rows[HW_TABLES];
    for (int t = 0; t < HW_TABLES; t++)
        rows[t] = m->tables[t].series.rows;
    const hw_series *searches = &m->tables[follows_string(m) ? HW_STRING : HW_HORIZONS].series;
    if (hw_horizons_last_search(searches) != hw_evolution_time(evolution))
        search_horizons(m, evolution);
    const hw_horizons_now found = found_at(m, evolution);
    for (int t = 0; t < HW_TABLES; t++)
        m->tables[t].series.rows = rows[t];
    hw_lap(&evolution->mesh->watch, HW_TIME_MEASUREMENT);
    return found;
}

bool hw_measurements_remnant(const hw_measurements *m, double *first_time, double *last_mu) {
    double fraction = 0;
    if (!hw_horizons_remnant(&m->tables[HW_HORIZONS].series, first_time, &fraction))
        return false;
    *last_mu = fraction * m->whole.adm_mu;
    return true;
}
