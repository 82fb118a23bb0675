#include "analysis/instability.h"

#include "base/memory.h"
#include "waves/harmonics.h"
#include "waves/modes.h"

#include <math.h>

/* In horizon radii, how long the seed's overtones take to fade. */
static const double TRANSIENT = 4;

/* As a share of the frequency, the error from a bulge whose height is the horizon's radius. It goes
 * as the square of that height, which starts at about twice the seed. */
static const double NONLINEARITY = 4;

/* A mode that only one method finds has barely outlasted its overtones, which bias the fit. */
static const double UNCHECKED = 2;

static hw_steady_mode fit(const hw_series *signal, const hw_seed *seed) {
    hw_steady_mode mode = hw_steady_mode_of(signal, TRANSIENT * seed->size, seed->frequency);
    mode.frequency = seed->sense == 0 ? fabs(mode.frequency) : seed->sense * mode.frequency;
    return mode;
}

hw_steady_mode hw_instability_of_horizon(const hw_series *bulge, const hw_seed *seed) {
    return fit(bulge, seed);
}

/* The scalar-type mode l = m, against retarded time. */
static hw_steady_mode fit_sphere(const hw_waves *waves, int radius, const hw_seed *seed) {
    hw_signal omega = hw_signal_from_waves(waves, radius);
    hw_modes modes = hw_modes_of(&omega, seed->m, NULL);
    double complex *amplitude =
        hw_modes_complex(&modes, (hw_label){seed->m, seed->m, HW_SCALAR_TYPE});
    hw_series signal = {.columns = 3};
    for (int i = 0; i < omega.rows; i++) {
        double *row = hw_series_append(&signal, i * omega.step - waves->radii[radius]);
        row[1] = creal(amplitude[i]);
        row[2] = cimag(amplitude[i]);
    }
    const hw_steady_mode mode = fit(&signal, seed);
    hw_series_destroy(&signal);
    free(amplitude);
    hw_modes_destroy(&modes);
    free(omega.data);
    return mode;
}

static double distance(hw_steady_mode a, hw_steady_mode b) {
    return hypot(a.growth_rate - b.growth_rate, a.frequency - b.frequency);
}

/* The mean over the spheres, with an error that reaches each sphere's. */
static hw_steady_mode fit_waves(const hw_waves *waves, const hw_seed *seed) {
    if (waves->omega.rows < 2 || hw_highest_multipole(waves) < seed->m)
        return HW_NO_MODE;
    hw_steady_mode *fits = HW_NEW(hw_steady_mode, waves->radius_count), mean = {0};
    int count = 0;
    for (int r = 0; r < waves->radius_count; r++) {
        fits[count] = fit_sphere(waves, r, seed);
        count += !isnan(fits[count].error);
    }
    for (int i = 0; i < count; i++) {
        mean.growth_rate += fits[i].growth_rate / count;
        mean.frequency += fits[i].frequency / count;
        mean.time += fits[i].time / count;
    }
    for (int i = 0; i < count; i++)
        mean.error = fmax(mean.error, distance(fits[i], mean) + fits[i].error);
    free(fits);
    return count > 0 ? mean : HW_NO_MODE;
}

hw_instability hw_instability_of(const hw_waves *waves, const hw_seed *seed,
                                 hw_steady_mode horizon) {
    hw_instability found = {fit_waves(waves, seed), horizon, HW_NO_MODE};
    hw_steady_mode *result = &found.result;
    *result = isnan(found.waves.error) ? horizon : found.waves;
    const double bulge = 2 * seed->amplitude * exp(fmax(result->growth_rate, 0) * result->time);
    const double apart = distance(found.waves, horizon);
    result->error = (isnan(apart) ? UNCHECKED * result->error : fmax(result->error, apart)) +
                    fabs(result->frequency) * NONLINEARITY * bulge * bulge;
    return found;
}
