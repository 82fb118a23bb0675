/* Everything that the waves carry through one sphere. Energies and momenta are in the unit of
 * hw_waves_energy_unit(). */
#pragma once

#include "waves/burst.h"
#include "waves/modes.h"
#include "waves/observer.h"
#include "waves/spectrum.h"

enum { HW_MAX_MULTIPOLE = 32 };

/* One harmonic's amplitudes against time: r^((D-2)/2) Int X_ab Y_ab d omega, for X = Omega' and the
 * news, where Int Y_ab Y_ab d omega = 1. */
typedef struct {
    double *omega, *news;
} hw_waveform;

typedef struct {
    int max_multipole;
    double cutoff;
    double trace; /* its share of Omega' in the burst, as root mean squares */
    double energy;
    double energy_before_burst; /* a part of that: mostly the initial data's own waves */
    double energy_discarded;    /* no part of it: what was taken for noise, the trace aside */
    double momentum[3];         /* along x, y and z */
    double multipoles[HW_MAX_MULTIPOLE + 1]; /* the energy of each l */
    double cross_quadrupole;                 /* the part of l = 2 that is not of scalar type */
    hw_waveform waveforms[HW_MAX_MULTIPOLE + 1][2]; /* [l][hw_polarisation], about x */
    hw_modes omega_modes, news_modes;               /* by l and m; none unless d = 3 */
    double *angular;                                /* dE / d(solid angle) at each point */
    double omega_error, news_error; /* the grid's, in any amplitude at any time; or NaN */
    hw_spectrum spectrum;
    hw_burst_tail tail;
    hw_observer observer; /* for l = 2 */
} hw_radiation;

typedef struct {
    int max_multipole;
    double cutoff;     /* 0 is automatic */
    bool uniform;      /* as in hw_outgoing */
    double trace_from; /* the trace is measured in the burst, but not before this retarded time */
} hw_radiation_options;

/* The waves need at least two rows. */
void hw_radiation_measure(hw_radiation *radiation, const hw_waves *waves, int radius,
                          const hw_burst *burst, hw_radiation_options options);
void hw_radiation_destroy(hw_radiation *radiation);
