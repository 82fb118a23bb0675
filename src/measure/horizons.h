/* Follows the apparent horizons: number 0 encloses all holes, and number i is the i-th hole's own.
 * Each search starts from the shapes table, so nothing else need be saved. */
#pragma once

#include "base/series.h"
#include "horizon/finder.h"

/* The first two have a row for each search, and the third for each horizon that was found. The
 * second has no columns unless d = 3. */
hw_table hw_horizons_table(const hw_data_properties *whole);
hw_table hw_horizon_spins_table(const hw_data_properties *whole, int d);
hw_table hw_horizon_shapes_table(int d);

typedef struct {
    hw_series *horizons, *spins, *shapes;
} hw_horizon_series;

/* Searches around the last positions in `punctures`, and adds to the tables. Collective. */
void hw_horizons_measure(hw_finder *finder, const hw_evolution *evolution,
                         const hw_data_properties *whole, const hw_series *punctures,
                         hw_horizon_series series);

/* Whether horizon 0 was ever found. If so, when first, and its last mass over the ADM mass. */
bool hw_horizons_remnant(const hw_series *table, double *first_time, double *last_mass);

/* Of the lighter of two holes, in their centre of mass, from the horizons' masses at t = 0. NaN if
 * those are not known, or if the holes are bound. */
double hw_horizons_speed_at_infinity(const hw_series *table);

/* The time of the last search, and of the last that found horizon 0. NaN if there was none. */
double hw_horizons_last_search(const hw_series *table);
double hw_horizons_last_found(const hw_series *table);

typedef struct {
    int number;
    hw_shape shape;
} hw_numbered_shape;

/* The horizons that the last search found, if it was at this time, in the order of their numbers.
 * Returns how many: at most one more than there are holes. */
int hw_horizons_at(const hw_series *shapes, int d, double time, hw_numbered_shape *found);

/* The centre and the coordinate radii that the horizon of a hole, or of HW_ALL_HOLES, had when it
 * was last found. If it never was, none is written. */
bool hw_horizons_last_size(const hw_series *table, int hole, double centre[3], double *least,
                           double *greatest);

/* The outermost horizons at this time, which is that of the last search: the one around all holes,
 * or else each hole's own. Returns how many there are, or 0 if they leave out a hole. */
int hw_horizons_outermost(const hw_series *shapes, int d, int hole_count, double time,
                          hw_shape *outermost);

/* For d = 3, a new series of the time and the real and imaginary parts of c. On the equator of
 * horizon 0, the part of ln r with this m is Re(c exp(i m phi)). */
hw_series hw_horizons_bulge(const hw_series *shapes, int m);

/* Its last angular momentum, and its spin: J/M^2 in D = 4, and a / mu^(1/(D-3)) above. The vector
 * is NaN if that search is older than the table of spins. Without the horizon, none is written. */
void hw_horizons_remnant_spin(const hw_series *table, const hw_series *spins, int D,
                              double angular_momentum[3], double *spin);
