#include "analysis/completion.h"

#include "base/memory.h"
#include "physics/tangherlini.h"

#include <math.h>

/* In horizon radii of the whole mass: how long the waves and noise of the initial data take to
 * leave, the least that the waves of a merger take, and how long a field must last to be static. */
static const double junk_duration = 15, merger_duration = 10, stretch = 15;

/* The size of the mean of Omega' over `length` rows from `first`, weighted by a raised cosine. */
static double static_field(const hw_signal *omega, int first, int length) {
    double sum_of_squares = 0;
    for (int c = 0; c < omega->channels; c++) {
        double mean = 0;
        for (int i = 0; i < length; i++)
            mean += (1 - cos(2 * M_PI * (i + 1) / (length + 1))) / (length + 1) *
                    hw_signal_channel(omega, c)[first + i];
        sum_of_squares += mean * mean;
    }
    return sqrt(sum_of_squares);
}

/* Holes that are apart keep the static quadrupole field that they had at t = 0, and a remnant has
 * none. The field counts only if it stands out of the noise. */
static bool static_field_remains(const hw_waves *waves, double horizon_radius) {
    hw_signal omega = hw_signal_from_waves(waves, 0);
    hw_signal_remove_trace(&omega);
    double *power = hw_signal_power(&omega);
    const double peak = sqrt(power[hw_index_of_largest(power, omega.rows)]);
    const int length = hw_signal_rows_before(&omega, stretch * horizon_radius);
    const double first = static_field(&omega, 0, 1);
    const double last = static_field(&omega, omega.rows - length, length);
    free(power);
    free(omega.data);
    return last > 0.3 * first && last > 3e-2 * peak;
}

hw_completion hw_completion_of(const hw_waves *waves, const hw_burst *burst,
                               const hw_radiation *spheres, double merger_time) {
    const int outermost = waves->radius_count - 1;
    const double retarded =
        (waves->omega.rows - 1) * hw_waves_step(waves) - waves->radii[outermost];
    if (retarded <= fmax(0, burst->peak))
        return HW_WAVES_STILL_PASSING;
    for (int r = 0; r <= outermost; r++)
        if (!spheres[r].tail.is_quiet)
            return HW_WAVES_NOT_QUIET;
    if (waves->mu == 0 || (waves->size > 0 && !isfinite(merger_time)))
        return HW_WAVES_COMPLETE;
    const double horizon_radius = hw_horizon_radius(waves->sphere->symmetry.dimensions, waves->mu);
    if (isfinite(merger_time))
        return retarded > merger_time + merger_duration * horizon_radius ? HW_WAVES_COMPLETE
                                                                         : HW_WAVES_STILL_PASSING;
    /* During an infall, the initial data's own burst can pass and leave the spheres quiet. */
    if (burst->peak < junk_duration * horizon_radius || static_field_remains(waves, horizon_radius))
        return HW_WAVES_WITHOUT_MERGER;
    return HW_WAVES_COMPLETE;
}
