/* Each point sees a plane wave of known strain, of which the extraction library gives Omega'. */
#include "analysis/analysis.h"
#include "analysis/psi4.h"
#include "base/memory.h"
#include "support/testing.h"
#include "waves/integrate.h"

enum { HIGHEST = 4, ROWS = 480 };
static const double radius = 60, step = 0.25, size = 1e-8;

/* The derivatives of a packet that turns. */
static double complex packet(int order, double t) {
    const double u = t - radius - 25, width = 4.5;
    const double complex rate = -u / (width * width) - 1.3 * I;
    const double complex factors[] = {1, rate, rate * rate - 1 / (width * width)};
    return size * factors[order] * cexp(-u * u / (2 * width * width) - 1.3 * I * u);
}

static double factorial(int n) {
    return tgamma(n + 1);
}

/* The harmonic of spin weight -2, by Wigner's sum for d^l_m2. */
static double complex harmonic(int l, int m, double theta, double phi) {
    double sum = 0;
    for (int k = m > 2 ? m - 2 : 0; k <= l + m && k <= l - 2; k++)
        sum += (k % 2 ? -1 : 1) * pow(cos(theta / 2), 2 * l + m - 2 - 2 * k) *
               pow(sin(theta / 2), 2 * k + 2 - m) /
               (factorial(l + m - k) * factorial(l - 2 - k) * factorial(k) * factorial(k + 2 - m));
    return sum * cexp(I * m * phi) *
           sqrt((2 * l + 1) / (4 * M_PI) * factorial(l + m) * factorial(l - m) * factorial(l + 2) *
                factorial(l - 2));
}

/* Omega' where h_+ - i h_x is Y times a function of time with these derivatives. */
static hw_omega plane_wave(const double n[3], int l, int m, const double complex derivatives[3]) {
    const double theta = acos(n[2]), phi = atan2(n[1], n[0]);
    const double complex e[3] = {cos(theta) * cos(phi) - I * sin(phi),
                                 cos(theta) * sin(phi) + I * cos(phi), -sin(theta)};
    const double complex Y = harmonic(l, m, theta, phi);
    hw_adm_point point = {.position = {radius * n[0], radius * n[1], radius * n[2]}};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            double h[3];
            for (int order = 0; order < 3; order++)
                h[order] = creal(Y * derivatives[order] * e[i] * e[j]);
            point.metric[i][j].value = (i == j) + h[0];
            point.curvature[i][j].value = -h[1] / 2;
            for (int a = 0; a < 3; a++) {
                point.metric[i][j].d[a] = -n[a] * h[1];
                point.curvature[i][j].d[a] = n[a] * h[2] / 2;
                for (int b = 0; b < 3; b++)
                    point.metric[i][j].dd[a][b] = n[a] * n[b] * h[2];
            }
        }
    hw_omega omega;
    hw_weyl_omega((hw_symmetry){4, 3, false}, &point, &omega);
    return omega;
}

static void set_row(hw_waves *waves, int row, int sphere, const int mode[2],
                    const double complex derivatives[3]) {
    for (int p = 0; p < waves->sphere->count; p++) {
        const hw_omega omega =
            plane_wave(waves->sphere->direction[p], mode[0], mode[1], derivatives);
        for (hw_omega_component c = HW_OMEGA_22; c <= HW_OMEGA_33; c++)
            hw_waves_at(waves, row, sphere, c)[p] = omega.component[c];
    }
}

static hw_waves *silence(hw_symmetry symmetry) {
    hw_waves *waves = hw_waves_create(symmetry, 6, 1, &radius, 0);
    for (int row = 0; row < ROWS; row++)
        hw_series_append(&waves->omega, row * step);
    return waves;
}

static hw_analysis *analyse(const hw_waves *waves) {
    return hw_analysis_create(waves,
                              (hw_analysis_options){.max_multipole = HIGHEST, .merger_time = NAN});
}

static void destroy(hw_analysis *analysis) {
    hw_waves *waves = (hw_waves *)analysis->waves;
    hw_analysis_destroy(analysis);
    hw_waves_destroy(waves);
}

