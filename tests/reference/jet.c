#include "reference/jet.h"

#include <math.h>

jet jet_constant(double value) {
    return (jet){.value = value};
}

jet jet_coordinate(int axis, double value) {
    jet x = {.value = value};
    x.d[axis] = 1;
    return x;
}

jet jet_derivative(jet a, int axis) {
    jet result = {.value = a.d[axis]};
    EACH(i, MAX_AXES) {
        result.d[i] = a.dd[axis][i];
        EACH(j, MAX_AXES)
            result.dd[i][j] = NAN;
    }
    return result;
}

void jet_accumulate(jet *sum, double weight, jet a, jet b) {
    sum->value += weight * a.value * b.value;
    EACH(i, MAX_AXES) {
        sum->d[i] += weight * (a.d[i] * b.value + a.value * b.d[i]);
        EACH(j, MAX_AXES)
            sum->dd[i][j] += weight * (a.dd[i][j] * b.value + a.d[i] * b.d[j] + a.d[j] * b.d[i] +
                                       a.value * b.dd[i][j]);
    }
}

jet jet_compose(jet a, double f, double df, double ddf) {
    jet result = {.value = f};
    EACH(i, MAX_AXES) {
        result.d[i] = df * a.d[i];
        EACH(j, MAX_AXES)
            result.dd[i][j] = df * a.dd[i][j] + ddf * a.d[i] * a.d[j];
    }
    return result;
}

jet jet_add(jet a, jet b) {
    jet_accumulate(&a, 1, b, jet_constant(1));
    return a;
}

jet jet_subtract(jet a, jet b) {
    jet_accumulate(&a, -1, b, jet_constant(1));
    return a;
}

jet jet_multiply(jet a, jet b) {
    jet product = {0};
    jet_accumulate(&product, 1, a, b);
    return product;
}

jet jet_divide(jet a, jet b) {
    return jet_multiply(a, jet_power(b, -1));
}

jet jet_linear(double factor, jet a, double offset) {
    return jet_compose(a, factor * a.value + offset, factor, 0);
}

jet jet_power(jet a, double exponent) {
    const double f = pow(a.value, exponent), df = exponent * f / a.value;
    return jet_compose(a, f, df, (exponent - 1) * df / a.value);
}

jet jet_sin(jet a) {
    return jet_compose(a, sin(a.value), cos(a.value), -sin(a.value));
}

/* Gauss-Jordan elimination. */
jet jet_invert(int n, const jet_matrix *matrix, jet_matrix *inverse) {
    jet_matrix left = *matrix;
    jet determinant = jet_constant(1);
    EACH(i, n)
        EACH(j, n)
            inverse->at[i][j] = jet_constant(i == j);
    EACH(pivot, n) {
        determinant = jet_multiply(determinant, left.at[pivot][pivot]);
        const jet scale = jet_power(left.at[pivot][pivot], -1);
        EACH(j, n) {
            left.at[pivot][j] = jet_multiply(scale, left.at[pivot][j]);
            inverse->at[pivot][j] = jet_multiply(scale, inverse->at[pivot][j]);
        }
        EACH(i, n) {
            if (i == pivot)
                continue;
            const jet factor = left.at[i][pivot];
            EACH(j, n) {
                jet_accumulate(&left.at[i][j], -1, factor, left.at[pivot][j]);
                jet_accumulate(&inverse->at[i][j], -1, factor, inverse->at[pivot][j]);
            }
        }
    }
    return determinant;
}

jet jet_contract(int n, const jet_matrix *a, const jet_matrix *b) {
    jet sum = {0};
    EACH(i, n)
        EACH(j, n)
            jet_accumulate(&sum, 1, a->at[i][j], b->at[i][j]);
    return sum;
}
