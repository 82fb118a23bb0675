/* An axisymmetric horizon, seen in coordinates and in a slice that hide its symmetry. With u on the
 * unit sphere, its metric is e^(2 oblate u_z^2) du^2, and omega = u_x du_y - u_y du_x. */
#include "base/memory.h"
#include "horizon/spin.h"
#include "support/testing.h"

#include <math.h>

static const double oblate = 0.2, radius = 1.3;

typedef struct {
    int D;
    double tilt;     /* turns the axis from z towards x */
    double lorentz;  /* the contraction along (0.6, 0.8, 0) */
    double shift[3]; /* of the horizon from the shape's centre */
    double slicing;  /* the size of the gradient in omega */
    double warp;     /* that of a distortion which is not linear */
} disguise;

/* The horizon's point in the direction n, and its distance. */
static double locate(const disguise *c, const double n[3], double u[3]) {
    double a[3], b[3], aa = 0, ab = 0, bb = 0;
    const double along[3] = {0.6, 0.8, 0};
    HW_FOR_AXES(i) {
        const double stretch = (c->lorentz - 1) * along[i];
        a[i] = (n[i] + stretch * (0.6 * n[0] + 0.8 * n[1])) / radius;
        b[i] = (c->shift[i] + stretch * (0.6 * c->shift[0] + 0.8 * c->shift[1])) / radius;
        aa += a[i] * a[i];
        ab += a[i] * b[i];
        bb += b[i] * b[i];
    }
    const double r = (ab + sqrt(ab * ab + aa * (1 - bb))) / aa;
    const double x = r * a[0] - b[0], y = r * a[1] - b[1], z = r * a[2] - b[2];
    const double v[3] = {x + c->warp * (x * y + y), y + c->warp * (1 + x * x * x), z};
    u[0] = (cos(c->tilt) * v[0] - sin(c->tilt) * v[2]) / hw_length(v);
    u[1] = v[1] / hw_length(v);
    u[2] = (sin(c->tilt) * v[0] + cos(c->tilt) * v[2]) / hw_length(v);
    return r;
}

static void fill_node(const disguise *c, double spin, hw_surface_node *node, hw_surface_values *v) {
    double(*e)[3] = node->triad.e, u[3], du[2][3], q[2][2] = {{0}}, tangent[2][3];
    node->r = locate(c, e[0], u);
    for (int a = 0; a < 2; a++) {
        const double h = 1e-5;
        double ends[2][3], r[2];
        for (int side = 0; side < 2; side++) {
            double n[3];
            HW_FOR_AXES(i)
                n[i] = cos(h) * e[0][i] + (side ? 1 : -1) * sin(h) * e[1 + a][i];
            r[side] = locate(c, n, ends[side]);
        }
        node->u[HW_D1 + a] = log(r[1] / r[0]) / (2 * h);
        HW_FOR_AXES(i) {
            du[a][i] = (ends[1][i] - ends[0][i]) / (2 * h);
            tangent[a][i] = node->r * (e[1 + a][i] + node->u[HW_D1 + a] * e[0][i]);
        }
        const double omega = spin * (u[0] * du[a][1] - u[1] * du[a][0]) +
                             c->slicing * ((1 + u[1]) * du[a][0] + u[0] * du[a][1]);
        HW_FOR_AXES(i)
            v->twist[i] += omega * e[1 + a][i] / node->r;
    }
    const double scale = exp(oblate * u[2] * u[2]);
    HW_FOR_AXES(i) {
        node->x[i] = node->r * e[0][i];
        for (int k = 0; k < 4; k++)
            q[k / 2][k % 2] += scale * scale * du[k / 2][i] * du[k % 2][i];
    }
    const double determinant = q[0][0] * q[1][1] - q[0][1] * q[1][0];
    const double inverse[2][2] = {{q[1][1], -q[0][1]}, {-q[0][1], q[0][0]}};
    for (int k = 0; k < 4; k++)
        HW_FOR_AXES(i)
            HW_FOR_AXES(j)
                v->inverse_metric[i][j] +=
                    inverse[k / 2][k % 2] / determinant * tangent[k / 2][i] * tangent[k % 2][j];
    v->area = sqrt(determinant) * pow(scale * u[2] / e[0][2], c->D - 4);
}

static void measure(disguise c, double spin, double J[3]) {
    const hw_grid grid = {.mirror = {false, false, c.D > 4}};
    hw_sphere *quadrature = hw_sphere_create((hw_symmetry){c.D, 3, false}, 56);
    hw_shape shape = {.axes = 3, .degree = 8};
    hw_surface *s = hw_surface_create(&grid, quadrature, &shape);
    for (int p = 0; p < s->node_count; p++)
        fill_node(&c, spin, &s->nodes[p], &s->values[p]);
    hw_surface_angular_momentum(s, hw_sphere_area(c.D - 2), J);
    hw_surface_destroy(s);
    hw_sphere_destroy(quadrature);
}

/* omega . xi is sin^2 of the angle from the axis, and the area element has sin cos^(D-4) of it. */
static double exact(int D) {
    enum { STEPS = 20000 };
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const double z = (i + 0.5) / STEPS;
        sum += (1 - z * z) * exp((D - 2) * oblate * z * z) * pow(z, D - 4) / STEPS;
    }
    return sum * 2 * M_PI * hw_sphere_area(D - 4) / (8 * M_PI);
}

START_TEST(a_shifted_tilted_and_contracted_horizon_keeps_its_angular_momentum) {
    const int D = 4 + _i;
    const disguise c = {D, D == 4 ? 2.2 : 0, 1.6, {0.2, -0.1, D == 4 ? 0.15 : 0}, 0.7, 0};
    double J[3];
    measure(c, 1, J);
    ck_assert_double_eq_tol(hw_length(J) / exact(D), 1, 1e-7);
    /* A contraction bends an axis that is oblique to it. */
    measure((disguise){D, c.tilt, 1, {0.2, -0.1, c.shift[2]}, 0.7, 0}, -1, J);
    const double axis[3] = {sin(c.tilt), 0, cos(c.tilt)};
    HW_FOR_AXES(i)
        ck_assert_double_eq_tol(J[i] / exact(D), -axis[i], 1e-7);
}

START_TEST(another_distortion_errs_at_second_order) {
    const int D = 4 + _i;
    double errors[2], J[3];
    for (int i = 0; i < 2; i++) {
        measure((disguise){D, .lorentz = 1, .slicing = 0.7, .warp = 0.1 / (1 + i)}, 1, J);
        errors[i] = fabs(hw_length(J) / exact(D) - 1);
    }
    ck_assert_double_lt(errors[0], 0.1 * 0.1);
    ck_assert_double_gt(log2(errors[0] / errors[1]), 1.7);
}

/* What is left comes from the harmonics of psi above degree 8. */
START_TEST(a_slice_and_coordinates_give_no_spin_to_a_hole_that_has_none) {
    double J[3];
    measure((disguise){4 + _i, 0, 1.6, {0.2, -0.1, 0}, 0.7, 0.2}, 0, J);
    ck_assert_double_lt(hw_length(J), 2e-4 * exact(4 + _i));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_shifted_tilted_and_contracted_horizon_keeps_its_angular_momentum,
                        0, 7);
    tcase_add_loop_test(tests, another_distortion_errs_at_second_order, 0, 3);
    tcase_add_loop_test(tests, a_slice_and_coordinates_give_no_spin_to_a_hole_that_has_none, 0, 3);
}
