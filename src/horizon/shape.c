#include "horizon/shape.h"

#include "base/point.h"

#include <math.h>
#include <stdlib.h>

hw_triad hw_triad_at(const double unit[3]) {
    const double sine = hypot(unit[1], unit[2]);
    const double cos_phi = sine > 0 ? unit[1] / sine : 1, sin_phi = sine > 0 ? unit[2] / sine : 0;
    return (hw_triad){{{unit[0], unit[1], unit[2]},
                       {-sine, unit[0] * cos_phi, unit[0] * sin_phi},
                       {0, -sin_phi, cos_phi}}};
}

int hw_max_degree(int axes) {
    return axes == 3 ? HW_MAX_DEGREE_3 : axes == 2 ? HW_MAX_DEGREE_2 : 0;
}

int hw_mode_count(int axes, int degree) {
    return axes == 3 ? (degree + 1) * (degree + 1) : degree + 1;
}

int hw_mode_degree(int axes, int mode) {
    return axes == 3 ? (int)sqrt(mode) : mode;
}

static int mode_of(int axes, int l, int m) {
    return axes == 3 ? l * l + l + m : l;
}

bool hw_mode_is_odd(int axes, int mode, int axis) {
    const int l = hw_mode_degree(axes, mode), m = mode - mode_of(axes, l, 0);
    const int sign_changes[3] = {l + abs(m), abs(m) + (m < 0), m < 0};
    return sign_changes[axis] % 2 != 0;
}

/* P(theta) T(phi), from each factor and its derivative. Laplace's equation gives D11. */
static void set_harmonic(hw_jet Y, int l, int m, double cosine, double cosecant, const double P[2],
                         double T, double dT) {
    const double cotangent = cosine * cosecant;
    Y[HW_VALUE] = P[0] * T;
    Y[HW_D1] = P[1] * T;
    Y[HW_D2] = P[0] * dT * cosecant;
    Y[HW_D12] = (P[1] - cotangent * P[0]) * dT * cosecant;
    Y[HW_D22] = cotangent * Y[HW_D1] - m * m * cosecant * cosecant * Y[HW_VALUE];
    Y[HW_D11] = -l * (l + 1) * Y[HW_VALUE] - Y[HW_D22];
}

void hw_harmonics(int axes, int degree, const double unit[3], hw_jet *Y) {
    const double cosine = unit[0], sine = hypot(unit[1], unit[2]),
                 cosecant = sine > 0 ? 1 / sine : 0;
    const double phi = atan2(unit[2], unit[1]);
    double sectoral = 1; /* P_mm */
    for (int m = 0; m <= (axes == 3 ? degree : 0); m++) {
        const double c = cos(m * phi), s = sin(m * phi);
        double P = sectoral, below = 0; /* P_lm, and sqrt(l^2 - m^2) P_(l-1)m */
        for (int l = m; l <= degree; l++) {
            const double factor[2] = {P, (l * cosine * P - below) * cosecant};
            set_harmonic(Y[mode_of(axes, l, m)], l, m, cosine, cosecant, factor, c, -m * s);
            if (m > 0)
                set_harmonic(Y[mode_of(3, l, -m)], l, m, cosine, cosecant, factor, s, m * c);
            const double root = sqrt((l + 1) * (l + 1) - m * m);
            const double above = ((2 * l + 1) * cosine * P - below) / root;
            below = root * P;
            P = above;
        }
        sectoral *= m == 0 ? sine : sine * sqrt((2 * m + 1.0) / (2 * m + 2));
    }
}

static void add_along(const double s[3], double factor, const double from[3], double to[3]) {
    const double along = factor * hw_dot(s, from, 3);
    for (int i = 0; i < 3; i++)
        to[i] = from[i] + along * s[i];
}

void hw_shape_stretch(const hw_shape *shape, const double x[3], double X[3]) {
    add_along(shape->stretch, 1, x, X);
}

void hw_shape_contract(const hw_shape *shape, const double X[3], double x[3]) {
    add_along(shape->stretch, -1 / (1 + hw_dot(shape->stretch, shape->stretch, 3)), X, x);
}

double hw_shape_radius(const hw_shape *shape, const double unit[3]) {
    double X[3];
    hw_shape_stretch(shape, unit, X);
    const double gain = hw_length(X) / hw_length(unit);
    hw_jet Y[HW_MAX_MODES] = {0};
    hw_harmonics(shape->axes, shape->degree, (double[]){X[0] / gain, X[1] / gain, X[2] / gain}, Y);
    double sum = 0;
    for (int k = 0; k < hw_mode_count(shape->axes, shape->degree); k++)
        sum += shape->a[k] * Y[k][HW_VALUE];
    return exp(sum) / gain;
}

bool hw_shape_encloses(const hw_shape *shape, const double x[3]) {
    const double *c = shape->centre, v[3] = {x[0] - c[0], x[1] - c[1], x[2] - c[2]};
    const double r = hypot(hypot(v[0], v[1]), v[2]);
    return r == 0 || r < hw_shape_radius(shape, (double[]){v[0] / r, v[1] / r, v[2] / r});
}

void hw_shape_bulge(const hw_shape *shape, int m, double c[2]) {
    const int count = shape->degree + m + 1; /* which makes the sum exact */
    c[0] = c[1] = 0;
    for (int i = 0; i < count; i++) {
        const double phi = 2 * M_PI * i / count;
        const double ln_r = log(hw_shape_radius(shape, (double[]){cos(phi), sin(phi), 0}));
        c[0] += 2 * ln_r * cos(m * phi) / count;
        c[1] -= 2 * ln_r * sin(m * phi) / count;
    }
}

double hw_shape_tail(const hw_shape *shape, int degree) {
    if (degree < 2)
        return 0;
    double sum = 0;
    const int d = shape->axes;
    for (int k = hw_mode_count(d, degree - 2); k < hw_mode_count(d, degree); k++)
        sum += shape->a[k] * shape->a[k];
    return sqrt(sum);
}

void hw_shape_set_degree(hw_shape *shape, int degree) {
    shape->degree = degree;
    for (int k = hw_mode_count(shape->axes, degree); k < HW_MAX_MODES; k++)
        shape->a[k] = 0;
}

void hw_shape_reflect(hw_shape *shape, int axis) {
    shape->centre[axis] = 0 - shape->centre[axis];
    for (int k = 0; k < hw_mode_count(shape->axes, shape->degree); k++)
        if (hw_mode_is_odd(shape->axes, k, axis))
            shape->a[k] = 0 - shape->a[k];
}
