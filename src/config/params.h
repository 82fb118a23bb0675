/* Everything that a parameter file can say. The comments name the keys that differ from their
 * members' paths. A value comes from the user, from a fixed default, or from the planner. */
#pragma once

#include "hyperweyl/weyl.h"
#include "initial_data/data.h"
#include "mesh/grid.h"

enum { HW_MAX_BOXES = HW_MAX_LEVELS, HW_MAX_RADII = 64, HW_MAX_FIELDS = 64, HW_MAX_NAME = 32 };

/* A refinement level, in coordinates along the grid axes. */
typedef struct {
    int lower_count, upper_count; /* how many numbers each corner has; lower may have none */
    double lower[3], upper[3];
} hw_extent;

typedef enum { HW_GAUGE_SLOW_START, HW_GAUGE_PAPER } hw_gauge_preset;

/* Which keys were given, and where. Private to src/config/. */
typedef struct hw_sources hw_sources;

typedef struct {
    hw_symmetry spacetime;
    bool reflect[3];         /* spacetime.reflect_x, reflect_y and reflect_z */
    bool half_turn;          /* spacetime.half_turn */
    hw_initial_data initial; /* black_holes, the groups of the other data, and spacetime.period */
    struct {
        double mass_ratio, separation, spins[2][3];
    } binary;         /* as it was read; use the holes that it has become */
    int gauge_preset; /* gauge.preset: an hw_gauge_preset */
    hw_gauge gauge;
    struct {
        int formulation; /* an hw_formulation */
        double damping;
    } evolution;
    struct {
        double resolution;
        int order;
        int precision; /* an hw_precision */
        int box_count;
        hw_extent boxes[HW_MAX_BOXES]; /* coarsest first */
        int follow, reach_count;
        double reaches[HW_MAX_BOXES]; /* grid.follow_reach */
        int infall_levels;
        bool adapt;
        int max_levels;
        double nominal_resolution;
        char replay[HW_MAX_PATH];
        double dissipation, upwinding;
        double viscosity, flattening, flattening_start, axis_viscosity;
    } grid;
    struct {
        double end, courant;
        int subcycled_levels;
        bool end_is_open; /* no key: the user has left the end to the plan, so it may move */
    } time;
    struct {
        int radius_count;
        double radii[HW_MAX_RADII];
        double centre[3];
        int points;
        int max_multipole;
        double cutoff; /* 0: chosen from D, the radius and the mass */
    } extraction;
    struct {
        double every;
    } constraints, horizons;
    struct {
        double companion;
    } errors;
    struct {
        char directory[HW_MAX_PATH];
        double fields_every;
        int field_count;
        char fields[HW_MAX_FIELDS][HW_MAX_NAME];
    } output;
    struct {
        double every, wall_limit;
    } checkpoint;
    hw_sources *sources;
} hw_params;

/* Whether the user set the member at this address inside params. Ask about a list by its count.
 * The address of a hole or a box stands for the whole of it, not for its first member. */
bool hw_params_given(const hw_params *params, const void *member);

/* The same, but not for a value that a restart took from its checkpoint. */
bool hw_params_typed(const hw_params *params, const void *member);

/* With sources of its own. Destroy it, and then free it. */
hw_params *hw_params_copy(const hw_params *params);

void hw_params_destroy(hw_params *params);
