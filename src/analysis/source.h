/* What the analysis needs to know of a run beside its waves: the source, and how the spheres see
 * it. All zeros stands for a run of which only the waves are known. */
#pragma once

#include <math.h>
#include <stdbool.h>

/* The perturbation of a lone hole, and that hole. */
typedef struct {
    double amplitude; /* 0 if there is none */
    int m;
    int sense;        /* 1 or -1 for a spin that is anticlockwise or clockwise; 0 for none */
    double size;      /* mu^(1/(D-3)) */
    double frequency; /* a rough one for its mode */
} hw_seed;

typedef struct {
    double frequency;       /* the angular one at which the remnant rings, roughly */
    double offset;          /* the distance of the spheres' centre from the centre of mass */
    double drift;           /* the speed of that */
    double reach;           /* how far from it the sources start */
    double speed;           /* of the fastest hole, at the start */
    bool superposed;        /* whether the holes are such */
    double violation;       /* the relative error that this gives the energy */
    bool periodic, replays; /* whether there is a spacetime.period, and a grid.replay */
    double refinement;      /* the resolution over the planned one */
    int order;              /* grid.order */
    hw_seed seed;
    char advice[2048]; /* the plan's warnings about the results, with a line for each */
} hw_source;

/* The share of a wave's amplitude that goes into other multipoles. A shift by d multiplies it by
 * exp(i omega d cos(angle)), and the mean of cos^2 is at most 1/3. A source that moves shifts by
 * that much while the burst's main part, of about 3 radians, leaves it. */
static inline double hw_mixing(const hw_source *source) {
    return (source->frequency * source->offset + 3 * source->drift) / sqrt(3);
}

/* The multipoles and the ringdown lose their meaning if a tenth of the energy is mixed. */
static inline bool hw_allows_multipoles(const hw_source *source) {
    return pow(hw_mixing(source), 2) <= 0.1;
}
