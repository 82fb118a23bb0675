#include "measure/measurements.h"

#include "base/memory.h"
#include "measure/constraints.h"
#include "measure/damping.h"
#include "measure/punctures.h"

hw_measurements *hw_measurements_create(const hw_evolution *evolution, const hw_initial_data *data,
                                        hw_extraction *extraction) {
    hw_measurements *m = HW_NEW(hw_measurements, 1);
    m->data = data;
    m->adm_mu = hw_properties_of(data, evolution->scheme.symmetry.dimensions).adm_mu;
    m->extraction = extraction;
    m->finder = hw_finder_create();
    m->tables[HW_PUNCTURES] = hw_punctures_table(data);
    m->tables[HW_CONSTRAINTS] = hw_constraints_table(&evolution->mesh->grid);
    m->tables[HW_HORIZONS] = hw_horizons_table(data);
    m->tables[HW_HORIZON_SHAPES] = hw_horizon_shapes_table(evolution->mesh->grid.axes);
    m->tables[HW_HORIZON_SPINS] = hw_horizon_spins_table(data, evolution->mesh->grid.axes);
    m->tables[HW_DAMPING] = hw_damping_table(&evolution->scheme);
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

static void search_horizons(hw_measurements *m, const hw_evolution *evolution) {
    hw_horizons_measure(m->finder, evolution, m->data, &m->tables[HW_PUNCTURES].series,
                        (hw_horizon_series){&m->tables[HW_HORIZONS].series,
                                            &m->tables[HW_HORIZON_SPINS].series,
                                            &m->tables[HW_HORIZON_SHAPES].series});
}

bool hw_measure(hw_measurements *m, const hw_evolution *evolution, hw_due due, hw_error *error) {
    if (!hw_extraction_measure(m->extraction, evolution, error))
        return false;
    if (m->data->hole_count > 0)
        hw_punctures_measure(evolution, m->data, &m->tables[HW_PUNCTURES].series);
    if (due.constraints)
        hw_constraints_measure(evolution, &m->tables[HW_CONSTRAINTS].series);
    if (due.horizons && m->data->hole_count > 0) {
        search_horizons(m, evolution);
        hw_damping_measure(evolution, m->data->hole_count, &m->tables[HW_HORIZON_SHAPES].series,
                           &m->tables[HW_DAMPING].series);
    }
    hw_lap(&evolution->mesh->watch, HW_TIME_MEASUREMENT);
    return true;
}

int hw_measurements_horizons_now(hw_measurements *m, const hw_evolution *evolution,
                                 hw_numbered_shape *found) {
    const double now = hw_evolution_time(evolution);
    int rows[HW_TABLES];
    for (int t = 0; t < HW_TABLES; t++)
        rows[t] = m->tables[t].series.rows;
    if (hw_horizons_last_search(&m->tables[HW_HORIZONS].series) != now)
        search_horizons(m, evolution);
    const int count = hw_horizons_at(&m->tables[HW_HORIZON_SHAPES].series,
                                     evolution->mesh->grid.axes, now, found);
    for (int t = 0; t < HW_TABLES; t++)
        m->tables[t].series.rows = rows[t];
    hw_lap(&evolution->mesh->watch, HW_TIME_MEASUREMENT);
    return count;
}

bool hw_measurements_remnant(const hw_measurements *m, double *first_time, double *last_mu) {
    double fraction = 0;
    if (!hw_horizons_remnant(&m->tables[HW_HORIZONS].series, first_time, &fraction))
        return false;
    *last_mu = fraction * m->adm_mu;
    return true;
}
