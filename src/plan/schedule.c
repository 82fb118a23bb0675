#include "plan/schedule.h"

static void add_stretch(hw_schedule *schedule, const hw_setup *setup, hw_balls balls, bool lasting,
                        long long until) {
    hw_layout layout = hw_setup_layout(setup, &balls, lasting);
    schedule->stretches[schedule->count].until = until;
    schedule->stretches[schedule->count++].point_steps = hw_layout_point_steps(&layout);
    if (hw_layout_bytes(&layout) > schedule->most_bytes) {
        schedule->most_bytes = hw_layout_bytes(&layout);
        schedule->largest = balls;
    }
    hw_layout_destroy(&layout);
}

hw_schedule hw_schedule_of(const hw_params *p, const hw_setup *setup) {
    const int D = p->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    const hw_infall *infall = &setup->scales.infall;
    hw_schedule schedule = {0};
    add_stretch(&schedule, setup, setup->refinement.holes, false, 0);
    const int count = p->initial.hole_count;
    /* The layouts of many holes take long to find. */
    const int samples = (int)fmax(fmin(HW_INFALL_SAMPLES, 2.0 * HW_INFALL_SAMPLES / count), 1);
    const double interval = infall->duration / samples;
    hw_body holes[HW_MAX_HOLES];
    for (int i = 0; i < samples && interval > 0; i++) {
        hw_guess_holes(&whole, count, D, (i + 0.5) * interval, holes);
        add_stretch(&schedule, setup, hw_setup_holes(setup, holes), false,
                    hw_setup_steps_to(setup, (i + 1) * interval));
    }
    hw_guess_holes(&whole, count, D, INFINITY, holes);
    for (int i = 0; i < count && infall->merges; i++)
        HW_FOR_AXES(axis)
            holes[i].position[axis] = setup->scales.centre[axis];
    const hw_balls last = hw_setup_holes(setup, holes);
    add_stretch(&schedule, setup, last, false, infall->merges ? setup->infall_steps : LLONG_MAX);
    add_stretch(&schedule, setup,
                p->grid.adapt && infall->merges ? hw_setup_remnant(setup, setup->scales.centre)
                                                : last,
                true, LLONG_MAX);
    return schedule;
}

double hw_schedule_point_steps(const hw_schedule *schedule, long long from, long long to) {
    double sum = 0;
    for (int i = 0; i < schedule->count; i++) {
        const long long end = schedule->stretches[i].until < to ? schedule->stretches[i].until : to;
        if (end > from) {
            sum += schedule->stretches[i].point_steps * (double)(end - from);
            from = end;
        }
    }
    return sum;
}
