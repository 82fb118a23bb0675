#include "analysis/radiation.h"

#include "base/memory.h"
#include "waves/harmonics.h"
#include "waves/news.h"

#include <math.h>

/* The momentum is Int n dE, with n the direction. Axes that the symmetry turns get none. */
static void measure_directions(hw_radiation *radiation, const hw_signal *news, double unit) {
    const hw_sphere *sphere = news->sphere;
    const int d = sphere->symmetry.grid_dimensions;
    const int free_axes = d == sphere->symmetry.dimensions - 1 ? d : d - 1;
    radiation->angular = HW_NEW(double, sphere->count);
    for (int c = 0; c < news->channels; c++) {
        const int p = c % sphere->count;
        const double energy = hw_energy_of(news, hw_signal_channel(news, c)) / unit;
        radiation->angular[p] += energy / sphere->weight[p];
        for (int axis = 0; axis < free_axes; axis++)
            radiation->momentum[axis] += energy * sphere->direction[p][axis];
    }
}

static void measure_multipoles(hw_radiation *radiation, const hw_signal *omega,
                               const hw_signal *news, int max_multipole, double unit) {
    for (int l = 2; l <= max_multipole; l++)
        for (int kind = 0; kind < hw_polarisation_count(news->sphere->symmetry); kind++) {
            const hw_waveform waveform = {hw_multipole(omega, l, kind),
                                          hw_multipole(news, l, kind)};
            const double energy = hw_energy_of(news, waveform.news) / unit;
            radiation->multipoles[l] += energy;
            if (l == 2 && kind == HW_CROSS)
                radiation->cross_quadrupole = energy;
            for (int row = 0; row < news->rows; row++) {
                waveform.omega[row] *= sqrt(8 * M_PI);
                waveform.news[row] *= sqrt(8 * M_PI);
            }
            radiation->waveforms[l][kind] = waveform;
        }
}

/* With three axes, the harmonics about x hold only a part of each multipole. */
static void measure_modes(hw_radiation *radiation, const hw_signal *omega, const hw_signal *news,
                          int max_multipole, double unit) {
    radiation->omega_modes = hw_modes_of(omega, max_multipole, NULL);
    radiation->news_modes = hw_modes_of(news, max_multipole, NULL);
    if (radiation->news_modes.signal.channels == 0)
        return;
    radiation->cross_quadrupole = 0;
    for (int l = 2; l <= max_multipole; l++) {
        radiation->multipoles[l] = 0;
        for (hw_type type = 0; type < HW_TYPES; type++) {
            const double energy = hw_modes_energy(&radiation->news_modes, l, type) / unit;
            radiation->multipoles[l] += energy;
            if (l == 2 && type != HW_SCALAR_TYPE)
                radiation->cross_quadrupole += energy;
        }
    }
}

/* Looks at the news with its noise. */
static void measure_noise(hw_radiation *radiation, const hw_waves *waves, int radius,
                          const hw_burst *burst, double unit) {
    hw_signal raw = hw_news_raw(waves, radius, radiation->cutoff);
    hw_signal_remove_trace(&raw);
    radiation->energy_discarded = hw_signal_energy(&raw) / unit - radiation->energy;
    radiation->tail = hw_burst_tail_of(burst, &raw, waves->radii[radius]);
    radiation->tail.power /= unit;
    free(raw.data);
}

void hw_radiation_measure(hw_radiation *radiation, const hw_waves *waves, int radius,
                          const hw_burst *burst, hw_radiation_options options) {
    const double unit = hw_waves_energy_unit(waves);
    const double start = burst->start + waves->radii[radius],
                 end = burst->end + waves->radii[radius];
    *radiation = (hw_radiation){.max_multipole = options.max_multipole,
                                .cutoff = hw_news_cutoff(waves, radius, options.cutoff)};
    hw_signal omega = hw_signal_from_waves(waves, radius);
    hw_signal news = hw_news(waves, radius, radiation->cutoff, burst);
    radiation->energy = hw_signal_energy(&news) / unit;
    radiation->observer = hw_observer_of(waves, radius, 2, &news);
    radiation->observer.wave.uniform = options.uniform;
    measure_noise(radiation, waves, radius, burst, unit);
    measure_directions(radiation, &news, unit);
    measure_multipoles(radiation, &omega, &news, options.max_multipole, unit);
    measure_modes(radiation, &omega, &news, options.max_multipole, unit);
    radiation->spectrum = hw_spectrum_of(&news);
    for (int k = 0; k < radiation->spectrum.count; k++)
        radiation->spectrum.density[k] /= unit;

    hw_signal_keep(&news, -INFINITY, start);
    radiation->energy_before_burst = hw_signal_energy(&news) / unit;
    hw_signal_keep(&omega, fmax(start, options.trace_from + waves->radii[radius]), end);
    radiation->trace = hw_signal_remove_trace(&omega);
    free(omega.data);
    free(news.data);
}

void hw_radiation_destroy(hw_radiation *radiation) {
    for (int l = 0; l <= HW_MAX_MULTIPOLE; l++)
        for (int kind = 0; kind < 2; kind++) {
            free(radiation->waveforms[l][kind].omega);
            free(radiation->waveforms[l][kind].news);
        }
    hw_modes_destroy(&radiation->omega_modes);
    hw_modes_destroy(&radiation->news_modes);
    free(radiation->angular);
    free(radiation->spectrum.density);
}
