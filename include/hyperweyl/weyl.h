/* Gravitational-wave extraction in D dimensions from ADM variables, by the method of
 * Cook & Sperhake, arXiv:1609.01292. It needs the C maths library and nothing else.
 *
 * The grid has d axes and z is the last: (z), (x, z) or (x, y, z). The other D-1-d directions, w,
 * follow from SO(D-d) symmetry. All functions are safe to call from several threads. */
#ifndef HYPERWEYL_WEYL_H
#define HYPERWEYL_WEYL_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    int dimensions;      /* D, at least 4 */
    int grid_dimensions; /* d: 1, 2 or 3 */
    bool rotation;       /* only for d = D-2: tensors have all their w components, at index d */
} hw_symmetry;

/* A field at a point, with its first and second derivatives along the d grid axes. */
typedef struct {
    double value, d[3], dd[3][3];
} hw_sample;

/* The ADM variables at a point. Entries [i][j] with i <= j are read, of tensors and of dd alike.
 * The curvature's dd is not read. With rotation the ww components are the entries [d][d], and
 * without it they are the two members named for them. */
typedef struct {
    double position[3];
    hw_sample metric[4][4], metric_ww;
    hw_sample curvature[4][4], curvature_ww; /* K_ij = -(1/2) Lie_n gamma_ij */
} hw_adm_point;

typedef enum {
    HW_OMEGA_22,
    HW_OMEGA_23,
    HW_OMEGA_33,
    HW_OMEGA_2W,
    HW_OMEGA_3W,
    HW_OMEGA_WW,
    HW_OMEGA_COMPONENTS
} hw_omega_component;

/* Omega'_ab = R(k, m_a, k, m_b) with k = (n - m_1)/2. Components that a symmetry lacks are 0. */
typedef struct {
    double component[HW_OMEGA_COMPONENTS];
} hw_omega;

typedef enum {
    HW_WEYL_OK,
    HW_WEYL_BAD_SYMMETRY, /* no such D, d and rotation */
    HW_WEYL_BAD_POSITION, /* the origin, where nothing is radial, or not finite */
    HW_WEYL_BAD_DATA      /* the metric is not positive definite, or a value is not finite */
} hw_weyl_status;

/* A sentence that explains a status. */
const char *hw_weyl_message(hw_weyl_status status);

/* Omega' in vacuum, in the frame about the origin. The point may lie on z = 0. */
hw_weyl_status hw_weyl_omega(hw_symmetry symmetry, const hw_adm_point *point, hw_omega *omega);

bool hw_symmetry_is_valid(hw_symmetry symmetry);

/* "22", "23", "33", "2w", "3w" or "ww". */
const char *hw_omega_name(hw_omega_component component);

/* How often a component occurs in the sum over a and b: D-1-d times for ww, twice off the
 * diagonal, and 0 times if the symmetry lacks it. */
int hw_omega_multiplicity(hw_symmetry symmetry, hw_omega_component component);

/* A Gauss quadrature on the unit (D-2)-sphere, symmetric under the reflection of each axis. */
typedef struct {
    hw_symmetry symmetry;
    int count;
    double (*angles)[2];    /* phi^2, from the x axis, and phi^3, from y towards z */
    double (*direction)[3]; /* the unit vector, along the grid axes */
    double *weight;         /* these sum to the area of the whole sphere */
} hw_sphere;

/* A quadrature with `points` (even, at least 2) in every half turn of each of the d-1 angles.
 * NULL if the arguments are impossible or memory has run out. */
hw_sphere *hw_sphere_create(hw_symmetry symmetry, int points);
void hw_sphere_destroy(hw_sphere *sphere);

/* The area of the unit sphere with this many dimensions: 4 pi for 2. */
double hw_sphere_area(int dimensions);

/* The radiated power r^(D-2)/(8 pi) Int news_ab news_ab d omega, with G = 1, where news[p] is the
 * time integral of Omega' at point p of the sphere. */
double hw_sphere_flux(const hw_sphere *sphere, double radius, const hw_omega *news);

#ifdef __cplusplus
}
#endif
#endif
