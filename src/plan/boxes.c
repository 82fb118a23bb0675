#include "plan/steps.h"

#include "base/memory.h"
#include "plan/companion.h"
#include "plan/schedule.h"

#include <math.h>

/* At the default resolution every edge lies on a multiple of this many cells. It then lies on a
 * cell's face at any multiple of an eighth of that resolution, and rows are whole vectors. */
enum { BLOCK = 8 };

/* How far a level extends, at least, in its own cells, beyond its child. */
static double cells_beyond(const hw_scales *s) {
    return fmin(12, s->cells_around / 2.0);
}

/* The fewest on the coarsest level. */
enum { CELLS_IN_PERIOD = 12 };

/* Boxes that follow must save this share of the point-steps, to pay for their further edges. */
static const double WORTH_FOLLOWING = 0.1;

/* Levels that adapt must bring the estimated point-steps below this share, by the grid's axes.
 * Their round shapes alone save nearly as many but hardly any time. And the estimate leaves out
 * what roughness adds: little on two axes, but 80% for the last orbit on three. */
static const double WORTH_ADAPTING[] = {[1] = 0.84, [2] = 0.71, [3] = 0.4};

/* A level's depth is the number of finer ones. */
static double spacing_at(double resolution, int depth) {
    return ldexp(1 / resolution, depth);
}

static double outermost_radius(const hw_params *p) {
    const int radii = p->extraction.radius_count;
    return radii > 0 ? p->extraction.radii[radii - 1] : 0;
}

/* How far a level must extend beyond its child. It must nest in the companion too, and a run has
 * the same boxes with or without one. */
static double room_at(const hw_params *p, const hw_scales *s, int depth) {
    const double share = p->errors.companion > 0 ? fmin(p->errors.companion, HW_COMPANION_SHARE)
                                                 : HW_COMPANION_SHARE;
    return fmax(cells_beyond(s) * spacing_at(s->resolution, depth),
                (3 + 0.5 * p->grid.order) * spacing_at(share * p->grid.resolution, depth));
}

/* How far it must extend around the sources. */
static double margin_at(const hw_params *p, const hw_scales *s, int depth) {
    const double h = spacing_at(s->resolution, depth);
    double margin = depth == 0 ? s->finest_margin : s->cells_around * h;
    if (depth == p->grid.infall_levels)
        margin = fmax(margin, s->remnant_margin);
    if (2 * h > 1.01 * s->heaviest_spacing) /* the next level is too coarse for the largest hole */
        margin = fmax(margin, s->heaviest_margin);
    return depth >= s->widest_depth ? fmax(margin, 1.6 * s->widest) : margin;
}

/* A box that holds lower - margin to upper + margin, and its child with room to spare. */
static hw_extent box_around(const hw_params *p, const hw_scales *s, int depth,
                            const double lower[3], const double upper[3], double margin,
                            const hw_extent *child) {
    const int d = p->spacetime.grid_dimensions;
    const double block = BLOCK * spacing_at(s->resolution, depth), room = room_at(p, s, depth);
    hw_extent box = {.lower_count = d, .upper_count = d};
    for (int axis = 0; axis < d; axis++) {
        double low = lower[hw_axis_in_space(d, axis)] - margin;
        double high = upper[hw_axis_in_space(d, axis)] + margin;
        if (child) {
            low = fmin(low, child->lower[axis] - room);
            high = fmax(high, child->upper[axis] + room);
        }
        box.lower[axis] = block * floor(low / block + 1e-6);
        box.upper[axis] = block * ceil(high / block - 1e-6);
    }
    return box;
}

/* Those of the holes, and then of their remnant. */
static hw_region paths_until(const hw_scales *s, double time) {
    hw_region paths = s->infall.paths;
    double remnant[3];
    hw_centre_at(s, time, remnant);
    hw_region_enclose(&paths, remnant);
    return paths;
}

/* A period must hold whole cells of every level, and enough of them for a stencil. At the default
 * resolution it holds whole blocks. */
static bool may_be_coarsest(const hw_params *p, const hw_scales *s, int depth) {
    const int planned = hw_setup_period_cells(p, spacing_at(s->resolution, depth));
    return p->initial.period == 0 ||
           (planned > 0 && planned % BLOCK == 0 &&
            hw_setup_period_cells(p, spacing_at(p->grid.resolution, depth)) >= CELLS_IN_PERIOD);
}

static void span_period(const hw_params *p, hw_extent *box) {
    if (p->initial.period > 0) {
        box->lower[0] = -p->initial.period / 2;
        box->upper[0] = p->initial.period / 2;
    }
}

static bool spans_period(const hw_params *p, const hw_extent *box) {
    return p->initial.period > 0 && box->upper[0] - box->lower[0] >= p->initial.period;
}

