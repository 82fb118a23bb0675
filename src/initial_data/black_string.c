/* A black string along x, of horizon radius r0, at a moment of time symmetry. With n = D-4 and z
 * the distance from its axis,
 *
 *   gamma = u^(4/(D-3)) (dx^2 + psi^(4/n) (dz^2 + z^2 dOmega^2))        psi = 1 + r0^n / (4 z^n)
 *
 * The uniform string has u = 1. Its slice has no scalar curvature, so the Hamiltonian constraint is
 * Laplace's equation for u. The seed u = 1 + (v / psi) cos(k x) solves that exactly if
 *
 *   v'' + (n+1) v' / z = k^2 psi^(4/n) v                                 v -> 0 far away */
#include "base/lagrange.h"
#include "initial_data/kind.h"

/* The conformal metric is singular on the axis. So within this share of the horizon's coordinate
 * radius the data are taken further out than they are, and on the axis at the second share. */
static const double FILLED = 0.9, CORE = 0.5;

/* The seed is cut off after this many of its decay lengths 1/k. */
static const double DECAY = 40;

/* Of u, inside the horizon. With 0.3, a string in D = 10 ends in a NaN at once. */
static const double LEAST_FACTOR = 0.5;

/* The horizon's coordinate radius, where psi = 2. */
static double throat_of(const hw_initial_data *data, int D) {
    return data->string.radius * hw_isotropic_radius(D - 1, 1);
}

static double psi_at(const hw_initial_data *data, int D, double z) {
    return 1 + pow(throat_of(data, D) / z, D - 4);
}

static double wave_number(const hw_initial_data *data) {
    return 2 * M_PI * data->perturbation.m / data->period;
}

/* The seed's equation, for w = d ln v / ds with s = ln z. */
static double slope_of_w(const hw_initial_data *data, int D, double s, double w) {
    const double z = exp(s), kz = wave_number(data) * z;
    return kz * kz * pow(psi_at(data, D, z), 4.0 / (D - 4)) - w * (w + D - 4);
}

/* Inwards, the solution that decays far away outgrows the other, so any start will do. */
static void tabulate_seed(hw_initial_data *data, int D) {
    enum { SUBSTEPS = 32 };
    hw_string_seed *seed = &data->string.seed;
    const double throat = throat_of(data, D), outermost = throat + DECAY / wave_number(data);
    seed->first = log(CORE * throat);
    seed->step = (log(outermost) - seed->first) / (HW_SEED_NODES - 1);
    const double h = -seed->step / SUBSTEPS;
    double ln_v = 0, w = -wave_number(data) * outermost;
    for (int node = HW_SEED_NODES - 1; node >= 0; node--) {
        seed->ln_v[node] = ln_v;
        for (int i = 0; i < SUBSTEPS; i++) {
            const double s = seed->first + node * seed->step + i * h;
            const double k1 = slope_of_w(data, D, s, w);
            const double k2 = slope_of_w(data, D, s + h / 2, w + h / 2 * k1);
            const double k3 = slope_of_w(data, D, s + h / 2, w + h / 2 * k2);
            const double k4 = slope_of_w(data, D, s + h, w + h * k3);
            ln_v += h * (w + h / 6 * (k1 + k2 + k3));
            w += h / 6 * (k1 + 2 * (k2 + k3) + k4);
        }
    }
}

static double ln_v_at(const hw_string_seed *seed, double z) {
    const double place = (log(z) - seed->first) / seed->step;
    if (place > HW_SEED_NODES - 1)
        return -INFINITY;
    const int first =
        (int)fmin(fmax(place + 1 - HW_MAX_NODES / 2.0, 0), HW_SEED_NODES - HW_MAX_NODES);
    double weights[3][HW_MAX_NODES];
    hw_lagrange_weights(HW_MAX_NODES, place - first, weights);
    return hw_dot(weights[0], seed->ln_v + first, HW_MAX_NODES);
}

/* The amplitude of u - 1. At first order the horizon's areal radius is r0 u^(2/(D-3)), with u taken
 * at the throat. */
static double seed_at(const hw_initial_data *data, int D, double z) {
    const hw_string_seed *seed = &data->string.seed;
    if (data->perturbation.amplitude == 0)
        return 0;
    return data->perturbation.amplitude * (D - 3) / psi_at(data, D, z) *
           exp(ln_v_at(seed, z) - seed->at_throat);
}

static void prepare(hw_initial_data *data, int D) {
    if (D < 5 || data->period == 0 || data->perturbation.amplitude == 0)
        return;
    tabulate_seed(data, D);
    data->string.seed.at_throat = ln_v_at(&data->string.seed, throat_of(data, D));
}

/* Even in z, and with seven continuous derivatives where it becomes z itself. */
static double filled(double z, double throat) {
    const double z4 = pow(z / throat, 4), left = 1 - z4 / pow(FILLED, 4);
    return left > 0 ? throat * pow(z4 + pow(CORE, 4) * pow(left, 8), 0.25) : fabs(z);
}

/* The lapse is the static one far away. With any other, the clocks at the horizon would drift for a
 * long time against those at infinity, and bias the growth rate. */
static hw_adm_values at(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]) {
    const int D = symmetry.dimensions;
    const double z = filled(x[1], throat_of(data, D));
    const double psi = psi_at(data, D, z), across = pow(psi, 4.0 / (D - 4));
    const double u = 1 + seed_at(data, D, z) * cos(wave_number(data) * x[0]);
    return (hw_adm_values){.scale = pow(u, -2.0 / (D - 3)),
                           .metric = {{{1}, {0, across}}, across},
                           .length = z,
                           .lapse = 1 / (psi * psi)};
}

static bool applies(const hw_initial_data *data) {
    return data->string.radius != 0;
}

static const char *fault_of(const hw_initial_data *data, int D, const void **key) {
    *key = &data->string.radius;
    if (D < 5)
        return "there is no black string in D = 4: one needs spacetime.dimensions = 5 or more";
    if (data->period == 0)
        return "a string needs a length: give spacetime.period";
    if (data->hole_count > 0 || data->wave.amplitude != 0)
        return "a string solves the constraints only alone, not beside black_holes or a wave";
    *key = &data->perturbation.amplitude;
    if (!(fabs(seed_at(data, D, CORE * throat_of(data, D))) < 1 - LEAST_FACTOR))
        return "this seed grows so much inside the horizon that the evolution would fail. Use a "
               "smaller one, or one with a longer wavelength";
    return NULL;
}

/* A period of the string has the mass of a hole in D-1 dimensions for each unit of length. */
static hw_data_properties properties(const hw_initial_data *data, int D) {
    hw_data_properties p = {.grid_dimensions = 2, .size = data->string.radius};
    p.fault = fault_of(data, D, &p.fault_key);
    if (p.fault)
        return p;
    p.adm_mu = p.rest_mu =
        data->period * hw_mass_from_mu(D - 1, pow(p.size, D - 4)) / hw_mass_from_mu(D, 1);
    p.smallest = p.tube_radius = throat_of(data, D);
    p.reach = p.size;
    return p;
}

const hw_data_kind hw_black_string_data = {.applies = applies,
                                           .properties = properties,
                                           .at = at,
                                           .prepare = prepare,
                                           .repeats = true,
                                           .seeds = true};
