#include "analysis/forecast.h"

#include <math.h>

/* The ensemble reaches down to half the planned resolution. */
static const double coarsest_calibrated = 2.001;

/* The error at the planned resolution, and the power of the spacing by which it grows. */
static const double planned_error = 0.002, growth_order = 7;

/* The most energy that a multipole has, over that of the one before. */
static const double multipole_decay = 0.3;

static const double negligible_aliasing = 1e-3;

bool hw_forecast_is_calibrated(const hw_forecast *forecast) {
    return forecast->coarseness <= coarsest_calibrated;
}

double hw_forecast_growth(const hw_forecast *forecast) {
    return pow(fmax(forecast->coarseness, 1), growth_order);
}

double hw_forecast_grid_error(const hw_forecast *forecast) {
    return planned_error * hw_forecast_growth(forecast);
}

/* A shift by d multiplies a wave by exp(i omega d cos(angle)). */
double hw_forecast_mixing(const hw_forecast *forecast) {
    return pow(forecast->frequency * forecast->offset, 2);
}

/* The rule is exact for the product of two multipoles whose l add up to less than 2 points. The
 * first products that it misses hold about as much energy as l = points does. An offset centre
 * raises l by about omega d. */
double hw_forecast_aliasing(const hw_forecast *forecast, int points) {
    const double spare = points - 2 - 2 * forecast->frequency * forecast->offset;
    return pow(multipole_decay, fmax(spare, 0));
}

int hw_forecast_enough_points(const hw_forecast *forecast) {
    int points = 2;
    while (hw_forecast_aliasing(forecast, points) > negligible_aliasing)
        points += 2;
    return points;
}
