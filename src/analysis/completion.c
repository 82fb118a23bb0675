#include "analysis/completion.h"

#include "base/memory.h"
#include "physics/initial_data.h"

#include <math.h>

/* In horizon radii of the whole mass: how long the spurious waves of the initial data take to
 * leave, the least that the waves of a merger take, and how long a field must last to be static. */
static const double junk_duration = 20, merger_duration = 10, stretch = 15;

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

/* During an infall, the initial data's burst can pass and leave the spheres quiet. But holes that
 * are apart keep the static quadrupole field that they had at t = 0, and a remnant has none. That
 * field counts if it stands out of the noise, or if the burst came too early to prove a merger. */
static bool holes_are_apart(const hw_waves *waves, int radius, const hw_burst *burst,
                            double horizon_radius) {
    hw_signal omega = hw_signal_from_waves(waves, radius);
    hw_signal_remove_trace(&omega);
    double *power = hw_signal_power(&omega);
    const double peak = sqrt(power[hw_index_of_largest(power, omega.rows)]);
    const int length = (int)fmax(1, fmin(stretch * horizon_radius / omega.step, omega.rows));
    const double first = static_field(&omega, 0, 1);
    const double last = static_field(&omega, omega.rows - length, length);
    free(power);
    free(omega.data);
    return last > 0.3 * first &&
           (last > 1e-2 * peak || burst->peak < junk_duration * horizon_radius);
}

const char *hw_why_incomplete(const hw_waves *waves, const hw_burst *burst,
                              const hw_passage *passages, double merger_time) {
    static const char *const still_passing =
        "The waves have not yet passed the outermost sphere; a later time.end would let them.";
    const int outermost = waves->radius_count - 1;
    const double retarded =
        (waves->omega.rows - 1) * hw_waves_step(waves) - waves->radii[outermost];
    if (retarded <= fmax(0, burst->peak))
        return still_passing;
    for (int r = 0; r <= outermost; r++)
        if (!passages[r].edges.ends_quietly)
            return "The signal has not died away on every sphere: either time.end is too early, "
                   "or the signal is mostly noise.";
    if (waves->mu == 0)
        return NULL;
    const double horizon_radius = hw_horizon_radius(waves->sphere->symmetry.dimensions, waves->mu);
    if (isfinite(merger_time))
        return retarded > merger_time + merger_duration * horizon_radius ? NULL : still_passing;
    /* The holes' motion cancels the field for a while, but not on both of these spheres at once. */
    if (holes_are_apart(waves, 0, burst, horizon_radius) ||
        holes_are_apart(waves, outermost, burst, horizon_radius))
        return "The holes seem not to have merged: no horizon around them all is known, and their "
               "static field remains.";
    return NULL;
}
