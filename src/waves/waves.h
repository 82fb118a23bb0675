/* The extraction spheres against time: what a run records and the analysis reads. */
#pragma once

#include "base/series.h"
#include "hyperweyl/weyl.h"
#include "waves/projections.h"

typedef struct {
    hw_sphere *sphere;
    int points; /* in each half turn */
    int radius_count;
    double *radii; /* ascending */
    double mu;     /* the mass parameter of the whole spacetime; 0 for weak waves */
    double size;   /* of sources with mass but without declared holes; else 0 */
    /* Evenly spaced rows from t = 0: the time, then [radius][component][point] for the
     * components that the symmetry has. */
    hw_series omega;
    /* The same rows, or none: the time, then [radius][l] as hw_fields. */
    hw_series projections;
    /* The time, then the pseudotensor's power through each sphere. It lacks the rows from which a
     * release without it made its part of the run. */
    hw_series flux;
} hw_waves;

/* `points` is as for hw_sphere_create(). NULL if that fails. */
hw_waves *hw_waves_create(hw_symmetry symmetry, int points, int radius_count, const double *radii,
                          double mu);
void hw_waves_destroy(hw_waves *waves);

/* One component at every point of one sphere. NULL if the symmetry lacks the component. */
double *hw_waves_at(const hw_waves *waves, int row, int radius, hw_omega_component component);

/* The coefficients on one sphere, for each l from 0 to HW_HIGHEST_PROJECTION. */
hw_fields *hw_waves_projections(const hw_waves *waves, int row, int radius);

/* The highest l that the quadrature resolves among those. Higher ones are 0. */
int hw_waves_highest_projection(const hw_waves *waves);

/* Where a component at a point lies among the numbers of one sphere. */
int hw_channel_index(const hw_sphere *sphere, hw_omega_component component, int point);

/* The time between rows; 0 with fewer than two. */
double hw_waves_step(const hw_waves *waves);

/* What energies are measured in: the ADM mass, or 1 without holes. */
double hw_waves_energy_unit(const hw_waves *waves);
