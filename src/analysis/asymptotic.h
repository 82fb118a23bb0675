/* In D = 4, the modes of r Psi4 and of r times the strain at infinity, against retarded time. The
 * harmonics and signs are those of psi4.h. */
#pragma once

#include <complex.h>
#include <stddef.h>

typedef struct hw_analysis hw_analysis;

typedef struct {
    double complex value;
    double error;            /* the whole of it; NaN without a companion that shows the grid's */
    double extraction_error; /* the part that the spheres and the cutoff show */
} hw_wave_value;

typedef enum { HW_PSI4, HW_STRAIN } hw_wave_quantity;

typedef struct {
    int rows, modes;       /* l rises from 2, and for each l, m from -l */
    double first, step;    /* in u = t - r*, with r* = R + 2M ln(R / 2M - 1) */
    double cutoff;         /* below which the strain lacks frequencies */
    hw_wave_value *values; /* free() them */
} hw_asymptotic;

/* For an analysis that has multipoles. Without rows if a sphere has no retarded time. */
hw_asymptotic hw_asymptotic_of(const hw_analysis *analysis);

static inline int hw_mode_index(int l, int m) {
    return l * (l + 1) + m - 4;
}

static inline hw_wave_value *hw_asymptotic_mode(const hw_asymptotic *a, hw_wave_quantity quantity,
                                                int mode) {
    return a->values + (size_t)(2 * mode + (int)quantity) * (size_t)a->rows;
}
