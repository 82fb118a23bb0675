#include "analysis/string.h"

#include "analysis/errors.h"
#include "analysis/notes.h"
#include "fit/growth.h"

/* In the string's radii, how long the seed's other modes and the gauge take to settle. */
static const double TRANSIENT = 8;

/* In units of one over that radius. The fastest growth in D = 5 is 0.09. */
static const double MOST_ERROR = 0.02;

/* The second order changes the rate by about 0.06 A^2 / r0 in D = 5, and by 0.5 in D = 8. */
hw_steady_mode hw_string_growth(const hw_series *mode, const hw_seed *seed, int D) {
    return hw_growth_of(mode, TRANSIENT * seed->size, (D - 4) / (3 * seed->size));
}

static void find_instability(hw_analysis *analysis) {
    const hw_steady_mode mode = analysis->options.horizon_mode;
    analysis->instability = (hw_instability){HW_NO_MODE, mode, mode};
    hw_errors_of_instability(analysis);
    analysis->has_instability =
        analysis->instability.result.error * analysis->options.source.seed.size < MOST_ERROR;
    if (!analysis->has_instability)
        hw_note(analysis,
                "The seed's mode neither grows nor decays at a steady rate, so none is given. That "
                "takes a run of %g radii, in which the mode stays small but above the noise. Well "
                "below the threshold, a string's modes oscillate.",
                2 * TRANSIENT);
}

/* The shape at a given time depends on the slicing. One number can agree with the companion's by
 * chance, so the share by which the area fell is added. */
static double error_of(const hw_analysis *analysis, double value, double other) {
    return hw_slow_grid_error(analysis, value - other) + analysis->options.string.area_fall * value;
}

static void find_errors(hw_analysis *analysis) {
    const hw_analysis *companion = analysis->options.companion;
    const hw_string_state *own = &analysis->options.string;
    const hw_string_state *other = companion ? &companion->options.string : own;
    hw_string_state *errors = &analysis->string_errors;
    errors->min_radius = error_of(analysis, own->min_radius, other->min_radius);
    errors->max_radius = error_of(analysis, own->max_radius, other->max_radius);
    errors->area_ratio = error_of(analysis, own->area_ratio, other->area_ratio);
    for (int i = 0; i < own->bulge_count; i++)
        errors->bulges[i] = error_of(analysis, own->bulges[i],
                                     i == 0                   ? other->max_radius
                                     : i < other->bulge_count ? other->bulges[i]
                                                              : 0);
}

void hw_analyse_string(hw_analysis *analysis) {
    const hw_analysis_options *o = &analysis->options;
    if (o->source.seed.amplitude > 0)
        find_instability(analysis);
    find_errors(analysis);
    if (isnan(o->string.last_found))
        hw_note(analysis, "The string's horizon was never found. That needs a horizons.every "
                          "above 0, and three cells across its coordinate radius.");
    else if (o->string.last_found < o->last_search)
        hw_note(analysis,
                "The string's horizon was lost after t = %g, so its shape is given for then.",
                o->string.last_found);
    if (o->held_back)
        hw_note(analysis,
                "At t = %g the neck outgrew grid.max_levels, so the run ends there. Each further "
                "level lets it become half as thick, at four times the cost for each unit of time.",
                o->held_back_time);
    if (!isnan(o->string.last_found) && isnan(analysis->string_errors.area_ratio))
        hw_note(analysis, "Without a companion's horizon, the string's shape has no error bars.");
}
