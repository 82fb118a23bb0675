/* Each frequency of each mode carries dJ = (m / omega) dE, so J goes to infinity as the energy
 * does: the scalar-type quadrupole is propagated, and the rest is fitted. */
#include "analysis/angular_momentum.h"

#include "base/memory.h"
#include "base/point.h"
#include "fit/extrapolate.h"
#include "waves/news.h"

#include <math.h>

/* J leans on low frequencies. What the cutoff takes from it grows at least in proportion to the
 * cutoff, so changing that by this factor shows all of it. */
static const double cutoff_factor = 2;

/* Below this share of the gross amount, J vanishes by symmetry. */
static const double rounding = 1e-10;

/* Values are [axis][radius]. The sphere's clock changes omega, and its mass factor the energy. */
static void store(const hw_waves *waves, const hw_radiation *spheres, int r, const double J[3],
                  double *values) {
    const hw_observer *observer = &spheres[r].observer;
    for (int axis = 0; axis < 3; axis++)
        values[axis * waves->radius_count + r] =
            J[axis] * observer->wave.clock / observer->mass_factor;
}

static hw_angular_momentum quadrupole_of(const hw_waves *waves, const hw_burst *burst,
                                         const hw_radiation *spheres, double cutoff) {
    const int count = waves->radius_count;
    double *values = HW_NEW(double, (3 * count)), errors[3];
    for (int r = 0; r < count; r++) {
        hw_signal news = hw_news_propagated(waves, r, cutoff, burst, &spheres[r].observer.wave);
        hw_modes modes = hw_modes_of(&news, 2, NULL);
        double J[3] = {0};
        hw_modes_add_angular_momentum(&modes, 2, HW_SCALAR_TYPE, J);
        store(waves, spheres, r, J, values);
        hw_modes_destroy(&modes);
        free(news.data);
    }
    hw_angular_momentum result = {0};
    for (int axis = 0; axis < 3; axis++) {
        const hw_extrapolation fit =
            hw_extrapolate_level(waves->radii, values + axis * count, count);
        result.value[axis] = fit.value;
        errors[axis] = fit.error;
        free(fit.weights);
    }
    result.error = hw_length(errors);
    free(values);
    return result;
}

/* The terms are those of the energy's fit, at twice their size since 1 / omega weights them. */
static hw_corrections rest_terms(const hw_waves *waves, const hw_spectrum *spectrum) {
    const int D = waves->sphere->symmetry.dimensions;
    hw_corrections terms = {0};
    hw_corrections_add(&terms, 2, 1.5 * D * hw_spectrum_mean(spectrum, -2));
    hw_corrections_add(&terms, 4, D * hw_spectrum_mean(spectrum, -4));
    hw_corrections_add(&terms, D - 1, D * hw_spectrum_mean(spectrum, -2) * waves->mu);
    return terms;
}

static void add_rest(hw_angular_momentum *result, const hw_waves *waves,
                     const hw_radiation *spheres, int max_multipole) {
    const int count = waves->radius_count;
    double *values = HW_NEW(double, (3 * count)), errors[3];
    for (int r = 0; r < count; r++) {
        double J[3] = {0};
        for (int l = 2; l <= max_multipole; l++)
            for (hw_type type = l == 2 ? HW_VECTOR_TYPE : HW_SCALAR_TYPE; type < HW_TYPES; type++)
                hw_modes_add_angular_momentum(&spheres[r].news_modes, l, type, J);
        store(waves, spheres, r, J, values);
    }
    for (int axis = 0; axis < 3; axis++) {
        const hw_extrapolation fit =
            hw_extrapolate(waves->radii, values + axis * count, count,
                           rest_terms(waves, &spheres[count - 1].spectrum));
        result->value[axis] += fit.value;
        errors[axis] = fit.error;
        free(fit.weights);
    }
    result->error += hw_length(errors);
    free(values);
}

static double cutoff_error(const hw_waves *waves, const hw_burst *burst,
                           const hw_radiation *spheres, double requested, const double J[3]) {
    const double used = hw_news_propagated_cutoff(waves, requested);
    const double others[] = {used * cutoff_factor, used / cutoff_factor,
                             hw_news_propagated_cutoff(waves, 0)};
    double change = 0;
    for (int i = 0; i < (requested > 0 ? 3 : 2) && used > 0; i++)
        change =
            fmax(change, hw_distance(quadrupole_of(waves, burst, spheres, others[i]).value, J));
    return change;
}

hw_angular_momentum hw_angular_momentum_from(const hw_waves *waves, const hw_burst *burst,
                                             const hw_radiation *spheres, int max_multipole,
                                             double cutoff) {
    const hw_radiation *outermost = &spheres[waves->radius_count - 1];
    if (waves->sphere->symmetry.grid_dimensions < 3 || outermost->energy == 0)
        return (hw_angular_momentum){0};
    const double per_energy =
        hw_waves_energy_unit(waves) * hw_spectrum_mean(&outermost->spectrum, -1);
    const hw_angular_momentum quadrupole =
        quadrupole_of(waves, burst, spheres, hw_news_propagated_cutoff(waves, cutoff));
    hw_angular_momentum result = quadrupole;
    add_rest(&result, waves, spheres, max_multipole);
    result.gross = fmax(2 * per_energy * outermost->energy, hw_length(result.value));
    if (hw_length(result.value) < rounding * result.gross)
        return (hw_angular_momentum){0};

    double remainder = outermost->energy; /* its m is about that of the first l left out */
    for (int l = 2; l <= max_multipole; l++)
        remainder -= outermost->multipoles[l];
    result.error += (max_multipole + 1) * per_energy * fabs(remainder) +
                    cutoff_error(waves, burst, spheres, cutoff, quadrupole.value);
    return result;
}
