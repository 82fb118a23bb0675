/* What the spacetime holds at t = 0. The rest of the source does not know the kinds of data: it
 * asks for their properties, and for the variables at a point. */
#pragma once

#include "physics/gauge.h"
#include "physics/tangherlini.h"
#include "physics/variables.h"

enum { HW_MAX_HOLES = 64 };

typedef struct {
    double mu;          /* R_h^(D-3), the mass parameter */
    double position[3]; /* x, y and z, whatever axes the grid has */
    double spin;        /* J/M^2 along x, for a lone hole in D = 4 */
} hw_hole;

typedef enum { HW_PLUS, HW_CROSS } hw_polarisation;

typedef struct {
    double amplitude; /* 0 for no wave */
    double width;     /* the envelope is exp(-r^2 / (2 width^2)) */
    int polarisation; /* an hw_polarisation */
} hw_wave_packet;

typedef struct {
    int hole_count;
    hw_hole holes[HW_MAX_HOLES];
    hw_wave_packet wave;
} hw_initial_data;

/* Vectors are in x, y and z. A `key` points to the member of hw_initial_data that is the cause. */
typedef struct {
    const char *fault; /* why no such data exist, or NULL; the rest then means nothing */
    const void *fault_key;

    double adm_mu;                                   /* the ADM mass, as a mass parameter */
    double centre[3];                                /* of mass */
    double adm_momentum[3], adm_angular_momentum[3]; /* about that centre, with G = 1 */

    int grid_dimensions;      /* the fewest, if the holes' positions do not need more */
    const void *rotation_key; /* NULL unless the data twist about the x axis, or the x-y plane */
    const char *no_mirror[3]; /* why reflecting x, y or z changes the data, or NULL */

    double size;     /* the horizon radius of the ADM mass, or a wave's width */
    double smallest; /* the smallest length to resolve: a horizon's coordinate radius, or that */
    double reach;    /* how far from the centre the sources extend */
    double lightest_mu, heaviest_mu; /* of the holes */
} hw_data_properties;

hw_data_properties hw_properties_of(const hw_initial_data *data, int D);

/* Every evolved variable at the grid position x. */
void hw_initial_values(const hw_initial_data *data, hw_symmetry symmetry, const hw_gauge *gauge,
                       const double x[3], double *values);
