#include "initial_data/punctures.h"

#include "base/point.h"
#include "physics/tangherlini.h"
#include "spectral/lichnerowicz.h"

/* Data with a larger residual are refused. */
static const double LARGEST_RESIDUAL = 1e-3;
/* Holes are apart if neither adds more than this to psi at the other. */
static const double APART = 0.01;

/* The equation for some of the holes. Those that were solved alone are its known part. */
typedef struct {
    int D, count;
    const hw_puncture *holes;
    const hw_sums *alone; /* or NULL */
} equation;

static double power(double x, int n) {
    double product = 1;
    for (int i = 0; i < n; i++)
        product *= x;
    return product;
}

/* Returns the offset's length. */
static double offset_from(const hw_puncture *hole, const double x[3], double offset[3]) {
    for (int i = 0; i < 3; i++)
        offset[i] = x[i] - hole->position[i];
    return sqrt(hw_dot(offset, offset, 3));
}

/* With nu the unit vector from a hole, t = J x nu, and Area that of the unit (D-2)-sphere, it adds
 *
 *   4 pi (D-1) / (Area r^(D-2)) [ (P_I nu_J + P_J nu_I + P.nu ((D-3) nu_I nu_J - delta_IJ)) / (D-2)
 *                                 + (t_I nu_J + t_J nu_I) / r ] */
static hw_conformal_curvature curvature(equation e, const double x[3]) {
    const int D = e.D;
    const double constant = 4 * M_PI * (D - 1) / hw_sphere_area(D - 2);
    hw_conformal_curvature A = {0};
    for (const hw_puncture *hole = e.holes; hole < e.holes + e.count; hole++) {
        const double *P = hole->momentum, *J = hole->angular_momentum;
        double nu[3], v[3];
        const double r = offset_from(hole, x, nu), size = constant / power(r, D - 2);
        for (int i = 0; i < 3; i++)
            nu[i] /= r;
        const double outward = hw_dot(P, nu, 3) / (D - 2);
        for (int i = 0; i < 3; i++) {
            const double t = J[(i + 1) % 3] * nu[(i + 2) % 3] - J[(i + 2) % 3] * nu[(i + 1) % 3];
            v[i] = P[i] / (D - 2) + (D - 3) * outward * nu[i] / 2 + t / r;
        }
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                A.ij[i][j] += size * (v[i] * nu[j] + v[j] * nu[i] - (i == j ? outward : 0));
        A.ww -= size * outward;
    }
    return A;
}

static double singular_part(equation e, const double x[3]) {
    double sum = 0, offset[3];
    for (int a = 0; a < e.count; a++)
        sum += e.holes[a].m / power(offset_from(&e.holes[a], x, offset), e.D - 3);
    return 1 + sum;
}

static double exponent(int D) {
    return (3 * D - 5.0) / (D - 3);
}

static hw_constraint_terms own_terms(equation e, const double x[3]) {
    const hw_conformal_curvature A = curvature(e, x);
    double square = (e.D - 4) * A.ww * A.ww;
    for (int i = 0; i < 3; i++)
        square += hw_dot(A.ij[i], A.ij[i], 3);
    return (hw_constraint_terms){.strength = (e.D - 3) * square / (4 * (e.D - 2)),
                                 .singular = singular_part(e, x)};
}

static hw_constraint_terms terms_at(const void *context, const double x[3]) {
    const equation *e = context;
    hw_constraint_terms terms = own_terms(*e, x);
    for (int a = 0; a < e->count && e->alone; a++) {
        double offset[3];
        offset_from(&e->holes[a], x, offset);
        const double u = hw_sums_at(e->alone, a, offset);
        const equation lone = {e->D, 1, &e->holes[a], NULL};
        terms.known += u;
        terms.known_source += hw_constraint_source(own_terms(lone, x), exponent(e->D), u);
    }
    return terms;
}

/* What the other hole, if there is one, adds to psi at this one. */
static double from_other(equation e, int a) {
    return e.count == 1 ? 0
                        : e.holes[1 - a].m /
                              power(hw_distance(e.holes[0].position, e.holes[1].position), e.D - 3);
}

static bool is_across(const double v[3], const double direction[3]) {
    return fabs(hw_dot(v, direction, 3)) <= 1e-15 * hw_length(v);
}

/* The line between two holes, or else one about which a hole has the most symmetry. */
static void choose_axis(equation e, double axis[3]) {
    static const double along_x[3] = {1, 0, 0};
    const double *v = e.count == 2 ? e.holes[0].position : e.holes[0].momentum;
    if (hw_length(v) == 0 && e.D == 4)
        v = e.holes[0].angular_momentum;
    if (hw_length(v) == 0)
        v = along_x;
    for (int i = 0; i < 3; i++)
        axis[i] = v[i] / hw_length(v);
}

