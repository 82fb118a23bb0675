/* The ADM variables on a sphere, expanded in the scalar harmonics that are axisymmetric about x:
 *     S_l(x), with x = cos(phi2), a Gegenbauer polynomial C_l^((D-3)/2) with a mean square of 1.
 * Components are along the unit vectors of flat space, r and 2 (for phi2). A tensor's `mean` is
 * that of its D-2 diagonal components along the sphere. Its `shear` is the 22 component less the
 * mean of the other D-3. The coefficients multiply S_l for a scalar,   d S_l / d phi2 for a vector,
 * sin^2(phi2) S_l''(x) for a shear. */
#pragma once

#include "hyperweyl/weyl.h"

enum { HW_HIGHEST_PROJECTION = 8, HW_PROJECTIONS = HW_HIGHEST_PROJECTION + 1 };

typedef enum {
    HW_FIELD_LAPSE,
    HW_FIELD_SHIFT_R,
    HW_FIELD_SHIFT_2,
    HW_FIELD_METRIC_RR,
    HW_FIELD_METRIC_R2,
    HW_FIELD_METRIC_MEAN,
    HW_FIELD_METRIC_SHEAR,
    HW_FIELD_CURVATURE_RR,
    HW_FIELD_CURVATURE_R2,
    HW_FIELD_CURVATURE_MEAN,
    HW_FIELD_CURVATURE_SHEAR,
    HW_FIELDS
} hw_field;

/* The fields at one point, or their coefficients for one l. */
typedef struct {
    double value[HW_FIELDS], d_r[HW_FIELDS];
} hw_fields;

enum { HW_FIELD_NUMBERS = sizeof(hw_fields) / sizeof(double) };

const char *hw_field_name(hw_field field);

double hw_gegenbauer(int degree, double lambda, double x);

/* The fields at adm->position, which is from the sphere's centre and off the x axis. The shift has
 * its index up, and a component for each grid axis. */
hw_fields hw_fields_at(hw_symmetry symmetry, const hw_adm_point *adm, const hw_sample *lapse,
                       const hw_sample *shift);

/* The fields at the mirror image in x. */
hw_fields hw_fields_reflected(hw_fields fields);

/* The weights that take a sphere's points to coefficients, as a new array [point][l]. They are 0
 * above `highest`, which must be less than the sphere's points in a half turn. */
hw_fields *hw_projector_create(const hw_sphere *sphere, int highest);

/* Adds what one point gives to the coefficients of each l. */
void hw_project(const hw_fields *projector, int point, const hw_fields *fields,
                hw_fields coefficients[HW_PROJECTIONS]);
