/* What a kind of initial data supplies. A new kind is a file that defines hw_NAME, and a row here.
 * The first row that applies is used, or else the last, which is not asked. */
#pragma once

#include "initial_data/data.h"
#include "initial_data/tensor.h"

#define HW_DATA_KINDS(X)                                                                           \
    X(black_string_data)                                                                           \
    X(wave_packet_data)                                                                            \
    X(bowen_york_data)                                                                             \
    X(superposed_data)

/* gamma_IJ = metric_IJ / scale^2 and K_IJ at a point. Any scale will do, so it can take what
 * diverges at a puncture. */
typedef struct {
    double scale;
    hw_tensor metric, curvature;
    double length; /* over which the metric varies there; 0 where it is constant */
    double lapse;  /* the collapsed one; 0 for W^(D-3), which suits holes */
} hw_adm_values;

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

#define DECLARE(name) extern const hw_data_kind hw_##name;
HW_DATA_KINDS(DECLARE)
#undef DECLARE

/* The one conversion to the evolved variables, compiled for each symmetry class. */
typedef void hw_to_bssn(const hw_data_kind *kind, const hw_initial_data *data, hw_symmetry symmetry,
                        const hw_gauge *gauge, const double x[3], double *values);
#define DECLARE(name) hw_to_bssn hw_to_bssn_##name;
HW_CLASSES(DECLARE)
#undef DECLARE