/* The source lies between a hole's throat and the radius of the mass that its motion makes. */
static hw_spheroidal frame_for(equation e) {
    const int k = e.D - 3;
    const double mass_of_m = hw_mass_from_mu(e.D, 4);
    double axis[3], inner[2], total = 0;
    choose_axis(e, axis);
    for (int a = 0; a < e.count; a++) {
        const hw_puncture *hole = &e.holes[a];
        inner[a] = inner[1] = pow(hole->m / (1 + from_other(e, a)), 1.0 / k) / 2;
        total += hole->m + hw_length(hole->momentum) / mass_of_m +
                 pow(hw_length(hole->angular_momentum) / mass_of_m, k / (k + 1.0));
    }
    return hw_spheroidal_for(e.D, axis, hw_length(e.holes[0].position), inner, pow(total, 1.0 / k));
}

static void add_series(hw_punctures *p, equation e, int number, hw_lichnerowicz_result *all) {
    hw_lichnerowicz problem = {.frame = frame_for(e),
                               .axisymmetric = true,
                               .exponent = exponent(e.D),
                               .terms = terms_at,
                               .context = &e,
                               .share = e.count < p->count ? 1.0 / 3 : 1};
    for (int a = 0; a < e.count; a++) {
        const double *P = e.holes[a].momentum, *J = e.holes[a].angular_momentum;
        double(*v)[3] = problem.frame.e;
        const bool mirrored = is_across(P, v[2]) && is_across(J, v[0]) && is_across(J, v[1]);
        problem.sines |= !mirrored;
        problem.axisymmetric &=
            is_across(P, v[1]) && is_across(P, v[2]) && is_across(J, v[1]) && is_across(J, v[2]);
    }
    const hw_lichnerowicz_result result = hw_lichnerowicz_solve(&problem, &p->sums, number);
    all->defect += result.defect;
    all->source = fmax(all->source, result.source);
    all->monopole += result.monopole;
    all->settled &= result.settled;
}

static bool are_twins(const hw_punctures *p) {
    const hw_puncture *a = &p->holes[0], *b = &p->holes[1];
    return p->count == 2 && a->m == b->m && hw_length(a->momentum) == hw_length(b->momentum) &&
           hw_length(a->angular_momentum) == hw_length(b->angular_momentum) &&
           fabs(p->u[0] - p->u[1]) <= fmax(p->residual / 10, 1e-9) * p->u[0];
}

/* In high D a hole's source is a thin shell, which spherical coordinates resolve with far fewer
 * terms. So holes that are apart are first solved alone, and the series about both adds only what
 * they do to each other, for which a few digits suffice. */
void hw_punctures_solve(hw_punctures *p) {
    const equation whole = {p->D, p->count, p->holes, NULL};
    hw_lichnerowicz_result all = {.settled = true};
    p->alone = fmax(from_other(whole, 0), from_other(whole, p->count - 1)) < APART ? p->count : 0;
    for (int a = 0; a < p->alone; a++) {
        hw_puncture centred = p->holes[a];
        centred.position[0] = centred.position[1] = centred.position[2] = 0;
        add_series(p, (equation){p->D, 1, &centred, NULL}, a, &all);
    }
    if (p->count == 2)
        add_series(p, (equation){p->D, 2, p->holes, p->alone ? &p->sums : NULL}, p->alone, &all);

    p->residual = all.defect / all.source;
    p->outcome = !all.settled                      ? HW_UNSETTLED
                 : p->residual <= LARGEST_RESIDUAL ? HW_SOLVED
                                                   : HW_UNRESOLVED;
    p->adm_m = all.monopole;
    for (int a = 0; a < p->count; a++) {
        p->adm_m += p->holes[a].m;
        p->u[a] = hw_punctures_u(p, p->holes[a].position);
        p->end_m[a] = p->holes[a].m * (1 + p->u[a] + from_other(whole, a));
    }
    /* Twins stay twins to the bit, so that their centre of mass is exactly midway. */
    if (are_twins(p)) {
        p->u[1] = p->u[0];
        p->end_m[1] = p->end_m[0];
    }
}

hw_conformal_curvature hw_punctures_curvature(int D, const hw_puncture *holes, int count,
                                              const double x[3]) {
    return curvature((equation){D, count, holes, NULL}, x);
}

double hw_punctures_singular_part(const hw_punctures *p, const double x[3]) {
    return singular_part((equation){p->D, p->count, p->holes, NULL}, x);
}

double hw_punctures_u(const hw_punctures *p, const double x[3]) {
    double u = p->count == 2 ? hw_sums_at(&p->sums, p->alone, x) : 0, offset[3];
    for (int a = 0; a < p->alone; a++) {
        offset_from(&p->holes[a], x, offset);
        u += hw_sums_at(&p->sums, a, offset);
    }
    return u;
}
