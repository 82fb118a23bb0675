/* Extrapolation to infinite radius by fits in inverse powers of it. */
#pragma once

enum { HW_MAX_TERMS = 4 };

/* A correction that is expected to be at most size / r^power, as a fraction of the value. */
typedef struct {
    int power;
    double size;
} hw_term;

typedef struct {
    int count;
    hw_term terms[HW_MAX_TERMS];
} hw_corrections;

/* Terms of the same power are merged, and one of size 0 is left out. */
void hw_corrections_add(hw_corrections *corrections, int power, double size);

typedef struct {
    double value, error;
    hw_corrections fitted;
    double *weights; /* value = Sum weight * value at radius; free() them */
} hw_extrapolation;

/* Fits as many of the terms, largest first, as gives the least error. The error is what the other
 * terms can add, plus twice the standard error from the scatter. It needs at least one radius. */
hw_extrapolation hw_extrapolate(const double *radii, const double *values, int count,
                                hw_corrections corrections);

/* Fits 1 - c/r^2 and a loss that grows linearly from the innermost sphere. That replaces the result
 * if there is a loss, if c comes out as `near_zone` predicts, and if there are four radii. */
void hw_extrapolate_undo_damping(hw_extrapolation *result, const double *radii,
                                 const double *values, int count, double near_zone);

/* For values that would be equal but for the grid's errors. If they fall outwards, as damping makes
 * them, this is their straight line's value on the innermost sphere, and otherwise their mean. The
 * error is their whole range. */
hw_extrapolation hw_extrapolate_level(const double *radii, const double *values, int count);

/* The constant in the least-squares fit of a constant and one power. NaN with one radius. */
double hw_extrapolate_with_power(const double *radii, const double *values, int count, int power);
