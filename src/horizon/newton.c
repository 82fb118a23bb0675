#include "horizon/newton.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A system has a row for each harmonic: that of L, then these right-hand sides. */
enum { STEP, PSI, SIDES };

static void subtract(double *restrict row, const double *restrict other, double factor, int from,
                     int to) {
    for (int j = from; j < to; j++)
        row[j] -= factor * other[j];
}

/* Gaussian elimination with partial pivoting; a library's would not round alike on every rank and
 * machine. The solutions replace the right-hand sides, and are not finite if there are none. */
static void eliminate(int size, double *rows) {
    const int width = size + SIDES;
    for (int k = 0; k < size; k++) {
        double *top = rows + k * width, *pivot = top;
        for (int i = k + 1; i < size; i++)
            if (fabs(rows[i * width + k]) > fabs(pivot[k]))
                pivot = rows + i * width;
        const double inverse = 1 / pivot[k];
        for (int j = k; j < width; j++) {
            const double scaled = pivot[j] * inverse;
            pivot[j] = top[j];
            top[j] = scaled;
        }
        for (int i = k + 1; i < size; i++)
            subtract(rows + i * width, top, rows[i * width + k], k + 1, width);
    }
    for (int k = size - 1; k > 0; k--)
        for (int i = 0; i < k; i++)
            subtract(rows + i * width, rows + k * width, rows[i * width + k], size, width);
}

static void add_node(const hw_surface *s, int p, double *restrict system) {
    const int size = s->mode_count;
    double row[HW_MAX_MODES + SIDES];
    memset(row, 0, (size_t)size * sizeof *row);
    for (int part = 0; part < HW_JET; part++) {
        const double *Y = hw_surface_harmonics(s, p, part), slope = s->values[p].dF[part];
        for (int k = 0; k < size; k++)
            row[k] += slope * Y[k];
    }
    row[size + STEP] = -s->values[p].F;
    row[size + PSI] = 1;
    for (int i = 0; i < size; i++) {
        /* The mean of Y_lm^2 is 1 / (2l + 1). */
        const int l = hw_mode_degree(s->shape->axes, s->modes[i]);
        const double weight =
            (2 * l + 1) * s->nodes[p].weight * hw_surface_harmonics(s, p, HW_VALUE)[i];
        for (int k = 0; k < size + SIDES; k++)
            system[i * (size + SIDES) + k] += weight * row[k];
    }
}

static double coefficient(const hw_surface *s, const double *solved, int side, int k) {
    return solved[k * (s->mode_count + SIDES) + s->mode_count + side];
}

static double solution_at(const hw_surface *s, const double *solved, int side, int node) {
    double sum = 0;
    for (int k = 0; k < s->mode_count; k++)
        sum += coefficient(s, solved, side, k) * hw_surface_harmonics(s, node, HW_VALUE)[k];
    return sum;
}

/* Solves with L + sigma, and tells whether psi is positive. */
static bool solve(const hw_surface *s, const double *system, double sigma, double *solved) {
    const int size = s->mode_count;
    memcpy(solved, system, (size_t)(size * (size + SIDES)) * sizeof *system);
    for (int k = 0; k < size; k++)
        solved[k * (size + SIDES) + k] += sigma;
    eliminate(size, solved);
    for (int p = 0; p < s->node_count; p++)
        if (!(solution_at(s, solved, PSI, p) > 0))
            return false;
    return true;
}

static double advance(const hw_surface *s, const double *solved, double limit) {
    double largest = 0;
    for (int p = 0; p < s->node_count; p++)
        largest = fmax(largest, fabs(solution_at(s, solved, STEP, p)));
    const double fraction = largest > limit ? limit / largest : 1;
    for (int k = 0; k < s->mode_count; k++)
        s->shape->a[s->modes[k]] += fraction * coefficient(s, solved, STEP, k);
    return largest;
}

hw_newton_result hw_newton_step(const hw_surface *s, double limit) {
    static const double sigmas[] = {0, 0.25, 1, 4, 16};
    const int entries = s->mode_count * (s->mode_count + SIDES);
    double *system = HW_NEW(double, entries), *solved = HW_NEW(double, entries);
    for (int p = 0; p < s->node_count; p++)
        add_node(s, p, system);

    hw_newton_result step = {.size = INFINITY};
    for (int i = 0; i < HW_LENGTH(sigmas); i++)
        if (solve(s, system, sigmas[i], solved)) {
            step = (hw_newton_result){advance(s, solved, limit), i == 0};
            break;
        }
    free(system);
    free(solved);
    return step;
}