void hw_plan_boxes(hw_params *p, const hw_scales *s, double duration, hw_report *report) {
    const double radius = outermost_radius(p);
    const double *centre = radius > 0 ? p->extraction.centre : s->centre;
    const double boundary = s->boundary > 0 && radius == 0
                                ? s->boundary
                                : fmax(0.5 * (duration + s->delay + radius), 8 * s->reach);

    hw_extent boxes[HW_MAX_BOXES];
    int count = 0;
    bool last = false;
    for (double margin = 0; !last && (count <= s->wave_depth || margin < boundary); count++) {
        if (count == HW_MAX_BOXES) {
            hw_report_symptom(report, "the grid would need more than %d levels", HW_MAX_BOXES);
            return;
        }
        const hw_extent *child = count > 0 ? &boxes[count - 1] : NULL;
        last = !may_be_coarsest(p, s, count + 1);
        margin = fmax(margin_at(p, s, count), last ? boundary : 0);
        if (count < s->wave_depth || radius == 0) {
            const hw_region paths = paths_until(
                s, count < p->grid.infall_levels ? s->meeting : fmax(p->time.end, duration));
            boxes[count] = box_around(p, s, count, paths.lower, paths.upper, margin, child);
            continue;
        }
        /* Waves leave the wave zone's level well resolved, but not the next. That one's edge is
         * so far out that its echo comes after the signal. */
        margin =
            fmax(margin, radius + (count == s->wave_depth ? s->wavelength : 0.75 * s->ringing));
        boxes[count] = box_around(p, s, count, centre, centre, margin, child);
    }

    p->grid.box_count = count;
    for (int depth = 0; depth < count; depth++) {
        if (depth >= s->wave_depth || depth == count - 1 || spans_period(p, &boxes[depth]))
            span_period(p, &boxes[depth]);
        p->grid.boxes[count - 1 - depth] = boxes[depth];
    }
}

void hw_plan_reaches(hw_params *p, const hw_scales *s) {
    double reach = 0;
    p->grid.reach_count = p->grid.follow;
    for (int depth = 0; depth < p->grid.follow; depth++) {
        const double unit = 0.5 * BLOCK * spacing_at(s->resolution, depth);
        const double around_child = depth > 0 ? reach + unit * 2 * cells_beyond(s) / BLOCK : 0;
        reach = unit * ceil(fmax(margin_at(p, s, depth), around_child) / unit - 0.2);
        p->grid.reaches[p->grid.follow - 1 - depth] = reach;
    }
}

void hw_plan_ranges(hw_params *p, const hw_scales *s) {
    for (int depth = p->grid.follow - 1; depth >= 0; depth--) {
        hw_extent *box = &p->grid.boxes[p->grid.box_count - 1 - depth];
        const hw_extent *parent = box - 1;
        const double block = BLOCK * spacing_at(s->resolution, depth);
        const double room = room_at(p, s, depth + 1);
        const double furthest = (HW_MAX_CELL_INDEX / 2.0) * spacing_at(s->resolution, depth);
        for (int axis = 0; axis < box->upper_count; axis++) {
            box->lower[axis] =
                block * ceil(fmax(parent->lower[axis] + room, -furthest) / block - 1e-6);
            box->upper[axis] =
                block * floor(fmin(parent->upper[axis] - room, furthest) / block + 1e-6);
        }
        if (spans_period(p, parent))
            span_period(p, box);
    }
}

int hw_most_levels(const hw_params *p) {
    const hw_extent *finest = &p->grid.boxes[p->grid.box_count - 1];
    double furthest = fmax(p->initial.period, 1 / p->grid.resolution);
    for (int axis = 0; axis < finest->upper_count; axis++)
        furthest = fmax(furthest, fmax(fabs(finest->upper[axis]), fabs(finest->lower[axis])));
    const double more = floor(log2(HW_FURTHEST_CELL / (2 * furthest * p->grid.resolution)));
    return (int)fmin(p->grid.box_count + fmax(more, 0), HW_MAX_LEVELS);
}

int hw_inner_levels(const hw_params *p, const hw_scales *s, double duration) {
    hw_params *trial = HW_NEW(hw_params, 1);
    *trial = *p;
    hw_report faults = {0};
    hw_plan_boxes(trial, s, duration, &faults);
    const int levels = faults.errors > 0 ? 0 : (int)fmin(s->wave_depth, trial->grid.box_count - 1);
    hw_report_destroy(&faults);
    free(trial);
    return levels;
}

static double cost_of(const hw_params *p) {
    const hw_setup setup = hw_setup_from(p);
    const hw_schedule schedule = hw_schedule_of(p, &setup);
    return hw_schedule_point_steps(&schedule, 0, setup.steps);
}

/* With the finest `levels` of the trial's boxes free to move. */
static double cost_of_moving(hw_params *trial, const hw_scales *s, int levels, bool adapt) {
    trial->grid.follow = levels;
    trial->grid.adapt = adapt;
    trial->grid.nominal_resolution = s->resolution;
    trial->grid.max_levels = trial->grid.box_count;
    hw_plan_reaches(trial, s);
    hw_plan_ranges(trial, s);
    return cost_of(trial);
}

hw_motion hw_cheapest_motion(const hw_params *p, const hw_scales *s, double duration) {
    hw_params *trial = HW_NEW(hw_params, 1);
    *trial = *p;
    trial->grid.resolution = s->resolution;
    trial->grid.adapt = false;
    trial->time.end = duration;
    hw_report faults = {0};
    hw_plan_boxes(trial, s, duration, &faults);
    const int levels = (int)fmin(s->wave_depth, trial->grid.box_count - 1);
    hw_motion motion = {0};
    if (faults.errors == 0 && levels > 0) {
        trial->time.subcycled_levels = levels + 1;
        const double fixed = cost_of(trial), following = cost_of_moving(trial, s, levels, false);
        /* Fixed boxes hold the guessed paths, which are only rough unless two holes fall straight,
         * or more from rest. */
        const int count = p->initial.hole_count;
        const bool unsure =
            count > 1 && (s->infall.turns || !s->infall.merges || (count > 2 && s->speed > 0));
        motion.follows = unsure || following < (1 - WORTH_FOLLOWING) * fixed;
        motion.adapts =
            cost_of_moving(trial, s, levels, true) <
            WORTH_ADAPTING[p->spacetime.grid_dimensions] * (motion.follows ? following : fixed);
    }
    hw_report_destroy(&faults);
    free(trial);
    return motion;
}
