/* Automatic differentiation: a number with its first and second partial derivatives. */
#pragma once

enum { MAX_AXES = 10 }; /* D-1 of space, then time */

typedef struct {
    double value, d[MAX_AXES], dd[MAX_AXES][MAX_AXES];
} jet;

typedef struct {
    jet at[MAX_AXES][MAX_AXES];
} jet_matrix;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares i */
#define EACH(i, count) for (int i = 0; (i) < (count); (i)++)

jet jet_constant(double value);
jet jet_coordinate(int axis, double value);

/* The derivative along an axis. Its own second derivatives are unknown, and so are NaN. */
jet jet_derivative(jet a, int axis);

jet jet_add(jet a, jet b);
jet jet_subtract(jet a, jet b);
jet jet_multiply(jet a, jet b);
jet jet_divide(jet a, jet b);
/* factor a + offset */
jet jet_linear(double factor, jet a, double offset);
/* *sum += weight a b */
void jet_accumulate(jet *sum, double weight, jet a, jet b);

/* f(a), given f, f' and f'' at the value of a. */
jet jet_compose(jet a, double f, double df, double ddf);
jet jet_power(jet a, double exponent);
jet jet_sin(jet a);

/* Inverts a matrix whose leading minors are not zero, and returns its determinant. */
jet jet_invert(int n, const jet_matrix *matrix, jet_matrix *inverse);

/* a^IJ b_IJ */
jet jet_contract(int n, const jet_matrix *a, const jet_matrix *b);
