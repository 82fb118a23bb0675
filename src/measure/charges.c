#include "measure/charges.h"

#include "base/memory.h"

enum { MASS = 1, MOMENTUM, ANGULAR = MOMENTUM + 3, RESIDUAL = ANGULAR + 3, ITERATIONS, COLUMNS };

hw_table hw_charges_table(const hw_initial_data *data) {
    char *header = hw_format("The ADM charges of the solved initial data, and the solver's end.\n"
                             "time mass P_x P_y P_z J_x J_y J_z residual iterations");
    return (hw_table){"charges", header, {.columns = data->solve ? COLUMNS : 0}};
}

void hw_charges_record(const hw_solution *solution, int D, hw_series *table) {
    double *row = hw_series_append(table, 0);
    row[MASS] = hw_mass_from_mu(D, solution->charges.mu);
    HW_FOR_AXES(axis) {
        row[MOMENTUM + axis] = solution->charges.momentum[axis];
        row[ANGULAR + axis] = solution->charges.angular_momentum[axis];
    }
    row[RESIDUAL] = solution->residual;
    row[ITERATIONS] = solution->iterations;
}

void hw_charges_recall(const hw_series *table, int D, hw_data_properties *whole) {
    if (table->rows == 0)
        return;
    const double *row = hw_series_row(table, 0);
    whole->adm_mu = row[MASS] / hw_mass_from_mu(D, 1);
    HW_FOR_AXES(axis) {
        whole->adm_momentum[axis] = row[MOMENTUM + axis];
        whole->adm_angular_momentum[axis] = row[ANGULAR + axis];
    }
    whole->solved = true;
    whole->residual = row[RESIDUAL];
}
