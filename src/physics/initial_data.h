/* What the spacetime holds at t = 0. */
#pragma once

#include "hyperweyl/weyl.h"
#include "physics/gauge.h"
#include "physics/variables.h"

enum { HW_MAX_HOLES = 64 };

typedef struct {
    double mu;          /* R_h^(D-3), the mass parameter */
    double position[3]; /* x, y and z, whatever axes the grid has */
    double spin;        /* J/M^2 along x, for a lone hole in D = 4, with rotation or d = 3 */
} hw_hole;

typedef enum { HW_PLUS, HW_CROSS } hw_polarisation;

/* A linear quadrupole wave on flat space, centred on the origin. Plus needs d >= 2. Cross needs
 * rotation, or D = 4 with d = 3. The constraints fail at the square of the amplitude. */
typedef struct {
    double amplitude; /* 0 for no wave */
    double width;     /* the envelope is exp(-r^2 / (2 width^2)) */
    int polarisation; /* an hw_polarisation */
} hw_wave_packet;

typedef struct {
    int hole_count;
    hw_hole holes[HW_MAX_HOLES];
    hw_wave_packet wave;
} hw_initial_data;

/* Every evolved variable at the grid position x. */
void hw_initial_values(const hw_initial_data *data, hw_symmetry symmetry, const hw_variables *v,
                       const hw_gauge *gauge, const double x[3], double *values);

/* Whether the packet allows the reflection of x, y or z (0, 1, 2), with the parities of
 * hw_variables_for(). */
bool hw_wave_packet_is_even(const hw_wave_packet *wave, hw_symmetry symmetry, int axis_in_space);

/* The sum of the holes' mass parameters. */
double hw_total_mu(const hw_initial_data *data);

/* M = (D-2) A_(D-2) mu / (16 pi), with G = 1. */
double hw_mass_from_mu(int dimensions, double mu);

/* The horizon's areal radius, mu^(1/(D-3)). */
double hw_horizon_radius(int dimensions, double mu);

/* The horizon's coordinate radius at t = 0, for a hole on its own without spin. */
double hw_isotropic_radius(int dimensions, double mu);

/* A hole's position along the axes of a grid with d dimensions. */
void hw_hole_on_grid(const hw_hole *hole, int grid_dimensions, double x[3]);
