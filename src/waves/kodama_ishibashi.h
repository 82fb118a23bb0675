/* The energy in each axisymmetric scalar-type multipole, from the master function. Of Omega' it
 * uses only the time at which the burst ends. Energies are in the unit of hw_waves_energy_unit().
 */
#pragma once

#include "waves/burst.h"

typedef struct {
    int max_multipole;
    double *spheres[HW_PROJECTIONS]; /* [l][radius]: the energy at infinity, as each gives it */
    double energy[HW_PROJECTIONS], error[HW_PROJECTIONS]; /* from all the spheres */
} hw_kodama_ishibashi;

/* The waves must have passed every sphere. False if they have no projections for l = 2, or if those
 * give no finite energy. Destroy the result in any case. */
bool hw_kodama_ishibashi_measure(hw_kodama_ishibashi *result, const hw_waves *waves,
                                 const hw_burst *burst, int max_multipole);
void hw_kodama_ishibashi_destroy(hw_kodama_ishibashi *result);
