#include "analysis/turning.h"

#include "base/box.h"
#include "base/memory.h"
#include "base/point.h"
#include "waves/modes.h"

/* By the first time the punctures have taken up the holes' speed. By the second the data's own
 * waves have rung down. */
static const double PUNCTURES_SETTLED = 75, WAVES_SETTLED = 50;

/* In orbits, the width of the Gaussian that takes the grid's noise out of the wave. */
static const double SMOOTHING = 1.0 / 30;

static double angle_between(const hw_series *paths, int row, int other) {
    double x[2][3];
    for (int i = 0; i < 2; i++) {
        const double *first = hw_series_row(paths, i ? other : row) + 1;
        const double *second = first + (paths->columns - 1) / 2;
        HW_FOR_AXES(axis)
            x[i][axis] = (first[axis] - second[axis]) / hw_distance(first, second);
    }
    return 2 * asin(hw_distance(x[0], x[1]) / 2);
}

hw_turning hw_turning_of_paths(const hw_binary *pair, const hw_series *paths) {
    hw_turning turning = {.angles = HW_NEW(double, paths->rows + 1), .settled = PUNCTURES_SETTLED};
    if (paths->rows < 2 || paths->data[0] != 0 || !(hw_series_row(paths, 1)[0] > 0))
        return turning;
    turning.count = paths->rows;
    turning.step = hw_series_row(paths, 1)[0] / pair->unit;
    for (int row = 1; row < paths->rows; row++)
        turning.angles[row] = turning.angles[row - 1] + angle_between(paths, row - 1, row);
    return turning;
}

/* By how much the holes turn in a step near a row. The mode turns twice as fast. */
static double mean_turn(const double complex *mode, int rows, int row, double width) {
    double sum = 0, weights = 0;
    for (int i = (int)fmax(row - 3 * width, 1); i <= row + 3 * width && i < rows; i++) {
        const double weight = exp(-0.5 * pow((i - row) / width, 2));
        sum += weight * carg(mode[i] * conj(mode[i - 1])) / 2;
        weights += weight;
    }
    return sum / weights;
}

/* The wave takes the time r to the sphere: at the planned radii, its delay by the mass about
 * cancels its lead in the near zone. */
hw_turning hw_turning_of_mode(const hw_binary *pair, const double complex *mode, int rows,
                              double step, double radius) {
    const double width = SMOOTHING * 2 * M_PI / hw_mean_frequency(pair);
    hw_turning turning = {.of_waves = true,
                          .angles = HW_NEW(double, rows + 1),
                          .step = step / pair->unit,
                          .settled = WAVES_SETTLED,
                          .lag = radius / pair->unit + 3 * width};
    if (!mode || !(step > 0))
        return turning;
    turning.count = (int)fmax(rows - ceil(turning.lag / turning.step), 0);
    const int delay = (int)lround(radius / step);
    for (int i = 1; i < turning.count; i++)
        turning.angles[i] =
            turning.angles[i - 1] + mean_turn(mode, rows, i + delay, width / turning.step);
    return turning;
}

hw_turning hw_turning_of_waves(const hw_binary *pair, const hw_waves *waves) {
    const int outermost = waves->radius_count - 1, rows = waves->omega.rows;
    if (rows < 2)
        return hw_turning_of_mode(pair, NULL, 0, 0, waves->radii[outermost]);
    double normal[3];
    hw_cross(pair->outwards, pair->forwards, normal);
    hw_signal omega = hw_signal_from_waves(waves, outermost);
    hw_modes modes = hw_modes_of(&omega, 2, normal);
    double complex *mode = hw_modes_complex(&modes, (hw_label){2, 2, HW_SCALAR_TYPE});
    const hw_turning turning =
        hw_turning_of_mode(pair, mode, rows, omega.step, waves->radii[outermost]);
    free(mode);
    hw_modes_destroy(&modes);
    free(omega.data);
    return turning;
}
