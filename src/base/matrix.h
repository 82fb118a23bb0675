/* Dense linear algebra, by LAPACK on one thread. Nothing else in the source calls that library. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Stored column after column. Release one that was made here with free(matrix.at). */
typedef struct {
    int rows, columns;
    double *at;
} hw_matrix;

static inline double *hw_entry(hw_matrix a, int row, int column) {
    return a.at + (size_t)column * (size_t)a.rows + row;
}

/* Zeroed. */
hw_matrix hw_matrix_create(int rows, int columns);

/* A new matrix A B. A factor is transposed first if its letter in `forms` is T, and not if N. */
hw_matrix hw_matrix_product(const char forms[2], hw_matrix a, hw_matrix b);

/* Adds A X B^T to the sum. */
void hw_matrix_add_transformed(hw_matrix sum, hw_matrix a, hw_matrix x, hw_matrix b);

/* Replaces B by the solution of A X = B, and A by its LU factors. False if A is singular. */
bool hw_matrix_solve(hw_matrix a, hw_matrix b);

/* A square matrix that is 0 more than `arm` places from its diagonal. Release it with free(at). */
typedef struct {
    int rows, arm;
    double *at;
} hw_band;

static inline double *hw_band_entry(hw_band a, int row, int column) {
    return a.at + (size_t)column * (size_t)(3 * a.arm + 1) + (2 * a.arm + row - column);
}

/* As hw_matrix_create() and hw_matrix_solve(). */
hw_band hw_band_create(int rows, int arm);
bool hw_band_solve(hw_band a, hw_matrix b);

/* Householder's A = Q R, for no more columns than rows. R replaces the upper triangle, and Q is
 * kept below it and in `scales`, which has a number for each column. */
void hw_matrix_qr(hw_matrix a, double *scales);

/* Multiplies a vector by that Q, or by its transpose. */
void hw_matrix_apply_q(hw_matrix qr, const double *scales, bool transposed, double *vector);

/* Replaces the vector's first entries by the solution of R x = vector. */
void hw_matrix_solve_r(hw_matrix qr, double *vector);

/* Schur's A = Q U Q^T, where U is triangular but for blocks of 2 by 2, and replaces A. False if
 * there is none, as when A is not finite. */
bool hw_matrix_schur(hw_matrix a, hw_matrix q);

/* Replaces C by the solution of U X + X V^T = C, where U and V are in Schur's form. */
void hw_matrix_solve_sylvester(hw_matrix u, hw_matrix v, hw_matrix c);
