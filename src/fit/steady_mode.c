/* A guess of the mode is divided out, and what is left is averaged in a window of two periods. The
 * window's raised cosine removes both a constant and the mode that turns the other way. How that
 * average changes from one window to the next corrects the guess. */
#include "fit/steady_mode.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>

enum { STEPS_PER_PERIOD = 4, STRETCH = STEPS_PER_PERIOD / 2 + 1, ITERATIONS = 12, TRIALS = 60 };

/* A mode counts as steady if it moves by less than this share of its frequency. */
static const double STEADY = 0.02;
static const double FEWEST_ROWS_PER_PERIOD = 4;

const hw_steady_mode HW_NO_MODE = {NAN, NAN, NAN, NAN};

static double period_of(double complex omega) {
    return 2 * M_PI / fabs(creal(omega));
}

/* The amplitude at t = 0 that a window from `from` on gives the mode. NaN if it has too few rows.
 */
static double complex amplitude(const hw_series *signal, double complex omega, double from,
                                double length) {
    double complex sum = 0;
    double total = 0;
    for (int i = 0; i < signal->rows; i++) {
        const double *row = hw_series_row(signal, i), phase = (row[0] - from) / length;
        if (phase <= 0 || phase >= 1)
            continue;
        const double weight = 1 - cos(2 * M_PI * phase);
        sum += weight * CMPLX(row[1], row[2]) * cexp(I * omega * row[0]);
        total += weight;
    }
    const bool within = from + length <= hw_series_row(signal, signal->rows - 1)[0];
    return within && total >= FEWEST_ROWS_PER_PERIOD * length / period_of(omega) ? sum / total
                                                                                 : NAN;
}

static double strongest_frequency(const hw_series *signal, double start, double typical) {
    double best = NAN, most = 0;
    for (int i = 0; i <= TRIALS; i++)
        for (int sign = 1; sign >= -1; sign -= 2) {
            const double omega = sign * typical * pow(3, 2.0 * i / TRIALS - 1);
            const double size = cabs(amplitude(signal, omega, start, 2 * period_of(typical)));
            if (size > most) {
                most = size;
                best = omega;
            }
        }
    return best;
}

static double complex local_frequency(const hw_series *signal, double complex omega, double from) {
    for (int i = 0; i < ITERATIONS; i++) {
        const double period = period_of(omega), lag = period / STEPS_PER_PERIOD;
        omega += I / lag *
                 clog(amplitude(signal, omega, from + lag, 2 * period) /
                      amplitude(signal, omega, from, 2 * period));
    }
    return omega;
}

static hw_steady_mode mean_from(const hw_series *signal, double guess, double from) {
    const double lag = period_of(guess) / STEPS_PER_PERIOD;
    double complex local[STRETCH], mean = 0;
    for (int i = 0; i < STRETCH; i++)
        mean += (local[i] = local_frequency(signal, guess, from + i * lag)) / STRETCH;
    double error = 0;
    for (int i = 0; i < STRETCH; i++)
        error += cabs(local[i] - mean);
    return (hw_steady_mode){cimag(mean), creal(mean), error,
                            from + period_of(guess) + STRETCH * lag / 2};
}

hw_steady_mode hw_steady_mode_of(const hw_series *signal, double start, double typical) {
    const double guess = signal->rows > 0 ? strongest_frequency(signal, start, typical) : NAN;
    if (isnan(guess))
        return HW_NO_MODE;
    const double lag = period_of(guess) / STEPS_PER_PERIOD;
    const double end = hw_series_row(signal, signal->rows - 1)[0];
    hw_steady_mode best = HW_NO_MODE;
    /* Later than this, the mode has saturated or sunk into the noise. */
    for (int i = 0; i < 6 * STEPS_PER_PERIOD && start + i * lag < end; i++) {
        const hw_steady_mode trial = mean_from(signal, guess, start + i * lag);
        if (trial.error < STEADY * fabs(guess) && fabs(trial.frequency / guess - 1) < 0.3 &&
            !(best.error <= trial.error))
            best = trial;
    }
    return best;
}
