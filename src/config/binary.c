#include "config/binary.h"

#include "base/memory.h"
#include "config/sources.h"
#include "initial_data/post_newtonian.h"

bool hw_binary_is_given(const hw_params *params) {
    return hw_params_given(params, &params->binary.separation) ||
           hw_params_given(params, &params->binary.mass_ratio) ||
           hw_params_given(params, params->binary.spins);
}

static bool is_valid(const hw_params *p, hw_report *report) {
    const int errors = report->errors;
    const void *separation = &p->binary.separation;
    if (!hw_params_given(p, separation))
        hw_report_error_at(report, hw_sources_place(p->sources, "binary"), "binary.separation",
                           "is required: the distance between the holes, whose masses sum to 1");
    else if (hw_params_given(p, &p->initial.hole_count))
        hw_report_error(report, p, separation,
                        "a binary stands in the place of black_holes: give one of the two");
    else if (p->spacetime.dimensions > 4)
        hw_report_error(report, p, separation,
                        "orbits are stable only in D = 4. In higher D, give black_holes, each "
                        "with a momentum");
    for (int i = 0; i < 2; i++)
        if (!(hw_length(p->binary.spins[i]) < 1))
            hw_report_error(report, p, p->binary.spins,
                            "a spin is in units of its hole's m^2, so its length must be below 1");
    return report->errors == errors;
}

void hw_expand_binary(hw_params *p, hw_report *report) {
    if (report->errors > 0 || !is_valid(p, report))
        return;
    const double q = p->binary.mass_ratio, separation = p->binary.separation;
    hw_binary_holes pair = {.mass = {1 / (1 + q), q / (1 + q)}};
    for (int i = 0; i < 2; i++)
        HW_FOR_AXES(axis)
            pair.spin[i][axis] = p->binary.spins[i][axis];
    const hw_orbit orbit = hw_circular_orbit(&pair, separation);
    if (!orbit.trusted)
        hw_report_warning(report, p, &p->binary.separation,
                          "post-Newtonian theory is poor for holes this close, so their orbit "
                          "will be eccentric, or a plunge. Start them further apart");

    p->initial.hole_count = 2;
    for (int i = 0; i < 2; i++) {
        const double side = i == 0 ? 1 : -1, m = pair.mass[i];
        hw_hole *hole = &p->initial.holes[i];
        *hole = (hw_hole){.target_mass = m,
                          .position = {side * pair.mass[1 - i] * separation},
                          .momentum = {-side * orbit.radial, side * orbit.tangential}};
        HW_FOR_AXES(axis)
            hole->angular_momentum[axis] = m * m * pair.spin[i][axis];
        hole->angular_momentum_count = hw_length(pair.spin[i]) > 0 ? 3 : 0;
    }
    hw_sources_add(p->sources, "black_holes", hw_sources_place(p->sources, "binary.separation"));
}
