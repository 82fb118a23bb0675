/* Each sphere gives the waves at infinity on its own, by linear theory on Schwarzschild's metric.
 * Psi4 obeys one equation for both parities there, so the response of the scalar type serves every
 * mode. The result is the outermost sphere's, where the slow fields of the gauge are weakest. */
#include "analysis/asymptotic.h"

#include "analysis/errors.h"
#include "analysis/psi4.h"
#include "base/lagrange.h"
#include "base/memory.h"
#include "waves/filter.h"
#include "waves/integrate.h"
#include "waves/news.h"

#include <string.h>

/* The strain's error holds its change when the cutoff is lowered by this factor. */
static const double cutoff_factor = 2;

enum { NODES = 8 };

/* Modes are signals with two channels each: the real and the imaginary part. */
static hw_signal modes_create(int modes, int rows, double step) {
    return (hw_signal){.rows = rows,
                       .channels = 2 * modes,
                       .step = step,
                       .data = HW_NEW(double, (2 * (size_t)modes * (size_t)rows))};
}

static double complex mode_at(const hw_signal *signal, int mode, int row) {
    return hw_signal_channel(signal, 2 * mode)[row] +
           I * hw_signal_channel(signal, 2 * mode + 1)[row];
}

static void set_mode(hw_signal *signal, int mode, int row, double complex value) {
    hw_signal_channel(signal, 2 * mode)[row] = creal(value);
    hw_signal_channel(signal, 2 * mode + 1)[row] = cimag(value);
}

/* u in each row of a sphere, as a new array. The first slice is one of Schwarzschild's time. */
static double *retarded_times(const hw_waves *waves, int radius) {
    double *u = HW_NEW(double, waves->omega.rows);
    for (int row = 0; row < waves->omega.rows; row++)
        u[row] = hw_observer_background(waves, row, radius).clock;
    hw_integrate(u, waves->omega.rows, hw_waves_step(waves));
    const double R = hw_observer_background(waves, 0, radius).R;
    for (int row = 0; row < waves->omega.rows; row++)
        u[row] -= R + (waves->mu > 0 ? waves->mu * log(R / waves->mu - 1) : 0);
    return u;
}

/* Takes the rows at the rising times u to those of the result. Beyond them, it keeps their ends. */
static hw_signal resampled(hw_signal from, const double *u, const hw_asymptotic *result) {
    hw_signal to = modes_create(from.channels / 2, result->rows, result->step);
    for (int row = 0, before = 0; row < to.rows; row++) {
        const double wanted = fmin(fmax(result->first + row * to.step, u[0]), u[from.rows - 1]);
        while (before < from.rows - 2 && u[before + 1] < wanted)
            before++;
        const int first = (int)fmin(fmax(before + 1 - NODES / 2.0, 0), from.rows - NODES);
        double weights[3][HW_MAX_NODES];
        hw_lagrange_weights(
            NODES, before - first + (wanted - u[before]) / (u[before + 1] - u[before]), weights);
        for (int c = 0; c < to.channels; c++)
            for (int node = 0; node < NODES; node++)
                hw_signal_channel(&to, c)[row] +=
                    weights[0][node] * hw_signal_channel(&from, c)[first + node];
    }
    free(from.data);
    return to;
}

/* A short wave has R (R_s + R_n)^2 Psi4 on the sphere equal to r Psi4 at infinity. */
static hw_signal psi4_from_sphere(const hw_analysis *analysis, int radius,
                                  const hw_asymptotic *result) {
    const hw_waves *waves = analysis->waves;
    hw_signal psi4 = modes_create(result->modes, waves->omega.rows, hw_waves_step(waves));
    hw_outgoing wave = analysis->spheres[radius].observer.wave;
    for (wave.l = 2; wave.l <= analysis->max_multipole; wave.l++) {
        hw_signal part = psi4;
        part.channels = 2 * (2 * wave.l + 1);
        part.data = hw_signal_channel(&psi4, 2 * hw_mode_index(wave.l, -wave.l));
        for (int m = -wave.l; m <= wave.l; m++) {
            double complex *mode = hw_psi4_mode(waves, analysis->spheres, radius, wave.l, m);
            for (int row = 0; row < psi4.rows; row++) {
                const hw_background b = hw_observer_background(waves, row, radius);
                set_mode(&part, wave.l + m, row, b.R * pow(b.R_s + b.R_n, 2) * mode[row]);
            }
            free(mode);
        }
        hw_propagate_omega(&part, &wave);
    }
    double *u = retarded_times(waves, radius);
    psi4 = resampled(psi4, u, result);
    free(u);
    return psi4;
}

static hw_signal psi4_from_companion(const hw_asymptotic *other, const hw_asymptotic *result) {
    hw_signal psi4 = modes_create(result->modes, other->rows, other->step);
    double *u = HW_NEW(double, other->rows);
    for (int row = 0; row < other->rows; row++) {
        u[row] = other->first + row * other->step;
        for (int mode = 0; mode < result->modes; mode++)
            set_mode(&psi4, mode, row, hw_asymptotic_mode(other, HW_PSI4, mode)[row].value);
    }
    psi4 = resampled(psi4, u, result);
    free(u);
    return psi4;
}

