/* Bowen and York's extrinsic curvature for one or two punctures, and the conformal factor that goes
 * with it. With k = D-3,
 *
 *   gamma_IJ = psi^(4/k) delta_IJ     K_IJ = A_IJ / psi^2     psi = 1 + Sum m / r^k + u
 *
 *   Laplacian u + k / (4 (D-2)) A_IJ A_IJ psi^(-(3D-5)/k) = 0
 *
 * The source vanishes at a puncture, as r^(k+2) for a momentum and as r^k for a spin, so there is
 * a solution in every D. Vectors are in x, y and z; from D = 5 on, z is the distance from the x-y
 * plane. */
#pragma once

#include "spectral/sums.h"

enum { HW_MAX_PUNCTURES = 2 };

typedef struct {
    double m; /* a quarter of the bare mu */
    double position[3], momentum[3], angular_momentum[3];
} hw_puncture;

typedef enum {
    HW_UNSOLVED,
    HW_SOLVED,
    HW_UNSETTLED, /* the iteration did not converge */
    HW_UNRESOLVED /* the series did not */
} hw_solver_outcome;

typedef struct {
    int D, count;
    hw_puncture holes[HW_MAX_PUNCTURES]; /* centred on the origin, and with radii near 1 */

    /* The rest is set by hw_punctures_solve(). */
    hw_solver_outcome outcome;
    double residual;                /* the equation's largest defect, over its largest source */
    double adm_m;                   /* psi tends to 1 + adm_m / r^k */
    double u[HW_MAX_PUNCTURES];     /* at the punctures */
    double end_m[HW_MAX_PUNCTURES]; /* as adm_m, for the infinity inside each puncture */
    int alone;                      /* how many series come first, each for one hole alone */
    hw_sums sums;
} hw_punctures;

/* A_IJ, whose components along the further directions are A_ww delta_ab. */
typedef struct {
    double ij[3][3], ww;
} hw_conformal_curvature;

void hw_punctures_solve(hw_punctures *punctures);

hw_conformal_curvature hw_punctures_curvature(int D, const hw_puncture *holes, int count,
                                              const double x[3]);
double hw_punctures_singular_part(const hw_punctures *punctures, const double x[3]);
double hw_punctures_u(const hw_punctures *punctures, const double x[3]);
