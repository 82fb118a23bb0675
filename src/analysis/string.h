/* What becomes of a black string. */
#pragma once

#include "analysis/source.h"
#include "base/series.h"
#include "fit/steady_mode.h"

enum { HW_MAX_BULGES = 32 };

/* Its horizon as it was last found. Radii are areal. */
typedef struct {
    bool sought;
    double last_found; /* NaN if it never was, and then so is the rest */
    double min_radius, max_radius;
    double area_ratio; /* over the first area */
    double area_fall; /* the most by which that ever lay below an earlier value, as it should not */
    int bulge_count;
    double bulges[HW_MAX_BULGES]; /* largest first */
} hw_string_state;

typedef struct hw_analysis hw_analysis;

/* From the time and the amplitude of the seed's mode in the horizon's radius. */
hw_steady_mode hw_string_growth(const hw_series *mode, const hw_seed *seed, int D);

/* Finds the instability and the errors, and writes the notes. */
void hw_analyse_string(hw_analysis *analysis);
