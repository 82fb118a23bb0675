#include "horizon/spin.h"

#include "base/matrix.h"
#include "base/memory.h"
#include "base/point.h"

#include <math.h>

/* psi has harmonics up to this degree. The rest of it matters only as far as xi has a divergence
 * of still higher degree. */
enum { GRADIENT_DEGREE = 8, MOST_MODES = (GRADIENT_DEGREE + 1) * (GRADIENT_DEGREE + 1) };

/* Enough for moments that differ by a factor of 10^6. */
enum { ROOT_ITERATIONS = 24 };

typedef struct {
    double at[3][3];
} matrix;

static matrix product(matrix a, matrix b) {
    matrix c = {0};
    HW_FOR_AXES(i)
        HW_FOR_AXES(j)
            HW_FOR_AXES(k)
                c.at[i][j] += a.at[i][k] * b.at[k][j];
    return c;
}

static void apply(const matrix *a, const double v[3], double result[3]) {
    HW_FOR_AXES(i)
        result[i] = hw_dot(a->at[i], v, 3);
}

static double area_at(const hw_surface *s, int p) {
    return s->nodes[p].weight * s->values[p].area;
}

/* The linear coordinates: x = centre + root X, and X = inverse_root (x - centre). */
typedef struct {
    double centre[3];
    matrix root, inverse_root;
} round_coordinates;

/* The second moments about the centre of area, scaled to a trace of 1. */
static matrix find_moments(const hw_surface *s, double centre[3]) {
    double area = 0, trace = 0;
    matrix moments = {0};
    for (int p = 0; p < s->node_count; p++) {
        area += area_at(s, p);
        HW_FOR_AXES(i)
            centre[i] += s->mirror[i] ? 0 : area_at(s, p) * s->nodes[p].x[i];
    }
    HW_FOR_AXES(i)
        centre[i] /= area;
    for (int p = 0; p < s->node_count; p++)
        HW_FOR_AXES(i)
            HW_FOR_AXES(j)
                if (i == j || !(s->mirror[i] || s->mirror[j]))
                    moments.at[i][j] += area_at(s, p) * (s->nodes[p].x[i] - centre[i]) *
                                        (s->nodes[p].x[j] - centre[j]);
    HW_FOR_AXES(i)
        trace += moments.at[i][i];
    HW_FOR_AXES(i)
        HW_FOR_AXES(j)
            moments.at[i][j] /= trace;
    return moments;
}

/* The symmetric root turns no axis. It comes from Newton and Schulz's iteration. */
static round_coordinates make_round(const hw_surface *s) {
    round_coordinates c = {.inverse_root = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}};
    c.root = find_moments(s, c.centre);
    for (int iteration = 0; iteration < ROOT_ITERATIONS; iteration++) {
        matrix step = product(c.inverse_root, c.root);
        HW_FOR_AXES(i)
            HW_FOR_AXES(j)
                step.at[i][j] = (3 * (i == j) - step.at[i][j]) / 2;
        c.root = product(c.root, step);
        c.inverse_root = product(step, c.inverse_root);
    }
    return c;
}

/* A node as it is seen from the centre of the round coordinates. Indices are for the angles along
 * the triad's theta and phi. */
typedef struct {
    hw_triad triad;
    double omega[2], inverse_metric[2][2];
    double gradients[2][MOST_MODES]; /* of the kept harmonics, but for the constant */
} round_node;

static round_node see_node(const hw_surface *s, const round_coordinates *c, int p, int size) {
    const hw_surface_node *node = &s->nodes[p];
    const double(*e)[3] = node->triad.e;
    double ray[3], df[3], X[3], tangent[3], d_angle[2][3];
    HW_FOR_AXES(i) {
        ray[i] = node->x[i] - c->centre[i];
        df[i] = e[0][i] - node->u[HW_D1] * e[1][i] - node->u[HW_D2] * e[2][i];
    }
    hw_shape_stretch(s->shape, df, df);
    apply(&c->inverse_root, ray, X);
    const double R = hw_length(X);
    round_node seen = {.triad = hw_triad_at((double[]){X[0] / R, X[1] / R, X[2] / R})};
    for (int a = 0; a < 2; a++) {
        apply(&c->root, seen.triad.e[1 + a], tangent);
        const double outwards = -hw_dot(df, tangent, 3) / hw_dot(df, ray, 3);
        seen.omega[a] = R * (hw_dot(s->values[p].twist, tangent, 3) +
                             outwards * hw_dot(s->values[p].twist, ray, 3));
        apply(&c->inverse_root, seen.triad.e[1 + a], d_angle[a]);
    }
    hw_jet Y[MOST_MODES];
    hw_harmonics(3, GRADIENT_DEGREE, seen.triad.e[0], Y);
    for (int a = 0; a < 2; a++) {
        for (int k = 0; k < size; k++)
            seen.gradients[a][k] = Y[s->modes[k + 1]][HW_D1 + a];
        for (int b = 0; b < 2; b++)
            HW_FOR_AXES(i)
                seen.inverse_metric[a][b] +=
                    d_angle[a][i] * hw_dot(s->values[p].inverse_metric[i], d_angle[b], 3) / (R * R);
    }
    return seen;
}

/* The least-squares fit of psi, by Galerkin's method. */
static void remove_gradient(const hw_surface *s, int size, round_node *nodes) {
    const hw_matrix system = hw_matrix_create(size, size), psi = hw_matrix_create(size, 1);
    for (int p = 0; p < s->node_count; p++)
        for (int a = 0; a < 2; a++)
            for (int i = 0; i < size; i++) {
                const round_node *n = &nodes[p];
                const double raised =
                    area_at(s, p) * (n->inverse_metric[a][0] * n->gradients[0][i] +
                                     n->inverse_metric[a][1] * n->gradients[1][i]);
                for (int j = 0; j < size; j++)
                    *hw_entry(system, j, i) += raised * n->gradients[a][j];
                psi.at[i] += raised * n->omega[a];
            }
    const bool solved = hw_matrix_solve(system, psi);
    for (int p = 0; p < s->node_count; p++)
        for (int a = 0; a < 2; a++)
            for (int i = 0; i < size; i++)
                nodes[p].omega[a] -= solved ? psi.at[i] * nodes[p].gradients[a][i] : NAN;
    free(system.at);
    free(psi.at);
}

void hw_surface_angular_momentum(const hw_surface *s, double sphere_area, double J[3]) {
    J[0] = J[1] = J[2] = 0;
    if (s->mirror[0] + s->mirror[1] + s->mirror[2] > 1)
        return;
    int size = 0;
    while (size + 1 < s->mode_count && s->modes[size + 1] < MOST_MODES)
        size++;
    const round_coordinates c = make_round(s);
    round_node *nodes = HW_NEW(round_node, s->node_count);
    for (int p = 0; p < s->node_count; p++)
        nodes[p] = see_node(s, &c, p, size);
    remove_gradient(s, size, nodes);
    for (int p = 0; p < s->node_count; p++)
        HW_FOR_AXES(k) {
            const round_node *n = &nodes[p];
            const double omega_xi = n->omega[0] * n->triad.e[2][k] - n->omega[1] * n->triad.e[1][k];
            if (!s->mirror[(k + 1) % 3] && !s->mirror[(k + 2) % 3])
                J[k] += sphere_area * area_at(s, p) * omega_xi / (8 * M_PI);
        }
    free(nodes);
}
