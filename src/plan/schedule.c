#include "plan/schedule.h"

static void add_stretch(hw_schedule *schedule, const hw_grid *grid, long long until) {
    schedule->stretches[schedule->count].until = until;
    schedule->stretches[schedule->count++].point_steps = hw_grid_point_steps(grid);
    if (hw_grid_bytes(grid) > hw_grid_bytes(&schedule->largest))
        schedule->largest = *grid;
}

static hw_grid grid_around(const hw_setup *setup, const hw_fall *fall) {
    hw_body holes[HW_MAX_HOLES];
    for (int i = 0; i < setup->hole_count; i++)
        holes[i] = fall->body[fall->body_of[i]];
    return hw_setup_grid_around(setup, holes);
}

hw_schedule hw_schedule_of(const hw_params *p, const hw_setup *setup) {
    const int D = p->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    const hw_infall *infall = &setup->scales.infall;
    hw_schedule schedule = {.largest = setup->grid};
    hw_fall fall = hw_fall_begin(&whole, setup->hole_count, D);
    const double interval = infall->duration / HW_INFALL_SAMPLES;
    for (int i = 0; i < HW_INFALL_SAMPLES; i++) {
        while (fall.time < (i + 0.5) * interval && hw_fall_step(&fall))
            continue;
        const hw_grid grid = grid_around(setup, &fall);
        add_stretch(&schedule, &grid, hw_setup_steps_to(setup, (i + 1) * interval));
    }
    while (hw_fall_step(&fall))
        continue;
    const hw_grid last = grid_around(setup, &fall), lasting = hw_grid_lasting(&last);
    add_stretch(&schedule, &last, infall->merges ? setup->infall_steps : LLONG_MAX);
    add_stretch(&schedule, &lasting, LLONG_MAX);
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
