/* The radiated energy from the pseudotensor's flux. Of Omega' it uses only the time at which the
 * burst ends. Energies are in the unit of hw_waves_energy_unit(). */
#pragma once

#include "analysis/source.h"
#include "waves/burst.h"

typedef struct {
    double energy, error; /* at infinity, and the error of going there */
    double *spheres;      /* the energy through each; free() them */
} hw_landau_lifshitz;

/* The waves must have passed every sphere. `spheres` is NULL unless the flux was recorded from the
 * start. */
hw_landau_lifshitz hw_landau_lifshitz_from(const hw_waves *waves, const hw_burst *burst,
                                           const hw_source *source);