/* dE/dt = r^2 / (16 pi) Sum |Int Psi4_lm dt|^2 */
static void assert_energy(const hw_analysis *analysis) {
    double energy = 0;
    for (int l = 2; l <= HIGHEST; l++)
        for (int m = -l; m <= l; m++) {
            double complex *mode = hw_psi4_mode(analysis->waves, analysis->spheres, 0, l, m);
            hw_integrate_complex(mode, ROWS, step);
            for (int row = 0; row < ROWS; row++)
                energy += radius * radius / (16 * M_PI) * pow(cabs(mode[row]), 2) * step;
            free(mode);
        }
    ck_assert_double_eq_tol(energy / analysis->spheres->energy, 1, 1e-6);
}

START_TEST(one_mode_of_the_strain_comes_back_alone) {
    static const int modes[][2] = {{2, 2}, {2, -1}, {2, 0}, {3, 1}, {3, -2}, {4, 3}};
    hw_waves *waves = silence((hw_symmetry){4, 3, false});
    for (int row = 0; row < ROWS; row++)
        set_row(waves, row, 0, modes[_i],
                (double complex[]){packet(0, row * step), packet(1, row * step),
                                   packet(2, row * step)});
    hw_analysis *analysis = analyse(waves);
    for (int l = 2; l <= HIGHEST; l++)
        for (int m = -l; m <= l; m++) {
            const double share = l == modes[_i][0] && m == modes[_i][1];
            double complex *psi4 = hw_psi4_mode(waves, analysis->spheres, 0, l, m);
            double complex *strain = hw_strain_mode(waves, analysis->spheres, 0, l, m);
            double misses[2] = {0};
            for (int row = 0; row < ROWS; row++) {
                misses[0] = larger(misses[0], cabs(psi4[row] - share * packet(2, row * step)));
                misses[1] = larger(misses[1], cabs(strain[row] - share * packet(0, row * step)));
            }
            ck_assert_double_lt(misses[0], 1e-6 * size);
            ck_assert_double_lt(misses[1], 1e-3 * size);
            free(psi4);
            free(strain);
        }
    assert_energy(analysis);
    destroy(analysis);
}

/* With two axes, w is the direction of phi3. */
static hw_analysis *axisymmetric(hw_symmetry symmetry, double twist) {
    const bool full = symmetry.grid_dimensions == 3;
    hw_waves *waves = silence(symmetry);
    for (int row = 0; row < ROWS; row++)
        for (int p = 0; p < waves->sphere->count; p++) {
            const double x = waves->sphere->direction[p][0];
            const double complex h = (1 - x * x) * (1 + I * x + x * x) * packet(2, row * step);
            double *cross = hw_waves_at(waves, row, 0, full ? HW_OMEGA_23 : HW_OMEGA_2W);
            hw_waves_at(waves, row, 0, HW_OMEGA_22)[p] = creal(h);
            hw_waves_at(waves, row, 0, full ? HW_OMEGA_33 : HW_OMEGA_WW)[p] = -creal(h);
            if (cross)
                cross[p] = twist * cimag(h);
        }
    return analyse(waves);
}

START_TEST(two_axes_give_the_modes_about_z_that_three_do) {
    hw_analysis *plane = axisymmetric((hw_symmetry){4, 2, _i}, _i);
    hw_analysis *space = axisymmetric((hw_symmetry){4, 3, false}, _i);
    for (int l = 2; l <= HIGHEST; l++)
        for (int m = -l; m <= l; m++)
            for (int strain = 0; strain < 2; strain++) {
                double complex *modes[2];
                double miss = 0;
                for (int i = 0; i < 2; i++) {
                    const hw_analysis *a = i ? space : plane;
                    modes[i] =
                        (strain ? hw_strain_mode : hw_psi4_mode)(a->waves, a->spheres, 0, l, m);
                }
                for (int row = 0; row < ROWS; row++)
                    miss = larger(miss, cabs(modes[0][row] - modes[1][row]));
                ck_assert_double_lt(miss, 1e-11 * size);
                free(modes[0]);
                free(modes[1]);
            }
    assert_energy(plane);
    destroy(plane);
    destroy(space);
}

/* Teukolsky's outgoing solution for M = 1, as its series in 1 / R: R Psi4 in Kinnersley's frame
 * over its value at infinity. */
static double complex teukolsky(int l, double omega, double R) {
    double complex before = 0, term = 1, sum = 0;
    for (int k = 0; k < 12; k++) {
        const double n = 3 - k;
        const double complex next =
            ((n * (n - 3) - (l - 1) * (l + 2)) * term - 2 * (n * n - 1) * before / R) /
            (2 * I * omega * R * (k + 1));
        sum += term;
        before = term;
        term = next;
    }
    return sum;
}

