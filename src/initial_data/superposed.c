/* Exact holes, each with its spin and boosted to its velocity, and superposed.
 *
 * One hole's metric is F^2 times a stretch, where F^2 is gamma_ww. Several holes add their
 * F^((D-3)/2) - 1, their stretches less 1, and their K in the orthonormal frame. Without spin and
 * at rest that is Brill and Lindquist's exact solution, (5.3). Otherwise it is exact for one hole,
 * and breaks the constraints for several. */
#include "base/box.h"
#include "base/point.h"
#include "initial_data/boost.h"
#include "initial_data/holes.h"
#include "initial_data/lattice.h"

#include <float.h>
#include <stddef.h>

typedef struct {
    double psi;          /* F^((D-3)/2) */
    hw_tensor stretch;   /* gamma_IJ / F^2 */
    hw_tensor curvature; /* in the orthonormal frame */
    double length;       /* over which the stretch varies */
    double cancelling;   /* as in hw_adm_values */
    double exposed;      /* 1 less hw_adm_values.buried */
} sums;

static bool spins(const hw_hole *hole) {
    return hole->a != 0 || hole->spin != 0;
}

static double rotation_parameter(const hw_hole *hole) {
    double a[3];
    hw_hole_rotation(hole, a);
    return hw_length(a);
}

static void prepare(hw_initial_data *data, int D) {
    for (int i = 0; i < data->hole_count; i++) {
        const hw_hole *hole = &data->holes[i];
        if (spins(hole) && hw_has_horizon(D, hole->mu, rotation_parameter(hole)))
            data->profiles[i] = hw_radial_profile_of(D, hole->mu, rotation_parameter(hole));
        else
            data->profiles[i].horizon = hw_isotropic_radius(D, hole->mu);
    }
}

static double horizon_of(const hw_initial_data *data, int D, int i) {
    const double prepared = data->profiles[i].horizon;
    return prepared > 0 ? prepared : hw_isotropic_radius(D, data->holes[i].mu);
}

/* For the solver, the holes add their K over W^(D-1) instead, which is what the momentum constraint
 * conserves. A hole's K then fades inside the others, where it would be a far stronger source than
 * anywhere else. */
static double to_sum(const hw_initial_data *data, int D, double psi) {
    return data->solve ? pow(psi, 2.0 * (D - 1) / (D - 3)) : 1;
}

/* The metric of a hole without spin, in a closed form that is several times faster: its stretch is
 * delta + Gamma^2 (1 - alpha^2 / F^2) v v. Most calls want no more. */
static void add_metric(sums *sum, const hw_initial_data *data, int D, int hole, const double v[3],
                       const double offset[3], double weight) {
    const double Gamma2 = 1 / (1 - hw_dot(v, v, 3)), along = hw_dot(v, offset, 3);
    const double r = fmax(sqrt(hw_dot(offset, offset, 3) + Gamma2 * along * along),
                          FLT_EPSILON * horizon_of(data, D, hole));
    double m = data->holes[hole].mu / 4;
    for (int power = 0; power < D - 3; power++)
        m /= r;
    const double lapse = 2 / (1 + m) - 1;
    const double excess = weight * Gamma2 * (1 - lapse * lapse * pow(1 + m, -4.0 / (D - 3)));
    sum->psi += weight * m;
    HW_FOR_AXES(i)
        HW_FOR_AXES(j)
            sum->stretch.ij[i][j] += excess * (v[i] * v[j]);
}

