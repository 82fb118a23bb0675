/* The differences of order degree + 1 are 0 in the past, so they have a Laplace transform. That is
 * the Fourier transform of the signal times exp(-sigma t), padded so that nothing wraps around. */
#include "waves/causal.h"

#include "base/lagrange.h"
#include "base/memory.h"
#include "base/threads.h"
#include "waves/filter.h"

#include <fftw3.h>
#include <math.h>

/* The padded length over the record's, and sigma times the record's. What wraps around is then
 * damped by exp(-16), and the response's own errors grow by at most exp(4). */
static const double padding = 4, decay = 4;

/* Fills x[0] to x[rows + degree]. After the record, the signal stays as it ended. */
static void take_differences(const double *y, int rows, int degree, int stride, double *x) {
    const int order = degree + 1;
    for (int i = 0; i < order; i++) {
        double weights[3][HW_MAX_NODES];
        hw_lagrange_weights(order, (double)(i - order) / stride, weights);
        x[i] = 0;
        for (int node = 0, row = 0; node < order; node++, row += stride)
            x[i] += weights[0][node] * y[row];
    }
    for (int i = 0; i < rows + order; i++)
        x[order + i] = y[i < rows ? i : rows - 1];
    for (int count = rows + 2 * order; count > rows + order; count--)
        for (int i = 0; i < count; i++)
            x[i] = i + 1 < count ? x[i + 1] - x[i] : 0;
}

typedef struct {
    hw_response *response;
    const void *context;
    int length, degree;
    double step, sigma;
    double complex *factors;
} transform;

/* FFTW's modes go as exp(+i w t). */
static void find_factor(void *context, int k) {
    const transform *t = context;
    const double complex omega = 2 * M_PI * k / (t->length * t->step) + I * t->sigma;
    const double complex difference = 1 - cexp(I * omega * t->step);
    t->factors[k] =
        conj(t->response(omega, t->context) / cpow(difference, t->degree + 1)) / t->length;
}

void hw_signal_respond(hw_signal *signal, int degree, double quiet, hw_response *response,
                       const void *context) {
    const int rows = signal->rows;
    if (rows < 2)
        return;
    degree = degree < rows ? degree : rows - 1;
    const int stride = (int)fmax((hw_signal_rows_before(signal, quiet) - 1) / fmax(degree, 1), 1);
    const int used = rows + degree + 1, length = 2 * hw_fast_length((int)(padding / 2 * used));
    const double step = signal->step, sigma = decay / (used * step);

    double *x = HW_NEW(double, length), *window = HW_NEW(double, length);
    double complex *modes = HW_NEW(double complex, length / 2 + 1);
    double complex *factors = HW_NEW(double complex, length / 2 + 1);
    for (int i = 0; i < used; i++)
        window[i] = exp(-sigma * i * step);
    hw_parallel_for(length / 2 + 1, find_factor,
                    &(transform){response, context, length, degree, step, sigma, factors});
    fftw_plan forward = fftw_plan_dft_r2c_1d(length, x, modes, FFTW_ESTIMATE);
    fftw_plan backward = fftw_plan_dft_c2r_1d(length, modes, x, FFTW_ESTIMATE);
    for (int c = 0; c < signal->channels; c++) {
        double *channel = hw_signal_channel(signal, c);
        take_differences(channel, rows, degree, stride, x);
        for (int i = 0; i < length; i++)
            x[i] *= window[i];
        fftw_execute(forward);
        for (int k = 0; k <= length / 2; k++)
            modes[k] *= factors[k];
        fftw_execute(backward);
        for (int row = 0; row < rows; row++)
            channel[row] = x[row] / window[row];
    }
    fftw_destroy_plan(forward);
    fftw_destroy_plan(backward);
    free(x);
    free(window);
    free(modes);
    free(factors);
}
