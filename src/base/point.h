/* A point has x, y and z in space. On a grid with d axes it has (z), (x, z) or (x, y, z). */
#pragma once

#include <math.h>

/* Which of x, y and z (0, 1, 2) a grid axis is. */
static inline int hw_axis_in_space(int d, int axis) {
    return axis == d - 1 ? 2 : axis;
}

/* x gets 0 on the axes that the grid lacks. */
static inline void hw_point_on_grid(int d, const double in_space[3], double x[3]) {
    for (int axis = 0; axis < 3; axis++)
        x[axis] = axis < d ? in_space[hw_axis_in_space(d, axis)] : 0;
}

static inline double hw_dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline void hw_cross(const double a[3], const double b[3], double product[3]) {
    for (int i = 0; i < 3; i++)
        product[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

static inline double hw_length(const double a[3]) {
    return hypot(hypot(a[0], a[1]), a[2]);
}

static inline double hw_distance(const double a[3], const double b[3]) {
    return hw_length((double[3]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}
