#include "waves/spectrum.h"

#include "base/memory.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

hw_spectrum hw_spectrum_of(const hw_signal *news) {
    int length = 2; /* padding to twice the rows samples the squared transform fully */
    while (length < 2 * news->rows)
        length *= 2;
    hw_spectrum spectrum = {.count = length / 2 + 1, .spacing = 2 * M_PI / (length * news->step)};
    spectrum.density = HW_NEW(double, spectrum.count);

    double *padded = HW_NEW(double, length);
    fftw_complex *modes = HW_NEW(fftw_complex, spectrum.count);
    fftw_plan plan = fftw_plan_dft_r2c_1d(length, padded, modes, FFTW_ESTIMATE);
    for (int c = 0; c < news->channels; c++) {
        memcpy(padded, hw_signal_channel(news, c), (size_t)news->rows * sizeof *padded);
        fftw_execute(plan);
        for (int k = 0; k < spectrum.count; k++)
            spectrum.density[k] += (modes[k][0] * modes[k][0] + modes[k][1] * modes[k][1]) *
                                   news->step * news->step / M_PI;
    }
    fftw_destroy_plan(plan);
    free(modes);
    free(padded);
    return spectrum;
}

double hw_spectrum_mean(const hw_spectrum *spectrum, int power) {
    double sum = 0, weighted = 0;
    for (int k = 1; k < spectrum->count; k++) {
        sum += spectrum->density[k];
        weighted += spectrum->density[k] * pow(k * spectrum->spacing, power);
    }
    return weighted / sum;
}

static double smoothed(const hw_spectrum *spectrum, double omega, double width) {
    const double centre = omega / spectrum->spacing, spread = width / spectrum->spacing;
    double sum = 0;
    for (int k = (int)(centre - 7 * spread); k <= centre + 7 * spread; k++)
        if (abs(k) < spectrum->count)
            sum += spectrum->density[abs(k)] * exp(-0.5 * pow((k - centre) / spread, 2));
    return sum / spread;
}

double hw_spectrum_distance(const hw_spectrum *a, const hw_spectrum *b, double width) {
    const double highest = fmax(a->count * a->spacing, b->count * b->spacing), step = width / 4;
    double apart = 0, whole = 0;
    for (int i = 0; i * step < highest; i++) {
        const double own = smoothed(a, (i + 0.5) * step, width);
        apart += fabs(own - smoothed(b, (i + 0.5) * step, width));
        whole += own;
    }
    return apart / whole;
}
