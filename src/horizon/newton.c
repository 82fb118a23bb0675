#include "horizon/newton.h"

#include "base/matrix.h"
#include "base/memory.h"
#include "horizon/iteration.h"
#include "mesh/comm.h"

#include <math.h>
#include <string.h>

/* A system has a column for each harmonic's part in L, and then these right-hand sides. */
enum { STEP, PSI, SIDES };

/* A node adds weights[i] * row[k] to the system's entry (i, k). */
typedef struct {
    double row[HW_MAX_MODES + SIDES], weights[HW_MAX_MODES];
} node_part;

static void find_part(const hw_surface *s, int p, node_part *restrict node) {
    const int size = s->mode_count;
    memset(node->row, 0, (size_t)size * sizeof *node->row);
    for (int part = 0; part < HW_JET; part++) {
        const double *Y = hw_surface_harmonics(s, p, part), slope = s->values[p].dF[part];
        for (int k = 0; k < size; k++)
            node->row[k] += slope * Y[k];
    }
    node->row[size + STEP] = -s->values[p].F;
    node->row[size + PSI] = 1;
    for (int i = 0; i < size; i++)
        node->weights[i] = hw_surface_projection(s, p, i);
}

/* Several nodes are added in each pass over the system, which outgrows the caches. */
static void add_nodes(const hw_surface *s, hw_matrix system) {
    enum { GROUP = 4 };
    node_part nodes[GROUP];
    for (int first = 0; first < s->node_count; first += GROUP) {
        for (int p = 0; p < GROUP; p++)
            if (first + p < s->node_count)
                find_part(s, first + p, &nodes[p]);
            else
                memset(&nodes[p], 0, sizeof nodes[p]);
        for (int k = 0; k < system.columns; k++) {
            double *restrict column = hw_entry(system, 0, k);
            for (int i = 0; i < system.rows; i++)
                for (int p = 0; p < GROUP; p++)
                    column[i] += nodes[p].weights[i] * nodes[p].row[k];
        }
    }
}

static double coefficient(const hw_surface *s, hw_matrix solved, int side, int k) {
    return *hw_entry(solved, k, s->mode_count + side);
}

static double solution_at(const hw_surface *s, hw_matrix solved, int side, int node) {
    double sum = 0;
    for (int k = 0; k < s->mode_count; k++)
        sum += coefficient(s, solved, side, k) * hw_surface_harmonics(s, node, HW_VALUE)[k];
    return sum;
}

/* Solves with L + sigma, and tells whether psi is positive. */
static bool solve(const hw_surface *s, hw_matrix system, double sigma, hw_matrix solved) {
    const int size = s->mode_count;
    memcpy(solved.at, system.at, (size_t)(size * (size + SIDES)) * sizeof *system.at);
    for (int k = 0; k < size; k++)
        *hw_entry(solved, k, k) += sigma;
    if (!hw_matrix_solve((hw_matrix){size, size, solved.at},
                         (hw_matrix){size, SIDES, hw_entry(solved, 0, size)}))
        return false;
    for (int p = 0; p < s->node_count; p++)
        if (!(solution_at(s, solved, PSI, p) > 0))
            return false;
    return true;
}

static double advance(const hw_surface *s, hw_matrix solved, double limit) {
    double largest = 0;
    for (int p = 0; p < s->node_count; p++)
        largest = fmax(largest, fabs(solution_at(s, solved, STEP, p)));
    const double fraction = largest > limit ? limit / largest : 1;
    for (int k = 0; k < s->mode_count; k++)
        s->shape->a[s->modes[k]] += fraction * coefficient(s, solved, STEP, k);
    return largest;
}

static hw_newton_result take_step(const hw_surface *s, double limit) {
    const hw_matrix system = hw_matrix_create(s->mode_count, s->mode_count + SIDES);
    const hw_matrix solved = hw_matrix_create(system.rows, system.columns);
    add_nodes(s, system);

    hw_newton_result step = {.size = INFINITY};
    for (int i = 0; i < HW_LENGTH(HW_SIGMAS); i++)
        if (solve(s, system, HW_SIGMAS[i], solved)) {
            step = (hw_newton_result){advance(s, solved, limit), i == 0};
            break;
        }
    free(system.at);
    free(solved.at);
    return step;
}

/* A LAPACK may round differently on each kind of processor, and the ranks must branch alike. */
hw_newton_result hw_newton_step(const hw_surface *s, double limit) {
    struct {
        hw_newton_result step;
        double a[HW_MAX_MODES];
    } outcome = {0};
    if (hw_rank() == 0) {
        outcome.step = take_step(s, limit);
        for (int k = 0; k < s->mode_count; k++)
            outcome.a[k] = s->shape->a[s->modes[k]];
    }
    hw_broadcast(&outcome, sizeof outcome.step + (size_t)s->mode_count * sizeof *outcome.a);
    for (int k = 0; k < s->mode_count; k++)
        s->shape->a[s->modes[k]] = outcome.a[k];
    return outcome.step;
}
