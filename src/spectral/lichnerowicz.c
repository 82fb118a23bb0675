#include "spectral/lichnerowicz.h"

#include "base/memory.h"
#include "hyperweyl/weyl.h"
#include "spectral/poisson.h"

#include <math.h>

/* As fractions of the solution's largest value: the last terms of a series that is long enough,
 * the last step of an iteration, and the terms that are not stored. */
static const double RESOLVED = 3e-10, SETTLED = 1e-11, NEGLIGIBLE = 3e-12;
/* A fainter solution leaves no trace in psi, and its digits would be lost to underflow. */
static const double FAINTEST = 1e-100;
/* These keep the hardest problems to seconds. */
enum { MOST_UNKNOWNS = 160000, MOST_ITERATIONS = 300 };
/* The check adds this many orders in phi, so that its nodes are new. */
enum { SPARE_ORDERS = 2 };

/* The whole solution is positive, but on its way there it may not be. */
double hw_constraint_source(hw_constraint_terms t, double exponent, double u) {
    const double weight = pow(t.singular + fmax(t.known + u, 0), -exponent);
    return weight == 0 ? 0 : t.strength * weight;
}

/* Unlike fmax(), it keeps a NaN. */
static double larger(double a, double b) {
    return a > b || isnan(a) ? a : b;
}

typedef struct {
    double largest; /* of known + u */
    double change;  /* the largest of any coefficient */
} progress;

/* Solves Poisson's equation with the present source, and goes a part of the way there. A larger u
 * has a smaller source, so the eigenvalues of the whole step are negative. By the maximum
 * principle they lie above -exponent * max(u / psi), from which the best part follows. */
static progress relax(const hw_lichnerowicz *problem, const hw_nodes *nodes,
                      const hw_poisson *poisson, const hw_constraint_terms *terms,
                      const double *r1_r2, hw_matrix coefficients) {
    const hw_matrix values = hw_nodes_values(nodes, coefficients);
    progress made = {.largest = FAINTEST};
    double fraction = 0;
    for (int i = 0; i < hw_node_count(nodes); i++) {
        const double u = values.at[i], whole = fabs(terms[i].known + u);
        made.largest = larger(made.largest, whole);
        fraction = fmax(fraction, whole / (terms[i].singular + whole));
        values.at[i] = r1_r2[i] * (terms[i].known_source -
                                   hw_constraint_source(terms[i], problem->exponent, u));
    }
    const hw_matrix next = hw_poisson_solve(poisson, values);
    const double part = 2 / (2 + problem->exponent * fraction);
    for (int i = 0; i < next.rows * next.columns; i++) {
        made.change = larger(made.change, fabs(next.at[i] - coefficients.at[i]));
        coefficients.at[i] += part * (next.at[i] - coefficients.at[i]);
    }
    free(values.at);
    free(next.at);
    return made;
}

static bool has_settled(progress made) {
    return made.change <= SETTLED * made.largest && isfinite(made.largest);
}

static progress iterate(const hw_lichnerowicz *problem, hw_truncation t, hw_matrix coefficients) {
    hw_nodes *nodes = hw_nodes_create(&problem->frame, t, HW_COLLOCATION);
    hw_poisson *poisson = hw_poisson_create(nodes);
    hw_constraint_terms *terms = HW_NEW(hw_constraint_terms, hw_node_count(nodes));
    double *r1_r2 = HW_NEW(double, hw_node_count(nodes));
    for (int i = 0; i < hw_node_count(nodes); i++) {
        const hw_spectral_node node = hw_spectral_node_at(nodes, i);
        terms[i] = problem->terms(problem->context, node.offset);
        r1_r2[i] = node.r[0] * node.r[1];
    }
    progress made = {.change = NAN};
    for (int i = 0; i < MOST_ITERATIONS && poisson; i++) {
        made = relax(problem, nodes, poisson, terms, r1_r2, coefficients);
        if (has_settled(made) || !isfinite(made.change))
            break;
    }
    free(r1_r2);
    free(terms);
    hw_poisson_destroy(poisson);
    hw_nodes_destroy(nodes);
    return made;
}

static int at_most(int value, int limit) {
    return value < limit ? value : limit;
}

static int unknowns(hw_truncation t) {
    return t.terms[HW_RADIAL] * t.terms[HW_ANGULAR] * hw_harmonic_count(t);
}

