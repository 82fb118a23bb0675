#include "hyperweyl/weyl.h"
#include "support/testing.h"

#include <math.h>

static const hw_symmetry classes[] = {{4, 2, false}, {4, 2, true},  {4, 3, false}, {5, 2, false},
                                      {5, 3, true},  {5, 3, false}, {6, 2, false}, {6, 3, false},
                                      {7, 3, false}, {10, 2, false}};
enum { CLASSES = sizeof classes / sizeof classes[0] };

/* Int x^a y^b over the unit sphere in n dimensions of space, for even a and b. */
static double monomial_integral(int n, int a, int b) {
    return 2 * tgamma((a + 1) / 2.0) * tgamma((b + 1) / 2.0) * pow(M_PI, (n - 2) / 2.0) /
           tgamma((a + b + n) / 2.0);
}

START_TEST(integrates_polynomials_exactly) {
    const hw_symmetry symmetry = classes[_i];
    for (int points = 2; points <= 32; points *= 4) {
        hw_sphere *sphere = hw_sphere_create(symmetry, points);
        for (int a = 0; a < 2 * points; a += 2)
            for (int b = 0; a + b < 2 * points && (b == 0 || symmetry.grid_dimensions == 3);
                 b += 2) {
                double sum = 0;
                for (int p = 0; p < sphere->count; p++)
                    sum += sphere->weight[p] * pow(sphere->direction[p][0], a) *
                           pow(sphere->direction[p][1], b);
                ck_assert_double_eq_tol(sum / monomial_integral(symmetry.dimensions - 1, a, b), 1,
                                        1e-12);
            }
        hw_sphere_destroy(sphere);
    }
}

static int count_mirror_images(const hw_sphere *sphere, int p, int axis) {
    int count = 0;
    for (int q = 0; q < sphere->count; q++) {
        bool same = sphere->weight[p] == sphere->weight[q];
        for (int i = 0; i < 3; i++)
            same =
                same && sphere->direction[q][i] == (i == axis ? -1 : 1) * sphere->direction[p][i];
        count += same && q != p;
    }
    return count;
}

START_TEST(points_follow_their_angles_and_have_exact_mirror_images) {
    const int d = classes[_i].grid_dimensions;
    const int signed_axes = classes[_i].dimensions == d + 1 ? d : d - 1;
    hw_sphere *sphere = hw_sphere_create(classes[_i], 6);
    for (int p = 0; p < sphere->count; p++) {
        const double *angle = sphere->angles[p], *direction = sphere->direction[p];
        ck_assert_double_eq_tol(direction[0], cos(angle[0]), 1e-14);
        ck_assert_double_eq_tol(direction[1], sin(angle[0]) * cos(angle[1]), 1e-14);
        ck_assert_double_eq_tol(direction[2], sin(angle[0]) * sin(angle[1]), 1e-14);
        for (int axis = 0; axis < signed_axes; axis++)
            ck_assert_int_eq(count_mirror_images(sphere, p, axis), 1);
    }
    hw_sphere_destroy(sphere);
}

START_TEST(multiplicities_count_the_entries_that_can_be_nonzero) {
    const hw_symmetry symmetry = classes[_i];
    const int d = symmetry.grid_dimensions, n = symmetry.dimensions - 2;
    int sum = 0;
    for (int c = 0; c < HW_OMEGA_COMPONENTS; c++)
        sum += hw_omega_multiplicity(symmetry, c);
    ck_assert_int_eq(sum, symmetry.rotation ? n * n : (d - 1) * (d - 1) + n - (d - 1));
}

START_TEST(one_point_stands_for_a_spherical_spacetime) {
    hw_sphere *sphere = hw_sphere_create((hw_symmetry){5, 1, false}, 8);
    ck_assert_int_eq(sphere->count, 1);
    ck_assert_double_eq(sphere->direction[0][0], 1);
    const hw_omega news = {.component[HW_OMEGA_WW] = 2};
    /* r^3 (2 pi^2) (3 * 2^2) / (8 pi) */
    ck_assert_double_eq_tol(hw_sphere_flux(sphere, 10, &news), 3000 * M_PI, 1e-10);
    hw_sphere_destroy(sphere);
}

START_TEST(refuses_impossible_arguments) {
    ck_assert_ptr_null(hw_sphere_create((hw_symmetry){3, 2, false}, 4));
    ck_assert_ptr_null(hw_sphere_create((hw_symmetry){6, 4, false}, 4));
    ck_assert_ptr_null(hw_sphere_create((hw_symmetry){6, 2, true}, 4));
    ck_assert_ptr_null(hw_sphere_create((hw_symmetry){6, 2, false}, 3));
    ck_assert_ptr_null(hw_sphere_create((hw_symmetry){6, 2, false}, 0));
    ck_assert_ptr_null(hw_sphere_create((hw_symmetry){6, 3, false}, 1 << 20));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, integrates_polynomials_exactly, 0, CLASSES);
    tcase_add_loop_test(tests, points_follow_their_angles_and_have_exact_mirror_images, 0, CLASSES);
    tcase_add_loop_test(tests, multiplicities_count_the_entries_that_can_be_nonzero, 0, CLASSES);
    tcase_add_test(tests, one_point_stands_for_a_spherical_spacetime);
    tcase_add_test(tests, refuses_impossible_arguments);
}
