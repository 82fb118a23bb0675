#include "waves/signal.h"

#include "base/lagrange.h"
#include "base/memory.h"
#include "base/point.h"
#include "waves/integrate.h"

#include <math.h>

hw_signal hw_signal_from_waves(const hw_waves *waves, int radius) {
    const hw_sphere *sphere = waves->sphere;
    const double area_factor = pow(waves->radii[radius], sphere->symmetry.dimensions - 2);
    hw_signal signal = {.sphere = sphere,
                        .rows = waves->omega.rows,
                        .channels = (waves->omega.columns - 1) / waves->radius_count,
                        .step = hw_waves_step(waves)};
    signal.data = HW_NEW(double, ((size_t)signal.channels * (size_t)signal.rows));
    for (int c = 0; c < HW_OMEGA_COMPONENTS && signal.rows > 0; c++) {
        const int multiplicity = hw_omega_multiplicity(sphere->symmetry, c);
        for (int p = 0; p < sphere->count && multiplicity > 0; p++) {
            const double scale = sqrt(multiplicity * sphere->weight[p] * area_factor / (8 * M_PI));
            const double *omega = hw_waves_at(waves, 0, radius, c) + p;
            double *channel = hw_signal_channel(&signal, hw_channel_index(sphere, c, p));
            for (int row = 0; row < signal.rows; row++)
                channel[row] = scale * omega[(size_t)row * (size_t)waves->omega.columns];
        }
    }
    return signal;
}

int hw_signal_rows_before(const hw_signal *signal, double time) {
    return (int)fmax(0, fmin(ceil(time / signal->step), signal->rows));
}

void hw_signal_keep(hw_signal *signal, double start, double end) {
    const int first = hw_signal_rows_before(signal, start),
              last = hw_signal_rows_before(signal, end);
    for (int c = 0; c < signal->channels; c++)
        for (int row = 0; row < signal->rows; row++)
            if (row < first || row >= last)
                hw_signal_channel(signal, c)[row] = 0;
}

void hw_signal_integrate(hw_signal *signal) {
    for (int c = 0; c < signal->channels; c++)
        hw_integrate(hw_signal_channel(signal, c), signal->rows, signal->step);
}

/* Projects out the unit tensor at one point, and returns the sum of squares that went. */
static double remove_trace_at(hw_signal *signal, int point) {
    static const hw_omega_component diagonal[] = {HW_OMEGA_22, HW_OMEGA_33, HW_OMEGA_WW};
    const hw_symmetry symmetry = signal->sphere->symmetry;
    double *channels[HW_LENGTH(diagonal)], unit[HW_LENGTH(diagonal)], removed = 0;
    int count = 0;
    for (int i = 0; i < HW_LENGTH(diagonal); i++) {
        const int multiplicity = hw_omega_multiplicity(symmetry, diagonal[i]);
        if (multiplicity == 0)
            continue;
        unit[count] = sqrt(multiplicity / (symmetry.dimensions - 2.0));
        channels[count++] =
            hw_signal_channel(signal, hw_channel_index(signal->sphere, diagonal[i], point));
    }
    for (int row = 0; row < signal->rows; row++) {
        double trace = 0;
        for (int i = 0; i < count; i++)
            trace += unit[i] * channels[i][row];
        for (int i = 0; i < count; i++)
            channels[i][row] -= unit[i] * trace;
        removed += trace * trace;
    }
    return removed;
}

double hw_signal_remove_trace(hw_signal *signal) {
    double whole = 0, removed = 0;
    for (size_t i = 0; i < (size_t)signal->channels * (size_t)signal->rows; i++)
        whole += signal->data[i] * signal->data[i];
    for (int p = 0; p < signal->sphere->count; p++)
        removed += remove_trace_at(signal, p);
    return whole == 0 ? 0 : sqrt(removed / whole);
}

double *hw_signal_power(const hw_signal *signal) {
    double *power = HW_NEW(double, signal->rows);
    for (int c = 0; c < signal->channels; c++) {
        const double *channel = hw_signal_channel(signal, c);
        for (int row = 0; row < signal->rows; row++)
            power[row] += channel[row] * channel[row];
    }
    return power;
}

double *hw_signal_energy_so_far(const hw_signal *news) {
    double *energy = hw_signal_power(news);
    hw_integrate(energy, news->rows, news->step);
    /* The rule has negative weights, so it can dip where the power touches zero. */
    for (int row = 1; row < news->rows; row++)
        if (energy[row] < energy[row - 1])
            energy[row] = energy[row - 1];
    return energy;
}

double hw_signal_energy(const hw_signal *news) {
    double *so_far = hw_signal_energy_so_far(news);
    const double energy = so_far[news->rows - 1];
    free(so_far);
    return energy;
}

double hw_energy_of(const hw_signal *news, double *amplitude) {
    hw_signal part = *news;
    part.channels = 1;
    part.data = amplitude;
    return hw_signal_energy(&part);
}

int hw_index_of_largest(const double *values, int count) {
    int largest = 0;
    for (int i = 0; i < count; i++)
        if (fabs(values[i]) > fabs(values[largest]))
            largest = i;
    return largest;
}

double hw_signal_distance(const hw_signal *a, const hw_signal *b) {
    enum { NODES = HW_MAX_NODES };
    double most = NAN;
    for (int row = 0; row < b->rows; row++) {
        const double place = row * b->step / a->step;
        const int first = (int)place + 1 - NODES / 2;
        if (first < 0 || first + NODES > a->rows)
            continue;
        double weights[3][HW_MAX_NODES], sum = 0;
        hw_lagrange_weights(NODES, place - first, weights);
        for (int c = 0; c < a->channels; c++)
            sum += pow(hw_dot(weights[0], hw_signal_channel(a, c) + first, NODES) -
                           hw_signal_channel(b, c)[row],
                       2);
        most = fmax(most, sqrt(sum));
    }
    return most;
}
