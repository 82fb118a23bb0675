#include "plan/string.h"

#include <math.h>

/* As shares of the cells across the uniform string's settled horizon. A neck gets a finer level
 * below the first, and a bulge loses one when the level before has the second. */
static const double FEWEST = 0.45, ENOUGH = 0.65;

/* How far a level reaches from the horizon and from the axis, at least, in its own cells. From D =
 * 7 on the first grows as the resolution does, or the parent would meet the horizon's steep field.
 */
enum { CELLS_BEYOND = 12, CELLS_AROUND = 24 };

/* Above this the constraints grow without end, and sooner with a larger kappa. */
enum { MOST_TESTED_DIMENSIONS = 10 };

/* The coordinate radius to which the shift soon takes the horizon. The power is within 4% of what
 * was measured in D = 5 to 10. */
static double settled_radius(const hw_scales *s) {
    return s->size * pow(s->tube_radius / s->size, 0.42);
}

/* There is no slow start, which would pull the lapse to that of a hole. With a quarter of this
 * kappa, a string in D = 5 loses 2% of its area. Without the flattening, g_xx on the axis falls to
 * 0 in D = 10. The fields fall off as z^-(D-4), so with that power the cells grow in number and the
 * boundary comes closer. */
void hw_scale_to_string(const hw_params *params, hw_scales *s) {
    const int D = params->spacetime.dimensions;
    s->infall.paths.lower[0] = -params->initial.period / 2;
    s->infall.paths.upper[0] = params->initial.period / 2;
    s->wavelength = 2 * M_PI * s->size;
    s->widest = s->tube_radius;
    s->finest_margin = 2 * settled_radius(s);
    s->boundary = fmax(100 * s->size / (D - 4), 2 * params->initial.period);
    s->heaviest_spacing = INFINITY;
    s->gauge = (hw_gauge){.shift_driver = 0.75, .shift_damping = (D - 2) / (2 * s->size)};
    s->upwinding = 1;
    s->viscosity = fmin((D - 3) / 4.0, 1);
    s->flattening = 2 / s->size;
    s->z4_damping = (fmin(D, MOST_TESTED_DIMENSIONS) - 1) / s->size;
    s->resolution = fmax(32, 8 * (D - 4)) / s->size;
    s->wave_depth = 2;
}

void hw_refine_string(const hw_params *params, const hw_scales *s, hw_refinement *r) {
    r->tube.count = 1;
    r->tube.list[0] = (hw_ball){.centre = {params->initial.period / 4},
                                .least_radius = s->tube_radius,
                                .greatest_radius = s->tube_radius,
                                .coming_radius = settled_radius(s),
                                .half_length = params->initial.period / 4};
    r->first_cells = s->tube_radius * s->resolution;
    r->fewest_cells = fmin(FEWEST * settled_radius(s) * s->resolution, r->first_cells);
    r->enough_cells = ENOUGH * settled_radius(s) * s->resolution;
    r->cells_beyond = CELLS_BEYOND * fmax((params->spacetime.dimensions - 4) / 2.0, 1);
    r->cells_around = CELLS_AROUND;
}

void hw_advise_on_string(const hw_params *p, hw_report *report) {
    if (p->spacetime.dimensions > MOST_TESTED_DIMENSIONS)
        hw_report_warning(report, p, &p->spacetime.dimensions,
                          "above D = %d, a string's evolution is likely to fail after some tens of "
                          "its radii. Watch constraints.dat",
                          MOST_TESTED_DIMENSIONS);
    if (p->evolution.formulation != HW_CCZ4)
        hw_report_warning(
            report, p, &p->evolution.formulation,
            "with BSSN a string loses some tenths of a percent of its area. Use \"ccz4\"");
    if (p->horizons.every == 0 && p->grid.adapt && p->initial.perturbation.amplitude != 0)
        hw_report_warning(report, p, &p->horizons.every,
                          "without searches, the levels cannot follow the string's neck");
}
