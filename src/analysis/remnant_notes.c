#include "analysis/remnant_notes.h"

#include "analysis/notes.h"
#include "base/point.h"
#include "physics/tangherlini.h"

#include <math.h>

/* A search is old after this many horizon radii, which is about twice the planned interval. */
static const double old_search = 2;

/* A balance that misses by more than this share of what was radiated does not confirm it. */
static const double large_miss = 0.25;

/* As a share of the whole, a miss that the finder's own error can cause on a planned grid. */
static const double finder_error = 1e-5;

static bool is_old(const hw_analysis *analysis) {
    const hw_analysis_options *o = &analysis->options;
    const double radius =
        hw_horizon_radius(analysis->waves->sphere->symmetry.dimensions, analysis->waves->mu);
    const double age = o->end_time - o->last_found;
    return age > old_search * radius || age > o->end_time / 2;
}

void hw_note_horizon(hw_analysis *analysis) {
    const hw_analysis_options *o = &analysis->options;
    if (!o->searched)
        return;
    const char *cure = o->escape_time > 0 ? "Use grid.boxes that hold the hole's path."
                                          : "A higher grid.resolution may find it.";
    if (isnan(o->last_found) && (analysis->waves->size > 0 || analysis->waves->mu == 0))
        hw_note(analysis, "No search found a horizon.");
    else if (isnan(o->last_found) && o->outcome == HW_NO_OUTCOME)
        hw_note(analysis, "No search found a horizon, so no mass or spin is given. %s", cure);
    else if (isnan(o->last_found) && o->outcome == HW_MERGER)
        hw_note(analysis,
                "The punctures have met, but up to t = %g no search found a horizon around them, "
                "so no mass or spin is given.",
                o->last_search);
    else if (o->last_found < o->last_search)
        hw_note(analysis,
                "The horizon was lost after t = %g: every search up to t = %g failed, so no last "
                "mass or spin is given. horizons.dat has the earlier ones. %s",
                o->last_found, o->last_search, cure);
    else if (is_old(analysis))
        hw_note(analysis,
                "The horizon was last sought at t = %g, so its mass and spin are those of that "
                "time, and not of the end at t = %g. Use a smaller horizons.every.",
                o->last_found, o->end_time);
}

static void note_energy(hw_analysis *analysis) {
    const hw_analysis_options *o = &analysis->options;
    const double radiated = analysis->has_infinity ? analysis->infinity.energy : 0;
    const double miss = fabs(analysis->balance);
    const double excess = hypot(o->remnant.mass, hw_length(o->velocity)) - 1;
    const char *cause = o->source.violation > 0
                            ? "Try a higher grid.resolution, or start the holes further apart."
                            : "Try a higher grid.resolution.";
    if (radiated > 0 && miss > fmax(large_miss * radiated, finder_error))
        hw_note(analysis,
                "The energy balance misses by %.3g%% of the radiated energy%s. horizon.mass is off "
                "by about %.1e, so 1 - horizon.mass does not measure that energy. %s",
                100 * miss / radiated,
                o->remnant.mass > 1 ? ", and the remnant is heavier than the ADM mass" : "", miss,
                cause);
    else if (excess > finder_error)
        hw_note(analysis,
                "The horizon has more energy than the ADM mass, so the balance misses, and "
                "horizon.mass is off, by at least %.1e. %s",
                excess, cause);
}

static void note_angular_momentum(hw_analysis *analysis) {
    const double radiated = analysis->angular_momentum.gross;
    const double miss = hw_length(analysis->spin_balance);
    const double whole = hw_length(analysis->options.adm_angular_momentum);
    if (radiated > 0 && whole > 0 && miss > fmax(large_miss * radiated, finder_error * whole))
        hw_note(analysis,
                "The balance of angular momentum misses by %.3g%% of what was radiated, so the "
                "horizon's does not confirm the waves'. Try a higher grid.resolution.",
                100 * miss / radiated);
}

void hw_note_balance(hw_analysis *analysis) {
    /* With a period a hole is bound to its copies, so its horizon may outweigh the ADM mass. */
    if (analysis->options.remnant.mass > 0 && !analysis->options.source.periodic)
        note_energy(analysis);
    if (analysis->has_angular_momentum)
        note_angular_momentum(analysis);
}