/* r h, or with `order` 2, r Psi4, of a packet of those. Its frequencies lie around 0.7. */
static double complex far_packet(int order, int l, double u, double R) {
    double complex sum = 0;
    for (int k = -25; k <= 25; k++) {
        const double omega = 0.7 + 0.02 * k;
        sum += exp(-k * k / 50.0) * cexp(-I * omega * (u - 50)) * (order ? -omega * omega : 1) *
               (isfinite(R) ? teukolsky(l, omega, R) : 1);
    }
    return 1e-3 * sum;
}

/* Observers at rest in isotropic coordinates see that packet, which a grid has delayed. */
static hw_analysis *on_schwarzschild(const int mode[2], double delay,
                                     const hw_analysis *companion) {
    static const double radii[] = {25, 35, 50};
    hw_waves *waves = hw_waves_create((hw_symmetry){4, 3, false}, 4, 3, radii, 2);
    for (int row = 0; row < 340; row++) {
        const double t = hw_series_append(&waves->omega, row * 0.5)[0];
        for (int r = 0; r < 3; r++) {
            const double R = radii[r] * pow(1 + 0.5 / radii[r], 2);
            const double u = t - delay - R - 2 * log(R / 2 - 1);
            set_row(waves, row, r, mode,
                    (double complex[]){0, 0, far_packet(2, mode[0], u, R) / (R - 2)});
        }
    }
    return hw_analysis_create(waves, (hw_analysis_options){.max_multipole = 3,
                                                           .merger_time = 40,
                                                           .companion = companion,
                                                           .companion_share = 0.75});
}

/* The largest miss and the largest error, as shares of the peak, and their largest ratio. */
typedef struct {
    double miss, error, ratio;
} comparison;

static comparison compare(const hw_asymptotic *found, hw_wave_quantity quantity,
                          const int mode[2]) {
    const int order = quantity == HW_PSI4 ? 2 : 0;
    const hw_wave_value *values =
        hw_asymptotic_mode(found, quantity, hw_mode_index(mode[0], mode[1]));
    const double peak = cabs(far_packet(order, 0, 50, INFINITY));
    comparison c = {0};
    ck_assert_int_gt(found->rows, 250);
    for (int row = 0; row < found->rows; row++) {
        const double u = found->first + row * found->step;
        const double miss = cabs(values[row].value - far_packet(order, 0, u, INFINITY)) / peak;
        c.miss = larger(c.miss, miss);
        c.error = larger(c.error, values[row].error / peak);
        c.ratio = miss > 1e-4 ? larger(c.ratio, miss * peak / values[row].error) : c.ratio;
    }
    return c;
}

START_TEST(teukolskys_waves_are_taken_to_infinity) {
    static const int modes[][2] = {{2, 2}, {3, -1}};
    hw_analysis *exact = on_schwarzschild(modes[_i], 0, NULL);
    for (hw_wave_quantity quantity = HW_PSI4; quantity <= HW_STRAIN; quantity++) {
        const comparison c = compare(&exact->asymptotic, quantity, modes[_i]);
        ck_assert_double_lt(c.miss, quantity == HW_PSI4 ? 2e-5 : 1e-3);
        ck_assert_double_nan(c.error);
    }
    destroy(exact);
}

/* The delay is of second order in the spacing. No sphere can show it. */
START_TEST(the_companion_bounds_the_grids_error_at_infinity) {
    static const int mode[2] = {2, 2};
    hw_analysis *coarse = on_schwarzschild(mode, 0.02 / (0.75 * 0.75), NULL);
    hw_analysis *fine = on_schwarzschild(mode, 0.02, coarse);
    for (hw_wave_quantity quantity = HW_PSI4; quantity <= HW_STRAIN; quantity++) {
        const comparison c = compare(&fine->asymptotic, quantity, mode);
        ck_assert_double_gt(c.miss, 0.01);
        ck_assert_double_lt(c.ratio, 1);
        ck_assert_double_lt(c.error, 3 * c.miss);
    }
    destroy(fine);
    destroy(coarse);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, one_mode_of_the_strain_comes_back_alone, 0, 6);
    tcase_add_loop_test(tests, two_axes_give_the_modes_about_z_that_three_do, 0, 2);
    tcase_add_loop_test(tests, teukolskys_waves_are_taken_to_infinity, 0, 2);
    tcase_add_test(tests, the_companion_bounds_the_grids_error_at_infinity);
}
