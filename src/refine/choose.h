/* Chooses the boxes of the levels that are not fixed: from a record if there is one, and else by
 * the rules of grid.adapt or grid.follow. */
#pragma once

#include "measure/measurements.h"
#include "refine/refinement.h"

/* The layout around holes at these places, from the first rule alone. For the plan, and the start.
 */
hw_layout hw_layout_around(const hw_refinement *refinement, const hw_grid *grid,
                           const hw_balls *holes);

/* The layout of a record at t = 0. */
hw_layout hw_layout_recorded(const hw_series *record, const hw_grid *grid);

typedef struct {
    hw_layout layout;
    bool lacks[HW_RULES]; /* whether it lacks a level that a rule of grid.adapt asks for */
} hw_choice;

/* The layout from this time on, which is in steps of level 0. It must be a whole number unless the
 * levels adapt, or there is a record. The levels before `first` stay as they
 * are. Without measurements, the holes are where they start. `record` has rows of boxes.dat, or
 * none. Collective. */
hw_choice hw_choose_layout(const hw_refinement *refinement, const hw_series *record,
                           const hw_evolution *evolution, const hw_measurements *measurements,
                           int first, double steps);
