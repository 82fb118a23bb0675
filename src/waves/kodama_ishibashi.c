/* With D2 = D-2, the power at infinity is (D2-1) k^2 (k^2 - D2) / (32 pi D2) times the integral of
 * (d_t Phi S)^2 over the unit sphere (Berti, Cavaglia & Gualtieri, hep-th/0309203). Each sphere's
 * Phi is propagated there by its own wave equation, so nothing is fitted and there is no cutoff. */
#include "waves/kodama_ishibashi.h"

#include "base/memory.h"
#include "fit/extrapolate.h"
#include "waves/master.h"
#include "waves/observer.h"

#include <math.h>

/* One channel, whose square is the energy per unit of t. Free the data. */
static hw_signal master_signal(const hw_waves *waves, int radius, int l) {
    const int D = waves->sphere->symmetry.dimensions, rows = waves->omega.rows;
    const double D2 = D - 2, k2 = hw_outgoing_k2(&(hw_outgoing){.dimensions = D, .l = l});
    const double factor = (D2 - 1) * k2 * (k2 - D2) / (32 * M_PI * D2) * hw_sphere_area(D - 2) /
                          hw_waves_energy_unit(waves);
    hw_signal signal = {waves->sphere, rows, 1, hw_waves_step(waves), HW_NEW(double, rows)};
    for (int row = 0; row < rows; row++)
        signal.data[row] = sqrt(factor * hw_background_at(waves, row, radius).clock) *
                           hw_master_rate(waves, row, radius, l);
    const hw_observer observer = hw_observer_of(waves, radius, l, &signal);
    hw_propagate_master_rate(&signal, &observer.wave);
    return signal;
}

static void measure_multipole(hw_kodama_ishibashi *result, const hw_waves *waves,
                              const hw_burst *burst, int l) {
    const int count = waves->radius_count;
    double tail = 0;
    result->spheres[l] = HW_NEW(double, count);
    for (int r = 0; r < count; r++) {
        hw_signal signal = master_signal(waves, r, l);
        tail = fmax(tail, hw_burst_tail_of(burst, &signal, waves->radii[r]).power);
        hw_signal_keep(&signal, -INFINITY, burst->end + waves->radii[r]);
        result->spheres[l][r] = hw_signal_energy(&signal);
        free(signal.data);
    }
    const hw_extrapolation all = hw_extrapolate_level(waves->radii, result->spheres[l], count);
    result->energy[l] = all.value;
    result->error[l] = all.error + hw_burst_energy_after(burst, tail);
    free(all.weights);
}

bool hw_kodama_ishibashi_measure(hw_kodama_ishibashi *result, const hw_waves *waves,
                                 const hw_burst *burst, int max_multipole) {
    const int highest = hw_observer_is_measured(waves) ? hw_waves_highest_projection(waves) : 0;
    *result = (hw_kodama_ishibashi){.max_multipole = (int)fmin(max_multipole, highest)};
    for (int l = 2; l <= result->max_multipole; l++) {
        measure_multipole(result, waves, burst, l);
        if (!isfinite(result->energy[l]))
            return false;
    }
    return result->max_multipole >= 2;
}

void hw_kodama_ishibashi_destroy(hw_kodama_ishibashi *result) {
    for (int l = 0; l < HW_PROJECTIONS; l++)
        free(result->spheres[l]);
}