/* Lengthens the series in each direction whose last terms exceed `small`, but not in one that is
 * far ahead of the worst. False if that changes nothing. */
static bool lengthen(hw_truncation *t, hw_matrix coefficients, double small) {
    enum { AXIAL = 2, LAST = 3 };
    double tails[3] = {0};
    for (int column = 0; column < coefficients.columns; column++)
        for (int row = 0; row < coefficients.rows; row++) {
            const double size = fabs(*hw_entry(coefficients, row, column));
            const bool last[3] = {row % t->terms[HW_RADIAL] >= t->terms[HW_RADIAL] - LAST,
                                  row / t->terms[HW_RADIAL] >= t->terms[HW_ANGULAR] - LAST,
                                  t->order > 0 &&
                                      abs(hw_harmonic_order(*t, column)) >= t->order - 1};
            for (int c = 0; c < 3; c++)
                tails[c] = last[c] ? fmax(tails[c], size) : tails[c];
        }
    small = fmax(small, 1e-2 * fmax(fmax(tails[HW_RADIAL], tails[HW_ANGULAR]), tails[AXIAL]));
    const int before = unknowns(*t);
    for (int c = 0; c < 3; c++) {
        hw_truncation longer = *t;
        if (c == AXIAL)
            longer.order = at_most(t->order + 2 * (1 + t->order / 8), HW_MAX_ORDER - SPARE_ORDERS);
        else
            longer.terms[c] =
                at_most(HW_ROUND_UP(t->terms[c] * 4 / 3, HW_TERM_BLOCK), HW_MAX_POLYNOMIALS);
        if (tails[c] > small && unknowns(longer) <= MOST_UNKNOWNS)
            *t = longer;
    }
    return unknowns(*t) > before;
}

/* The monopole is taken from the integral of the source, which converges faster than u's decay. */
static hw_lichnerowicz_result check(const hw_lichnerowicz *problem, const hw_sums *sums, int number,
                                    hw_truncation t) {
    t.order += t.order > 0 ? SPARE_ORDERS : 0;
    hw_nodes *nodes = hw_nodes_create(&problem->frame, t, HW_QUADRATURE);
    const hw_matrix coefficients = hw_sums_coefficients(sums, number, t);
    const hw_matrix u = hw_nodes_values(nodes, coefficients);
    const hw_matrix laplacian = hw_nodes_laplacian(nodes, coefficients);
    hw_lichnerowicz_result result = {.source = FAINTEST};
    for (int i = 0; i < hw_node_count(nodes); i++) {
        const hw_spectral_node node = hw_spectral_node_at(nodes, i);
        const hw_constraint_terms terms = problem->terms(problem->context, node.offset);
        const double S = hw_constraint_source(terms, problem->exponent, u.at[i]);
        const double left = laplacian.at[i] / (node.r[0] * node.r[1]) + S - terms.known_source;
        const double r = fmin(node.r[0], node.r[1]);
        result.defect = larger(result.defect, r * r * fabs(left));
        result.source = larger(result.source, r * r * S);
        result.monopole += node.volume * (S - terms.known_source);
    }
    result.monopole /= problem->frame.k * hw_sphere_area(problem->frame.k + 1);
    free(laplacian.at);
    free(u.at);
    free(coefficients.at);
    hw_nodes_destroy(nodes);
    return result;
}

hw_lichnerowicz_result hw_lichnerowicz_solve(const hw_lichnerowicz *problem, hw_sums *sums,
                                             int number) {
    hw_truncation t = {{24, 16}, problem->axisymmetric ? 0 : 4, problem->sines};
    hw_matrix coefficients =
        hw_matrix_create(unknowns(t) / hw_harmonic_count(t), hw_harmonic_count(t));
    while (true) {
        const progress made = iterate(problem, t, coefficients);
        const double dropped = hw_sums_store(sums, number, &problem->frame, t, coefficients,
                                             NEGLIGIBLE * made.largest, problem->share);
        const bool longer =
            has_settled(made) && lengthen(&t, coefficients, fmax(RESOLVED * made.largest, dropped));
        free(coefficients.at);
        if (!longer) {
            hw_lichnerowicz_result result = check(problem, sums, number, t);
            result.settled = has_settled(made);
            return result;
        }
        coefficients = hw_sums_coefficients(sums, number, t);
    }
}
