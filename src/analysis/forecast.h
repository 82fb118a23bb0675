/* The errors that a run's settings are known to cause, before any wave is measured. The planner
 * warns of them, and the analysis adds them to what it measures. The rules were fitted to the
 * calibration cases of scripts/ensemble. All errors are fractions of the radiated energy. */
#pragma once

#include <stdbool.h>

enum { HW_PATH_STEPS = 64 };

/* The way from the centre to the innermost sphere. */
typedef struct {
    int order;
    double dissipation, length;
    double spacings[HW_PATH_STEPS]; /* of the grid, at even steps along it */
} hw_path;

/* The energy of a wave of this angular frequency falls by exp(-this) on the way. */
double hw_path_loss(const hw_path *path, double frequency);

/* The perturbation of a lone hole, and that hole. */
typedef struct {
    double amplitude; /* 0 if there is none */
    int m;
    int sense;         /* 1 or -1 for a spin that is anticlockwise or clockwise; 0 for none */
    double size;       /* mu^(1/(D-3)) */
    double frequency;  /* a rough one for its mode */
    double coarseness; /* the grid's spacing over the planned one */
} hw_seed;

/* All zeros stands for a run of which only the waves are known. */
typedef struct {
    double coarseness; /* the spacing at the sources, over the one that is planned in d = 2 */
    double planned_resolution; /* the grid.resolution that would make that 1 */
    hw_path path;
    double dispersion;        /* the relative error that shifted phases give the momentum */
    double closeness;         /* the innermost radius that is planned, over the run's outermost */
    double offset;            /* the distance of the spheres' centre from the centre of mass */
    double centre_of_mass[3]; /* when the holes meet */
    double drift;             /* its speed */
    double reach;             /* how far from it the sources start */
    double violation;         /* the error of superposed holes */
    bool superposed;          /* whether they are such */
    double speed;             /* of the fastest hole, at the start */
    bool too_close;           /* whether `check` warns of that violation */
    bool too_fast;            /* whether one is faster than any that was tested */
    double search_interval;   /* between searches for horizons; 0 if there are none */
    double latest_merger;     /* by the estimate of two holes' paths; 0 for any other number */
    double frequency;         /* the angular frequency of the main signal */
    bool fragile_gauge;       /* collisions have failed in such a gauge */
    bool noisy_gauge;         /* nothing holds back the first pulse in the lapse */
    bool periodic, replays;   /* whether there is a spacetime.period, and a grid.replay */
    hw_seed seed;
} hw_forecast;

/* A time at which two holes have not long merged, given when their common horizon was found, or
 * NaN. A search can come late, or miss. The result is NaN unless there are just two holes. */
double hw_forecast_before_merger(const hw_forecast *forecast, double horizon_time);

/* Whether the grid is within the range over which the errors were calibrated. */
bool hw_forecast_is_calibrated(const hw_forecast *forecast);

/* The error that the resolution causes: on the planned grid, and on this one. */
double hw_forecast_planned_error(const hw_forecast *forecast);
double hw_forecast_grid_error(const hw_forecast *forecast);

/* The error of spheres so near the holes that linear theory fails on all of them. */
double hw_forecast_near_zone(const hw_forecast *forecast);

/* The energy that goes from one multipole to others, because the spheres' centre is offset, because
 * the centre of mass moves, and for both reasons. */
double hw_forecast_offset_mixing(const hw_forecast *forecast);
double hw_forecast_drift_mixing(const hw_forecast *forecast);
double hw_forecast_mixing(const hw_forecast *forecast);

/* Whether that leaves the multipoles and the ringdown a meaning. */
bool hw_forecast_allows_multipoles(const hw_forecast *forecast);

/* The error of a quadrature with this many points in a half turn. */
double hw_forecast_aliasing(const hw_forecast *forecast, int points);

/* The largest of the errors from the resolution, the near zone and the quadrature. */
double hw_forecast_error(const hw_forecast *forecast, int points);

/* The fewest points whose error is negligible. */
int hw_forecast_enough_points(const hw_forecast *forecast);
