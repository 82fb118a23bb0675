#include "analysis/forecast.h"

#include <math.h>

/* The ensemble reaches down to half the planned resolution. */
static const double coarsest_calibrated = 2.001;

/* The error on the planned grid, at order 8 and below it. */
static const double planned_at_8 = 8e-4, planned_below_8 = 2e-3;

/* On a coarser grid the punctures' noise rules, and on a finer one the time step. */
static const double coarser_order = 8, finer_order = 4;

/* The error if no sphere lies beyond the first that is planned, and the powers of its growth. */
static const double near_zone_error = 2e-3, nearer_order = 3, further_order = 6;

/* The most energy that a multipole has, over that of the one before. */
static const double multipole_decay = 0.3;

static const double negligible_aliasing = 1e-3, most_mixing = 0.1;

/* Kreiss-Oliger dissipation damps the amplitude at the rate sigma sin^(p+2)(omega h / 2) / h. */
double hw_path_loss(const hw_path *path, double frequency) {
    double loss = 0, rate = 0;
    for (int i = 0; i < HW_PATH_STEPS && path->length > 0; i++) {
        const double h = path->spacings[i];
        if (i == 0 || h != path->spacings[i - 1])
            rate = pow(sin(fmin(frequency * h, M_PI) / 2), path->order + 2) / h;
        loss += 2 * path->dissipation * rate * path->length / HW_PATH_STEPS;
    }
    return loss;
}

double hw_forecast_before_merger(const hw_forecast *forecast, double horizon_time) {
    return forecast->latest_merger > 0
               ? fmin(horizon_time - forecast->search_interval, forecast->latest_merger)
               : NAN;
}

bool hw_forecast_is_calibrated(const hw_forecast *forecast) {
    return forecast->coarseness <= coarsest_calibrated;
}

double hw_forecast_planned_error(const hw_forecast *forecast) {
    return forecast->path.order == 8 ? planned_at_8 : planned_below_8;
}

double hw_forecast_grid_error(const hw_forecast *forecast) {
    const double coarseness = forecast->coarseness > 0 ? forecast->coarseness : 1;
    return hw_forecast_planned_error(forecast) *
           pow(coarseness, coarseness > 1 ? coarser_order : finer_order);
}

double hw_forecast_near_zone(const hw_forecast *forecast) {
    return near_zone_error *
           pow(forecast->closeness, forecast->closeness > 1 ? nearer_order : further_order);
}

/* A shift by d multiplies a wave by exp(i omega d cos(angle)), and the mean of cos^2 is at most
 * 1/3. */
double hw_forecast_offset_mixing(const hw_forecast *forecast) {
    return pow(forecast->frequency * forecast->offset, 2) / 3;
}

/* The source moves on by that d while the burst's main part, of about 3 radians, leaves it. */
double hw_forecast_drift_mixing(const hw_forecast *forecast) {
    return pow(3 * forecast->drift, 2) / 3;
}

double hw_forecast_mixing(const hw_forecast *forecast) {
    return pow(sqrt(hw_forecast_offset_mixing(forecast)) + sqrt(hw_forecast_drift_mixing(forecast)),
               2);
}

bool hw_forecast_allows_multipoles(const hw_forecast *forecast) {
    return hw_forecast_mixing(forecast) <= most_mixing;
}

/* The rule is exact for the product of two multipoles whose l add up to less than 2 points. The
 * first products that it misses hold about as much energy as l = points does. An offset centre
 * raises l by about omega d. */
double hw_forecast_aliasing(const hw_forecast *forecast, int points) {
    const double spare = points - 2 - 2 * forecast->frequency * forecast->offset;
    return pow(multipole_decay, fmax(spare, 0));
}

double hw_forecast_error(const hw_forecast *forecast, int points) {
    return fmax(hw_forecast_grid_error(forecast),
                fmax(hw_forecast_near_zone(forecast), hw_forecast_aliasing(forecast, points)));
}

int hw_forecast_enough_points(const hw_forecast *forecast) {
    int points = 2;
    while (hw_forecast_aliasing(forecast, points) > negligible_aliasing)
        points += 2;
    return points;
}
