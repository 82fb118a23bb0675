/* Follows a horizon that runs along the periodic axis. Each search starts from the table of
 * shapes, so nothing else need be saved. */
#pragma once

#include "base/series.h"
#include "horizon/tube.h"

/* The columns of the first table, which has a row for each search. */
enum {
    HW_STRING_FOUND = 1,
    HW_STRING_AREA,
    HW_STRING_AREA_RATIO,
    HW_STRING_MIN_RADIUS,
    HW_STRING_MAX_RADIUS,
    HW_STRING_MODE,
    HW_STRING_RESIDUAL,
    HW_STRING_COLUMNS
};

/* Neither has columns unless the data declare a tube. The second has a row for each node. */
hw_table hw_string_table(const hw_data_properties *whole);
hw_table hw_string_shapes_table(const hw_data_properties *whole);

/* Whether the thinnest neck may have changed so much that the next search must not wait. */
bool hw_string_is_due(const hw_series *table, double time);

/* Whether several searches in a row have failed. */
bool hw_string_is_lost(const hw_series *table);

/* Searches, and adds to the tables. Collective. */
void hw_string_measure(const hw_evolution *evolution, const hw_initial_data *data, hw_series *table,
                       hw_series *shapes);

/* The horizon that was last found, without its area, and when that was. It has no nodes if none
 * was. */
hw_tube hw_string_last(const hw_series *shapes, double *time);

/* The areal radii of the bulges in one period, largest first. Returns how many it has written,
 * which is no more than `most`. */
int hw_string_bulges(const hw_tube *tube, int most, double *radii);
