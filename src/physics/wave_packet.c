/* The perturbation h_IJ is transverse and trace-free, and so solves the linearised constraints.
 * It is made of derivatives of Phi = exp(-r^2 / 2), with lengths in units of the width.
 * L is the Laplacian, and e the unit vector along x. */
#include "physics/wave_packet.h"

#include <float.h>
#include <math.h>

enum { MAX_RANGE = 4 };

typedef struct {
    double ij[MAX_RANGE][MAX_RANGE], ww;
} tensor;

/* With Q = diag(1, -1/(n-1), ...), c = (n-2)/(n-1) and q = Q_KL d_K d_L,
 *
 *   h_IJ ~ (Q_IJ L^2 - 2 Q_K(I d_J) d_K L + c d_I d_J q + delta_IJ L q / (n-1)) Phi
 *
 * This is h / Phi, scaled so that h_xx = 1 at the origin. */
static tensor plus_shape(double n, const double x[MAX_RANGE], double r2) {
    const double across = -1 / (n - 1), c = 1 + across, scale = 1 / (c * n * (n + 1));
    const double q = x[0] * x[0] + across * (r2 - x[0] * x[0]);
    const double with_Q = r2 * (r2 - 2 * (n + 1)) + c * n * (n + 1);
    const double with_Qx = n + 4 - 2 * c - r2, with_delta = across * q * (2 * (n + 1) - r2);
    tensor h = {.ww = scale * (across * with_Q + with_delta)};
    for (int i = 0; i < MAX_RANGE; i++)
        for (int j = 0; j < MAX_RANGE; j++) {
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
static tensor cross_shape(int n, const double x[MAX_RANGE], double r2) {
    double u[MAX_RANGE] = {0}, t[MAX_RANGE];
    const int last = n == 3 ? 2 : 3;
    u[last - 1] = -x[last];
    u[last] = x[last - 1];
    for (int i = 0; i < MAX_RANGE; i++)
        t[i] = 2 * (x[i] * x[0] + (i == 0 ? n + 1 - r2 : 0)) / (n + 1);
    tensor h = {0};
    for (int i = 0; i < MAX_RANGE; i++)
        for (int j = 0; j < MAX_RANGE; j++)
            h.ij[i][j] = u[i] * t[j] + u[j] * t[i];
    return h;
}

/* g = exp(size h) is delta + size h to first order, and has det g = 1 exactly. */
static tensor exponential(double size, const tensor *h) {
    tensor term = {.ij = {{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}}, sum = term;
    double largest = 1;
    for (int order = 1; largest > DBL_EPSILON * DBL_EPSILON && isfinite(largest); order++) {
        const tensor last = term;
        largest = 0;
        for (int i = 0; i < MAX_RANGE; i++)
            for (int j = 0; j < MAX_RANGE; j++) {
                double product = 0;
                for (int k = 0; k < MAX_RANGE; k++)
                    product += last.ij[i][k] * h->ij[k][j];
                term.ij[i][j] = product * (size / order);
                sum.ij[i][j] += term.ij[i][j];
                largest = fmax(largest, fabs(term.ij[i][j]));
            }
    }
    sum.ww = exp(size * h->ww);
    return sum;
}

void hw_wave_packet_values(const hw_wave_packet *wave, hw_symmetry symmetry, const hw_variables *v,
                           const double x[3], double *values) {
    const int n = symmetry.dimensions - 1;
    double scaled[MAX_RANGE] = {0}, r2 = 0;
    for (int i = 0; i < symmetry.grid_dimensions; i++) {
        scaled[i] = x[i] / wave->width;
        r2 += scaled[i] * scaled[i];
    }
    if (r2 > 200) /* h is below 1e-38 of the amplitude; further out it would be denormal */
        return;
    const tensor h =
        wave->polarisation == HW_CROSS ? cross_shape(n, scaled, r2) : plus_shape(n, scaled, r2);
    const tensor g = exponential(wave->amplitude * exp(-r2 / 2), &h);
    for (int j = 0; j < v->range; j++)
        for (int i = 0; i <= j; i++)
            values[v->g + hw_pair(i, j)] = g.ij[i][j];
    if (v->g_ww >= 0)
        values[v->g_ww] = g.ww;
}

/* The cross wave changes sign with x, and with the sense of its rotation. With the symmetry's own
 * rotation, crossing z = 0 is half a turn and keeps that sense, as does reflecting y. */
bool hw_wave_packet_is_even(const hw_wave_packet *wave, hw_symmetry symmetry, int axis_in_space) {
    if (wave->amplitude == 0 || wave->polarisation == HW_PLUS)
        return true;
    return axis_in_space != 0 && symmetry.rotation;
}
