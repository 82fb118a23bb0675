/* A linear l = 2 wave on flat space, centred on the origin, at a moment of time symmetry.
 *
 * The perturbation h_IJ is transverse and trace-free, so the constraints fail only at the square of
 * the amplitude. It is made of derivatives of Phi = exp(-r^2 / 2), with lengths in units of the
 * width. L is the Laplacian, e the unit vector along x, and n = D-1. */
#include "initial_data/kind.h"

#include <float.h>

/* With Q = diag(1, -1/(n-1), ...), c = (n-2)/(n-1) and q = Q_KL d_K d_L,
 *
 *   h_IJ ~ (Q_IJ L^2 - 2 Q_K(I d_J) d_K L + c d_I d_J q + delta_IJ L q / (n-1)) Phi
 *
 * This is h / Phi, scaled so that h_xx = 1 at the origin. */
static hw_tensor plus_shape(double n, const double x[HW_MAX_RANGE], double r2) {
    const double across = -1 / (n - 1), c = 1 + across, scale = 1 / (c * n * (n + 1));
    const double q = x[0] * x[0] + across * (r2 - x[0] * x[0]);
    const double with_Q = r2 * (r2 - 2 * (n + 1)) + c * n * (n + 1);
    const double with_Qx = n + 4 - 2 * c - r2, with_delta = across * q * (2 * (n + 1) - r2);
    hw_tensor h = {.ww = scale * (across * with_Q + with_delta)};
    for (int i = 0; i < HW_MAX_RANGE; i++)
        for (int j = 0; j < HW_MAX_RANGE; j++) {
            const double Q_i = i == 0 ? 1 : across, Q_j = j == 0 ? 1 : across;
            h.ij[i][j] = scale * (((Q_i + Q_j) * with_Qx + c * q) * (x[i] * x[j]) +
                                  (i == j ? Q_i * with_Q + with_delta : 0));
        }
    return h;
}

/* With J the generator of rotations in the last two of the n = 3 or 4 directions,
 *
 *   h_IJ ~ (a_I b_J + a_J b_I) Phi        a_I = J_IK d_K        b_I = e_I L - d_I d_x
 *
 * This is h / Phi, scaled so that the largest component of h is close to 1. */
static hw_tensor cross_shape(int n, const double x[HW_MAX_RANGE], double r2) {
    double u[HW_MAX_RANGE] = {0}, t[HW_MAX_RANGE];
    const int last = n == 3 ? 2 : 3;
    u[last - 1] = -x[last];
    u[last] = x[last - 1];
    for (int i = 0; i < HW_MAX_RANGE; i++)
        t[i] = 2 * (x[i] * x[0] + (i == 0 ? n + 1 - r2 : 0)) / (n + 1);
    hw_tensor h = {0};
    for (int i = 0; i < HW_MAX_RANGE; i++)
        for (int j = 0; j < HW_MAX_RANGE; j++)
            h.ij[i][j] = u[i] * t[j] + u[j] * t[i];
    return h;
}

/* g = exp(size h) is delta + size h to first order, and has det g = 1 exactly. */
static hw_tensor exponential(double size, const hw_tensor *h) {
    hw_tensor term = HW_DELTA, sum = term;
    double largest = 1;
    for (int order = 1; largest > DBL_EPSILON * DBL_EPSILON && isfinite(largest); order++) {
        const hw_tensor last = term;
        largest = 0;
        for (int i = 0; i < HW_MAX_RANGE; i++)
            for (int j = 0; j < HW_MAX_RANGE; j++) {
                double product = 0;
                for (int k = 0; k < HW_MAX_RANGE; k++)
                    product += last.ij[i][k] * h->ij[k][j];
                term.ij[i][j] = product * (size / order);
                sum.ij[i][j] += term.ij[i][j];
                largest = fmax(largest, fabs(term.ij[i][j]));
            }
    }
    sum.ww = exp(size * h->ww);
    return sum;
}

/* Beyond this square of the distance in widths, h is below 1e-38 of the amplitude. Further out it
 * would be denormal. */
static const double VANISHED = 200;

/* With a period, the packets of the whole row add up. */
static hw_adm_values at(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]) {
    const hw_wave_packet *wave = &data->wave;
    const int n = symmetry.dimensions - 1;
    const int copies =
        data->period > 0 ? (int)(sqrt(VANISHED) * wave->width / data->period) + 1 : 0;
    double scaled[HW_MAX_RANGE] = {0}, size = 0;
    hw_tensor sum = {0};
    for (int copy = -copies; copy <= copies; copy++) {
        double r2 = 0;
        for (int i = 0; i < symmetry.grid_dimensions; i++) {
            const bool repeats = i == 0 && copies > 0;
            scaled[i] = (repeats ? remainder(x[0], data->period) + copy * data->period : x[i]) /
                        wave->width;
            r2 += scaled[i] * scaled[i];
        }
        if (r2 > VANISHED)
            continue;
        const double envelope = wave->amplitude * exp(-r2 / 2);
        size = size == 0 ? envelope : size;
        sum = hw_tensor_add(sum, envelope / size,
                            wave->polarisation == HW_CROSS ? cross_shape(n, scaled, r2)
                                                           : plus_shape(n, scaled, r2));
    }
    if (size == 0)
        return (hw_adm_values){.scale = 1, .metric = HW_DELTA};
    return (hw_adm_values){.scale = 1, .metric = exponential(size, &sum), .length = wave->width};
}

static bool applies(const hw_initial_data *data) {
    return data->wave.amplitude != 0;
}

/* A linear wave has no mass. */
static hw_data_properties properties(const hw_initial_data *data, int D) {
    const double width = data->wave.width;
    hw_data_properties p = {.grid_dimensions = 2,
                            .size = width,
                            .smallest = width,
                            .reach = 4 * width,
                            .extent = 4 * width};
    if (data->wave.polarisation == HW_CROSS) {
        if (D > 5)
            p.fault = "a \"cross\" wave needs SO(2) symmetry with rotation, so D = 4 or 5";
        p.fault_key = p.rotation_key = &data->wave.polarisation;
        p.grid_dimensions = D - 2;
        /* It is odd in x, and in the two directions that J turns. In D = 5 those are z and w. */
        for (int axis = 0; axis < 3; axis++)
            if (axis != 1 || D == 4)
                p.no_mirror[axis] = "the wave packet changes sign";
        p.no_half_turn = p.no_mirror[1] ? NULL : p.no_mirror[0];
    }
    if (data->period > 0 && data->period < width)
        p.no_period = "packets that are wider than their period cancel each other";
    if (data->hole_count > 0) {
        p.fault =
            "a wave packet solves the constraints on flat space only, not beside a black hole";
        p.fault_key = &data->wave.amplitude;
    }
    return p;
}

const hw_data_kind hw_wave_packet_data = {
    .applies = applies, .properties = properties, .at = at, .repeats = true};