/* Both vectors are along the grid's axes. */
static void add_hole(sums *sum, const hw_initial_data *data, int D, int i, const double velocity[3],
                     const double offset[3], double weight, bool with_curvature) {
    const hw_boost boost = hw_boost_of(velocity);
    double x[3], spin[3];
    HW_FOR_AXES(axis)
        x[axis] = hw_dot(boost.stretch[axis], offset, 3);
    const double horizon = horizon_of(data, D, i), nearest = FLT_EPSILON * horizon;
    if (hw_dot(x, x, 3) < nearest * nearest)
        x[0] = nearest;
    if (data->solve && with_curvature)
        sum->exposed *= 1 - hw_buried_at(sqrt(hw_dot(x, x, 3)) / horizon);
    hw_hole_rotation(&data->holes[i], spin);
    hw_stationary rest;
    hw_myers_perry(D, data->holes[i].mu, spin, &data->profiles[i], x, with_curvature, &rest);

    const hw_tensor stretch =
        hw_tensor_add((hw_tensor){0}, 1 / rest.ww, hw_boosted_metric(&boost, &rest));
    sum->cancelling += 1 / (1 - hw_dot(velocity, velocity, 3));
    const double psi = pow(rest.ww, (D - 3) / 4.0);
    sum->psi += weight * (psi - 1);
    sum->stretch = hw_tensor_add(sum->stretch, weight, hw_tensor_add(stretch, -1, HW_DELTA));
    sum->length = fmin(sum->length, sqrt(hw_dot(x, x, 3)) / hw_lorentz_factor(velocity));
    if (with_curvature)
        sum->curvature =
            hw_tensor_add(sum->curvature, weight / rest.ww * to_sum(data, D, psi),
                          hw_tensor_sandwich(hw_tensor_inverse(hw_tensor_root(stretch)),
                                             hw_boosted_curvature(&boost, &rest)));
}

static hw_adm_values superpose(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                               bool with_curvature) {
    const int d = symmetry.grid_dimensions, D = symmetry.dimensions;
    sums sum = {.psi = 1, .stretch = HW_DELTA, .length = INFINITY, .exposed = 1};
    sums plain = {0}; /* kept apart from the 1, so that the order of a pair does not matter */
    for (int i = 0; i < data->hole_count; i++) {
        const hw_hole *hole = &data->holes[i];
        double offset[3], velocity[3];
        hw_point_on_grid(d, hole->position, offset);
        hw_point_on_grid(d, hole->velocity, velocity);
        for (int axis = 0; axis < 3; axis++)
            offset[axis] = axis < d ? x[axis] - offset[axis] : 0;
        hw_copies copies;
        hw_copies_along(data->period, offset[0], offset[1], offset[2], &copies);
        for (int n = 0; n < copies.count; n++) {
            offset[0] = copies.offset[n];
            if (!with_curvature && !spins(hole))
                add_metric(&plain, data, D, i, velocity, offset, copies.weight[n]);
            else if (spins(hole) || hw_dot(velocity, velocity, 3) >= DBL_MIN || data->solve)
                add_hole(&sum, data, D, i, velocity, offset, copies.weight[n], with_curvature);
            else
                sum.psi += copies.weight[n] * hole->mu /
                           (4 * pow(hw_dot(offset, offset, 3), 0.5 * (D - 3)));
        }
    }
    hw_adm_values adm = {.scale = pow(sum.psi + plain.psi, -2.0 / (D - 3)),
                         .metric = hw_tensor_add(sum.stretch, 1, plain.stretch)};
    if (isinf(sum.length) || adm.scale == 0)
        return adm;
    adm.length = sum.length;
    adm.cancelling = sum.cancelling;
    adm.buried = 1 - sum.exposed;
    if (with_curvature)
        adm.curvature = hw_tensor_sandwich(
            hw_tensor_add((hw_tensor){0}, 1 / (adm.scale * sqrt(to_sum(data, D, sum.psi))),
                          hw_tensor_root(sum.stretch)),
            sum.curvature);
    return adm;
}

static hw_adm_values at(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]) {
    return superpose(data, symmetry, x, true);
}

static hw_adm_values metric_at(const hw_initial_data *data, hw_symmetry symmetry,
                               const double x[3]) {
    return superpose(data, symmetry, x, false);
}

