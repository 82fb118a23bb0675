/* The ADM charges of data that the run has solved. They are kept as a table of one row, so that a
 * restart has them. */
#pragma once

#include "base/series.h"
#include "solve/solver.h"

/* Without columns unless the data are to be solved. */
hw_table hw_charges_table(const hw_initial_data *data);

void hw_charges_record(const hw_solution *solution, int D, hw_series *table);

/* Puts what the table has into the properties. */
void hw_charges_recall(const hw_series *table, int D, hw_data_properties *whole);
