/* A star-shaped surface, ln r = Sum a_lm Y_lm(theta, phi), where theta is the angle from the grid's
 * first axis and phi runs from the second towards the third. In every D these are the real
 * harmonics of the ordinary sphere, in Schmidt's normalisation: |Y_lm| <= 1, Y_l0 is Legendre's
 * P_l(cos theta), and m < 0 stands for sin(|m| phi). The harmonics of the (D-2)-sphere would be
 * huge at the poles in high D.
 *
 * A fast hole's horizon is a thin disc, whose rim would take very many harmonics. So r, theta and
 * phi may be those of X = x + s (s . x), a stretch by 1 + s^2 along s, in which it is round. */
#pragma once

#include <stdbool.h>

/* The highest degree l for d = 2 and 3. For d = 1 it is 0. */
enum { HW_MAX_DEGREE_2 = 128, HW_MAX_DEGREE_3 = 24 };
enum { HW_MAX_MODES = (HW_MAX_DEGREE_3 + 1) * (HW_MAX_DEGREE_3 + 1) };

typedef struct {
    int axes; /* of the grid, d */
    int degree;
    double centre[3];       /* along the grid's axes */
    double a[HW_MAX_MODES]; /* at l^2 + l + m for d = 3, or else at l; 0 beyond the degree */
    double stretch[3];      /* s; 0 in every shape that is stored */
} hw_shape;

/* A function on the unit sphere, with its covariant derivatives along the unit vectors of theta (1)
 * and phi (2). */
enum { HW_VALUE, HW_D1, HW_D2, HW_D11, HW_D12, HW_D22, HW_JET };
typedef double hw_jet[HW_JET];

/* The unit vectors of r, theta and phi in a direction. */
typedef struct {
    double e[3][3];
} hw_triad;

hw_triad hw_triad_at(const double unit[3]);

int hw_max_degree(int axes);
int hw_mode_count(int axes, int degree);
int hw_mode_degree(int axes, int mode);

/* Whether a harmonic changes sign under the reflection of a grid axis. */
bool hw_mode_is_odd(int axes, int mode, int axis);

/* Every harmonic up to a degree. At the poles only the values are right. */
void hw_harmonics(int axes, int degree, const double unit[3], hw_jet *Y);

/* From x to X, and back. The map is symmetric, so the first also takes d/dX to d/dx. */
void hw_shape_stretch(const hw_shape *shape, const double x[3], double X[3]);
void hw_shape_contract(const hw_shape *shape, const double X[3], double x[3]);

/* The distance in x from the centre to the surface, along a unit vector. */
double hw_shape_radius(const hw_shape *shape, const double unit[3]);

bool hw_shape_encloses(const hw_shape *shape, const double x[3]);

/* For d = 3: in the plane z = 0, the part of ln r with this m is c[0] cos(m phi) - c[1] sin(m phi),
 * where phi runs from x towards y. */
void hw_shape_bulge(const hw_shape *shape, int m, double c[2]);

/* The amplitude of the modes of this degree and the one below: how much a cut there matters. */
double hw_shape_tail(const hw_shape *shape, int degree);

void hw_shape_set_degree(hw_shape *shape, int degree);
void hw_shape_reflect(hw_shape *shape, int axis);
