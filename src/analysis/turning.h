/* How far two holes in D = 4 have turned about each other, against the time at the holes. Both
 * their punctures and their waves show that. Times are in the pair's unit. */
#pragma once

#include "base/series.h"
#include "initial_data/post_newtonian.h"
#include "waves/waves.h"

#include <complex.h>

typedef struct {
    bool of_waves;
    double *angles; /* at the times 0, step, and so on; the caller frees them */
    int count;
    double step;
    double settled; /* before this time they show the start, and not the orbit */
    double lag;     /* how much longer than a time the run must last, to give its angle */
} hw_turning;

/* Each row of `paths` has the time, and then for each hole a position and a velocity. */
hw_turning hw_turning_of_paths(const hw_binary *pair, const hw_series *paths);

/* From the mode l = m = 2 of Psi4 about the orbit's axis, on a sphere. The step and the radius are
 * in the run's unit. The pair must have a mean frequency. */
hw_turning hw_turning_of_mode(const hw_binary *pair, const double complex *mode, int rows,
                              double step, double radius);

/* The same for the outermost sphere, of a grid with three axes. */
hw_turning hw_turning_of_waves(const hw_binary *pair, const hw_waves *waves);