static hw_signal strain_of(const hw_signal *psi4, double cutoff) {
    hw_signal strain = modes_create(psi4->channels / 2, psi4->rows, psi4->step);
    memcpy(strain.data, psi4->data, (size_t)psi4->channels * (size_t)psi4->rows * sizeof(double));
    hw_signal_integrate(&strain);
    hw_signal_filter(&strain, hw_gain_of_integration, &cutoff);
    hw_signal_integrate(&strain);
    return strain;
}

/* Raises each row of `bound` to the distance of another estimate from the result. Two curves can
 * cross, so it takes the largest distance within `reach` rows. */
static void bound_distance(const hw_wave_value *result, const hw_signal *other, int mode, int reach,
                           double *bound) {
    for (int row = 0; row < other->rows; row++) {
        const double distance = cabs(mode_at(other, mode, row) - result[row].value);
        const int end = row + reach < other->rows ? row + reach + 1 : other->rows;
        for (int near = row > reach ? row - reach : 0; near < end; near++)
            bound[near] = bound[near] < distance ? distance : bound[near];
    }
}

/* The result as each sphere gives it, as the companion does, and with the lower cutoff. Those that
 * do not apply have no data. */
typedef struct {
    hw_signal *spheres, companion, other_cutoff;
} estimates;

/* What linear theory misses falls at least as 1 / r, and what the grid takes grows as r. So spheres
 * that span the ratio q of radii show at least the share 1 - q of either. */
static void fill_mode(const hw_analysis *analysis, const estimates *e, int mode,
                      hw_wave_value *values) {
    const hw_waves *waves = analysis->waves;
    const int rows = e->spheres->rows, count = waves->radius_count;
    const int reach = (int)fmin(analysis->burst.period / (2 * e->spheres->step), rows);
    double *spread = HW_NEW(double, 3 * rows), *cutoff = spread + rows, *grid = cutoff + rows;
    for (int row = 0; row < rows; row++)
        values[row].value = mode_at(&e->spheres[count - 1], mode, row);
    for (int r = 0; r < count - 1; r++)
        bound_distance(values, &e->spheres[r], mode, reach, spread);
    bound_distance(values, &e->other_cutoff, mode, reach, cutoff);
    bound_distance(values, &e->companion, mode, reach, grid);
    const double shown = count > 1 ? 1 - waves->radii[0] / waves->radii[count - 1] : NAN;
    for (int row = 0; row < rows; row++) {
        values[row].extraction_error = spread[row] / shown + cutoff[row];
        values[row].error = values[row].extraction_error +
                            analysis->options.source.violation * cabs(values[row].value) +
                            (e->companion.data ? hw_slow_grid_error(analysis, grid[row]) : NAN);
    }
    free(spread);
}

static void replace_with_strain(hw_signal *psi4, double cutoff) {
    if (!psi4->data)
        return;
    const hw_signal strain = strain_of(psi4, cutoff);
    free(psi4->data);
    *psi4 = strain;
}

/* The times that every sphere has seen, or that come before the waves. */
static hw_asymptotic span_of(const hw_waves *waves) {
    hw_asymptotic result = {.step = hw_waves_step(waves)};
    double last = INFINITY;
    for (int r = 0; r < waves->radius_count; r++) {
        double *u = retarded_times(waves, r);
        bool rises = true;
        for (int row = 1; row < waves->omega.rows; row++)
            rises = rises && u[row] > u[row - 1];
        if (r == 0)
            result.first = result.step * ceil(u[0] / result.step);
        last = rises ? fmin(last, u[waves->omega.rows - 1]) : -INFINITY;
        free(u);
    }
    if (waves->omega.rows >= NODES && last - result.first >= NODES * result.step)
        result.rows = (int)((last - result.first) / result.step) + 1;
    return result;
}

hw_asymptotic hw_asymptotic_of(const hw_analysis *analysis) {
    const int count = analysis->waves->radius_count, highest = analysis->max_multipole;
    hw_asymptotic result = span_of(analysis->waves);
    if (result.rows == 0)
        return result;
    result.modes = hw_mode_index(highest, highest) + 1;
    result.cutoff = analysis->spheres[count - 1].cutoff;
    result.values = HW_NEW(hw_wave_value, (2 * (size_t)result.modes * (size_t)result.rows));

    estimates e = {.spheres = HW_NEW(hw_signal, count)};
    for (int r = 0; r < count; r++)
        e.spheres[r] = psi4_from_sphere(analysis, r, &result);
    const hw_analysis *other = analysis->options.companion;
    if (other && other->asymptotic.modes == result.modes)
        e.companion = psi4_from_companion(&other->asymptotic, &result);
    for (int mode = 0; mode < result.modes; mode++)
        fill_mode(analysis, &e, mode, hw_asymptotic_mode(&result, HW_PSI4, mode));

    e.other_cutoff = strain_of(&e.spheres[count - 1], result.cutoff / cutoff_factor);
    for (int r = 0; r < count; r++)
        replace_with_strain(&e.spheres[r], result.cutoff);
    replace_with_strain(&e.companion, result.cutoff);
    for (int mode = 0; mode < result.modes; mode++)
        fill_mode(analysis, &e, mode, hw_asymptotic_mode(&result, HW_STRAIN, mode));

    for (int r = 0; r < count; r++)
        free(e.spheres[r].data);
    free(e.spheres);
    free(e.companion.data);
    free(e.other_cutoff.data);
    return result;
}
