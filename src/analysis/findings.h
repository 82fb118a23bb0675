/* What the analysis is asked, and what it finds. A part that the waves cannot give is marked
 * absent, and a note says why. */
#pragma once

#include "analysis/angular_momentum.h"
#include "analysis/asymptotic.h"
#include "analysis/eccentricity.h"
#include "analysis/infinity.h"
#include "analysis/instability.h"
#include "analysis/landau_lifshitz.h"
#include "analysis/outcome.h"
#include "analysis/ringdown.h"
#include "analysis/ringing.h"
#include "analysis/source.h"
#include "analysis/string.h"
#include "base/error.h"
#include "waves/kodama_ishibashi.h"

enum { HW_MAX_NOTES = 24 };

typedef struct {
    int max_multipole;
    double cutoff;        /* 0: automatic */
    double merger_time;   /* by when the holes are known to have merged; or NaN */
    double before_merger; /* if above 0, a time at which two holes have not long merged */
    hw_remnant remnant;
    double adm_angular_momentum[3]; /* with G = 1, if the centre of mass rests; or NaN */
    bool searched;                  /* whether the run is known to have searched for horizons */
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
    double scattering_angle; /* NaN unless two holes scatter */
    hw_source source;
    hw_steady_mode horizon_mode; /* of a hole or a string that is perturbed */
    hw_string_state string;
    hw_eccentricity eccentricity;
    const hw_analysis *companion; /* of the same run on a coarser grid, or NULL */
    double companion_share;       /* of the resolution; above 0 also if that run is of no use */
    hw_status companion_status;
} hw_analysis_options;

struct hw_analysis {
    const hw_waves *waves;
    hw_analysis_options options;
    hw_series energy, energy_plain; /* as in news/energy.h */

    int max_multipole; /* as asked, or what the quadrature resolves */
    hw_burst burst;
    hw_radiation *spheres; /* one a radius; NULL without radii or with fewer than two rows */

    bool has_infinity, has_multipoles, has_kick, has_ringdown, has_kodama_ishibashi;
    hw_infinity infinity;
    double balance; /* the remnant's mass and the energy, less the ADM mass; NaN if not known */
    double kick[3], kick_error[3]; /* the remnant's, in km/s, seen from the centre of mass */
    hw_ringdown ringdown;          /* frequencies are times the remnant's horizon radius */
    hw_kodama_ishibashi kodama_ishibashi;

    bool has_landau_lifshitz, has_instability;
    hw_landau_lifshitz landau_lifshitz;
    hw_instability instability;
    hw_string_state string_errors;

    bool has_initial_waves;
    hw_energy_part initial_waves, merger_waves;

    bool has_angular_momentum;
    hw_angular_momentum angular_momentum;
    double spin_balance[3]; /* the remnant's angular momentum and the waves', less the ADM one */
    hw_ringing ringing;     /* the mode of the ringdown, if d = 3 */

    hw_asymptotic asymptotic;  /* no rows unless D = 4 and there are multipoles */
    double eccentricity_error; /* with the grid's, if the companion shows that */

    double mass_error, spin_error, scattering_angle_error; /* NaN if not known */

    int note_count;
    char *notes[HW_MAX_NOTES];
};

/* A companion that withholds its totals is too coarse to converge towards the run's. */
static inline bool hw_totals_are_compared(const hw_analysis *analysis) {
    return analysis->options.companion && analysis->options.companion->has_infinity;
}
