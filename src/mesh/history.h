/* The layouts that a run has had. Time is counted in steps of level 0, and a layout can come within
 * such a step. Step number s takes the run from s - 1 to s. */
#pragma once

#include "base/series.h"
#include "mesh/layout.h"

#include <limits.h>

#define HW_STILL_FALLING LLONG_MAX

/* By which levels adapt. */
enum { HW_FOR_HORIZONS, HW_FOR_ROUGHNESS, HW_RULES };

typedef struct {
    hw_layout first;
    double dt;
    long long infall_steps;     /* how many steps had the temporary levels, or HW_STILL_FALLING */
    double held_back[HW_RULES]; /* when each first asked for a level in vain; or NaN */
    hw_table boxes;             /* of the levels that move; without columns if none can */
} hw_history;

hw_history hw_history_create(const hw_layout *first, double dt);
void hw_history_destroy(hw_history *history);

/* Notes the layout from this time on. */
void hw_history_add(hw_history *history, double steps, const hw_layout *layout);

/* When any rule first asked for a level in vain, or NaN. */
double hw_history_held_back(const hw_history *history);

/* The layout just before this time, or for 0 the first. */
hw_layout hw_history_layout_at(const hw_history *history, double steps);

/* The work up to this time. */
double hw_history_point_steps(const hw_history *history, double steps);

/* ---- Rows of boxes, which may be those of a run with another resolution ---- */

static inline int hw_recorded_columns(const hw_grid *grid) {
    return 2 + 2 * grid->axes;
}

/* Adds the boxes that came last before this time to the lists of their levels. Edges that are no
 * faces of this grid's cells move outwards. */
void hw_recorded_boxes(const hw_series *rows, const hw_grid *grid, double time,
                       hw_box_list boxes[HW_MAX_LEVELS]);

/* Why these rows cannot be boxes of this grid, or NULL. */
const char *hw_recorded_fault(const hw_series *rows, const hw_grid *grid);