static hw_data_properties fault_of(const hw_initial_data *data, int D, const hw_hole *hole) {
    if (!(hw_length(hole->velocity) < 1))
        return (hw_data_properties){
            .fault = "a hole must be slower than light: the length of its velocity must be below 1",
            .fault_key = hole->velocity};
    if (hole->spin != 0 && (data->hole_count > 1 || D != 4))
        return (hw_data_properties){.fault = "only a lone hole in D = 4 can spin about x: that is "
                                             "Kerr's solution, with SO(2) symmetry. Any hole can "
                                             "spin in the x-y plane, with the key a",
                                    .fault_key = &hole->spin};
    if (hole->spin != 0 && (hole->a != 0 || hw_length(hole->velocity) > 0))
        return (hw_data_properties){.fault = "this is Kerr's solution at rest, which can have no "
                                             "velocity and no a. For a hole that spins and moves, "
                                             "use those two alone",
                                    .fault_key = &hole->spin};
    if (!hw_has_horizon(D, hole->mu, rotation_parameter(hole)))
        return (hw_data_properties){
            .fault = D == 4 ? "this spin is past the limit, and leaves no horizon: in D = 4, |a| "
                              "must be below mu / 2, which is the mass"
                            : "this spin is past the limit, and leaves no horizon: in D = 5, a^2 "
                              "must be below mu",
            .fault_key = &hole->a};
    return (hw_data_properties){0};
}

/* A boost strengthens the spin across it, and moves the centre of energy aside. */
static hw_body body_of(const hw_initial_data *data, int D, int i) {
    const hw_hole *hole = &data->holes[i];
    const double *v = hole->velocity, Gamma = hw_lorentz_factor(v), per_a = 2.0 / (D - 2);
    hw_body body = {.mu = hole->mu, .radius = horizon_of(data, D, i), .contracted = true};
    double a[3];
    hw_hole_rotation(hole, a);
    HW_FOR_AXES(axis) {
        const int j = (axis + 1) % 3, k = (axis + 2) % 3;
        body.position[axis] = hole->position[axis];
        body.velocity[axis] = v[axis];
        body.angular_momentum[axis] = per_a * hw_mass_from_mu(D, hole->mu) * Gamma *
                                      (a[axis] - Gamma / (Gamma + 1) * hw_dot(a, v, 3) * v[axis]);
        body.offset[axis] = per_a * (v[j] * a[k] - v[k] * a[j]);
    }
    return body;
}

/* Spin flattens a hole, and twists the coordinates around it, which takes up to twice the cells. */
static double thickness_of(const hw_initial_data *data, int D, int i) {
    const hw_hole *hole = &data->holes[i];
    const double unit = hw_horizon_radius(D, hole->mu), q = hole->a / unit;
    return hw_isotropic_radius(D, hole->mu) * data->profiles[i].horizon_R / unit /
           (1 + q * q / (1 + q * q));
}

static hw_data_properties properties(const hw_initial_data *data, int D) {
    hw_body bodies[HW_MAX_HOLES];
    for (int i = 0; i < data->hole_count; i++) {
        const hw_data_properties faulty = fault_of(data, D, &data->holes[i]);
        if (faulty.fault)
            return faulty;
        bodies[i] = body_of(data, D, i);
    }
    hw_data_properties p = hw_properties_of_holes(data, D, bodies, 0);
    for (const hw_hole *hole = data->holes; hole < data->holes + data->hole_count; hole++) {
        p.superposed |= (data->hole_count > 1 || data->period > 0) &&
                        (spins(hole) || hw_length(hole->velocity) > 0);
        if (hole->a != 0) {
            p.smallest = fmin(p.smallest, thickness_of(data, D, (int)(hole - data->holes)));
            p.grid_dimensions = 3;
        }
        if (hole->spin != 0) {
            p.grid_dimensions = 2;
            p.rotation_key = &hole->spin;
        }
    }
    p.breaks_constraints = p.superposed;
    if (data->period > 0 && D == 4)
        p.no_period = "in D = 4 the field of an endless row of holes is infinite";
    else if (data->period > 0 && data->period < 4 * hw_isotropic_radius(D, p.adm_mu))
        p.no_period = "the holes would nearly touch their own copies";
    return p;
}

const hw_data_kind hw_superposed_data = {.repeats = true,
                                         .prepare = prepare,
                                         .properties = properties,
                                         .at = at,
                                         .metric_at = metric_at};
