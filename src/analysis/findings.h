/* What the analysis is asked, and what it finds. A part that the waves cannot give is marked
 * absent, and a note says why. */
#pragma once

#include "analysis/angular_momentum.h"
#include "analysis/forecast.h"
#include "analysis/infinity.h"
#include "analysis/instability.h"
#include "analysis/landau_lifshitz.h"
#include "analysis/outcome.h"
#include "analysis/ringdown.h"
#include "analysis/ringing.h"
#include "base/error.h"
#include "perturbation/kodama_ishibashi.h"

enum { HW_MAX_NOTES = 24 };

typedef struct {
    int max_multipole;
    double cutoff;      /* 0: automatic */
    double merger_time; /* when a horizon first enclosed all the holes; NaN if none is known */
    double
        remnant_mass; /* that horizon's last mass over the ADM mass; 0 if it is lost or unknown */
    /* With G = 1, that horizon's own, and the whole one if the centre of mass rests; or NaN. */
    double remnant_angular_momentum[3], adm_angular_momentum[3];
    bool searched; /* whether the run is known to have searched for horizons */
    double end_time, last_search,
        last_found;        /* if so: of the run, the searches, and that horizon */
    double velocity[3];    /* of the centre of mass */
    double escape_time;    /* if above 0, when a hole left the level that it needs */
    bool held_back;        /* whether grid.adapt ever asked for a level in vain */
    double held_back_time; /* and when first */
    bool exposed;          /* whether damped cells ever lay outside every horizon */
    double exposure_time;  /* and when first */
    hw_status status;      /* how the run ended */
    hw_outcome outcome;
    hw_forecast forecast;
    hw_steady_mode horizon_mode; /* of a hole that is perturbed */
} hw_analysis_options;

typedef struct {
    const hw_waves *waves;
    hw_analysis_options options;
    hw_series energy, energy_plain; /* as in news/energy.h */

    int max_multipole; /* as asked, or what the quadrature resolves */
    hw_burst burst;
    hw_radiation *spheres; /* one a radius; NULL without radii or with fewer than two rows */

    bool has_infinity, has_multipoles, has_kick, has_ringdown, has_kodama_ishibashi;
    hw_infinity infinity;
    double dissipated; /* the share of the energy that did not reach the innermost sphere */
    double balance;    /* the remnant's mass and the energy, less the ADM mass; NaN if not known */
    double kick[3], kick_error[3]; /* the remnant's, in km/s, seen from the centre of mass */
    hw_ringdown ringdown;          /* frequencies are times the remnant's horizon radius */
    hw_kodama_ishibashi kodama_ishibashi;

    bool has_landau_lifshitz, has_instability;
    hw_landau_lifshitz landau_lifshitz;
    hw_instability instability;

    bool has_initial_waves;
    hw_energy_part initial_waves, merger_waves;

    bool has_angular_momentum;
    hw_angular_momentum angular_momentum;
    double spin_balance[3]; /* the remnant's angular momentum and the waves', less the ADM one */
    hw_ringing ringing;     /* the mode of the ringdown, if d = 3 */

    int note_count;
    char *notes[HW_MAX_NOTES];
} hw_analysis;
