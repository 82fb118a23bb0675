/* What the waves carry to infinite radius, from what they carry through the spheres. */
#pragma once

#include "analysis/radiation.h"
#include "fit/extrapolate.h"

/* A part of the energy at infinity is the sum over the radii of weight * sphere. */
typedef struct {
    double *spheres, *weights;
} hw_weighted_part;

typedef struct {
    double energy, error;
    hw_weighted_part quadrupole_part, rest_part; /* these add up to the energy */
    /* These add up to the error. The last two are for errors.c to add. */
    double extrapolation_error, integration_error, grid_error, violation_error;
    double disagreement;   /* with Kodama and Ishibashi's quadrupole */
    double coarse_error;   /* the part of the grid's error that a low resolution adds */
    double damping;        /* the energy that the grid seems to take between the spheres */
    hw_corrections fitted; /* to all but the scalar-type quadrupole */
    double rest_error;     /* that fit's part of the extrapolation's error */
    double paper_fit;      /* the constant of the paper's fit, E + a/r; NaN with one radius */
    double multipoles[HW_MAX_MULTIPOLE + 1], multipole_errors[HW_MAX_MULTIPOLE + 1];
    double quadrupole;       /* the part of l = 2 that is of scalar type */
    double axial_quadrupole; /* the part of that which is axisymmetric about x */
    double remainder;        /* the energy in none of the multipoles */
    double momentum[3], momentum_error[3];
} hw_infinity;

/* The waves must have passed every sphere. `cutoff` is as the spheres were asked for. */
hw_infinity hw_infinity_from(const hw_waves *waves, const hw_burst *burst,
                             const hw_radiation *spheres, double cutoff);
void hw_infinity_destroy(hw_infinity *infinity);

typedef struct {
    double energy, error;
} hw_energy_part;

/* The part of that energy which leaves before the burst's lull: the initial data's own waves. */
hw_energy_part hw_infinity_before_lull(const hw_waves *waves, const hw_burst *burst,
                                       const hw_radiation *spheres, double cutoff);
