/* The curvature of a metric in any dimension, from the definitions of Misner, Thorne & Wheeler. */
#pragma once

#include "reference/jet.h"

typedef struct {
    double inverse[MAX_AXES][MAX_AXES];
    double christoffel[MAX_AXES][MAX_AXES][MAX_AXES];       /* Gamma^a_bc */
    double riemann[MAX_AXES][MAX_AXES][MAX_AXES][MAX_AXES]; /* R^a_bcd */
    double ricci[MAX_AXES][MAX_AXES];
} curvature;

void reference_curvature(int n, const jet_matrix *metric, curvature *result);
