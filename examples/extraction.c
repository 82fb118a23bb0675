/* The energy of a quadrupole pulse in D = 6, measured as a simulation would measure it.
 *   cc extraction.c $(pkg-config --cflags --libs hyperweyl) -lm */
#include <hyperweyl/weyl.h>

#include <math.h>
#include <stdio.h>

enum { POINTS = 4, WW = 2 };
static const double AMPLITUDE = 0.1, RADIUS = 100, DT = 0.02, DX = 0.02;

/* Your code's data go here: gamma_ij - delta_ij on the (x, z) plane, with ww as i = j = WW, or
 * else K_ij = -d_t gamma_ij / 2. */
static double field(bool is_K, int i, int j, double t, double x, double z) {
    const double r = hypot(x, z), theta[2] = {-z / r, x / r}, u = t - r;
    const double pulse = AMPLITUDE * pow(z / (r * r), 2) * exp(-u * u / 2) * (is_K ? u / 2 : 1);
    return i == WW ? -pulse / 3 : pulse * theta[i] * theta[j];
}

static hw_sample sample(bool is_K, int i, int j, double t, const double *x) {
#define F(a, b) field(is_K, i, j, t, x[0] + DX * (a), x[1] + DX * (b))
    hw_sample s = {.value = F(0, 0) + (!is_K && i == j)};
    s.d[0] = (F(1, 0) - F(-1, 0)) / (2 * DX);
    s.d[1] = (F(0, 1) - F(0, -1)) / (2 * DX);
    s.dd[0][0] = (F(1, 0) - 2 * F(0, 0) + F(-1, 0)) / (DX * DX);
    s.dd[1][1] = (F(0, 1) - 2 * F(0, 0) + F(0, -1)) / (DX * DX);
    s.dd[0][1] = (F(1, 1) - F(1, -1) - F(-1, 1) + F(-1, -1)) / (4 * DX * DX);
    return s;
}

int main(void) {
    const hw_symmetry symmetry = {.dimensions = 6, .grid_dimensions = 2};
    hw_sphere *sphere = hw_sphere_create(symmetry, POINTS);
    if (!sphere)
        return 1;
    hw_omega news[POINTS] = {0}, omega;
    double energy = 0;
    for (int step = -300; step < 300; step++) {
        const double t = RADIUS + step * DT;
        for (int p = 0; p < sphere->count; p++) {
            const double *n = sphere->direction[p];
            hw_adm_point adm = {.position = {RADIUS * n[0], RADIUS * n[1]}};
            for (int j = 0; j < 2; j++)
                for (int i = 0; i <= j; i++) {
                    adm.metric[i][j] = sample(false, i, j, t, adm.position);
                    adm.curvature[i][j] = sample(true, i, j, t, adm.position);
                }
            adm.metric_ww = sample(false, WW, WW, t, adm.position);
            adm.curvature_ww = sample(true, WW, WW, t, adm.position);
            const hw_weyl_status status = hw_weyl_omega(symmetry, &adm, &omega);
            if (status != HW_WEYL_OK) {
                fprintf(stderr, "%s\n", hw_weyl_message(status));
                return 1;
            }
            for (int c = 0; c < HW_OMEGA_COMPONENTS; c++)
                news[p].component[c] += DT * omega.component[c];
        }
        energy += DT * hw_sphere_flux(sphere, RADIUS, news);
    }
    hw_sphere_destroy(sphere);

    const double exact = AMPLITUDE * AMPLITUDE * hw_sphere_area(4) / (70 * sqrt(acos(-1)));
    printf("energy %.4e, against %.4e from Isaacson's formula\n", energy, exact);
    return !(fabs(energy / exact - 1) < 1e-3);
}
