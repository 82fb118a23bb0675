/* What a kind of initial data supplies. A new kind is a file that defines hw_NAME, and a row of
 * HW_DATA_KINDS in data.h. */
#pragma once

#include "initial_data/data.h"
#include "initial_data/tensor.h"

/* gamma_IJ = metric_IJ / scale^2 and K_IJ at a point. Any scale will do, so it can take what
 * diverges at a puncture. */
typedef struct {
    double scale;
    hw_tensor metric, curvature;
    double length;     /* over which the metric varies there; 0 where it is constant */
    double lapse;      /* the collapsed one; 0 for W^(D-3), which suits holes */
    double cancelling; /* how many times the usual round-off the metric has, if over once */
    double buried;     /* the share of the constraints' violation that a solver is to leave there */
} hw_adm_values;

/* The metric is differenced with this many steps in that length. */
enum { HW_STEPS_IN_LENGTH = 64 };

/* A violation inside a horizon does no harm, and one at a puncture may have no finite cure. So it
 * is left, from 1 at the puncture to 1e-8 at 0.9 of the horizon's radius, which is the unit. */
static inline double hw_buried_at(double radius) {
    const double square = radius * radius / (0.62 * 0.62);
    return exp(-square * square * square * square);
}

/* The same where nothing is known but gamma = g / W^2: as for a hole that is as much stretched as
 * the least stretched axis is. */
static inline double hw_buried_by_metric(int D, double W, const hw_tensor *g) {
    const double least = fmin(fmin(g->ij[0][0], g->ij[1][1]), g->ij[2][2]);
    const double psi = pow(least / (W * W), (D - 3) / 4.0);
    return psi > 1 ? hw_buried_at(pow(psi - 1, -1.0 / (D - 3))) : 0;
}

typedef struct {
    bool (*applies)(const hw_initial_data *data);
    hw_data_properties (*properties)(const hw_initial_data *data, int D);
    hw_adm_values (*at)(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]);
    /* The same without the curvature, if that is faster; or NULL. */
    hw_adm_values (*metric_at)(const hw_initial_data *data, hw_symmetry symmetry,
                               const double x[3]);
    void (*prepare)(hw_initial_data *data, int D); /* or NULL */
    bool repeats;                                  /* whether `at` knows of the period */
    bool seeds; /* and of the perturbation, which otherwise deforms a lone hole */
} hw_data_kind;

#define DECLARE(name, ...) extern const hw_data_kind hw_##name;
HW_DATA_KINDS(DECLARE)
#undef DECLARE

const hw_data_kind *hw_kind_of(const hw_initial_data *data);

/* The one conversion to the evolved variables, compiled for each symmetry class. */
typedef void hw_to_bssn(const hw_initial_data *data, hw_symmetry symmetry, const hw_gauge *gauge,
                        const double x[3], double *values);
#define DECLARE(name) hw_to_bssn hw_to_bssn_##name;
HW_CLASSES(DECLARE)
#undef DECLARE
