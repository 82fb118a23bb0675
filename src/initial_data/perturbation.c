#include "initial_data/perturbation.h"

#include <complex.h>

static const char *fault_of(const hw_initial_data *data, const hw_data_properties *p) {
    if (data->hole_count != 1)
        return "only a lone hole or a string can be perturbed";
    if (hw_length(p->velocity) > 0)
        return "a hole that is perturbed must be at rest, or its modes would mix";
    if (p->rotation_key)
        return "the deformation turns about z, so a hole that is perturbed can spin only in the "
               "x-y plane";
    return NULL;
}

void hw_perturb_properties(const hw_initial_data *data, hw_data_properties *p) {
    if (p->fault)
        return;
    p->fault = fault_of(data, p);
    p->fault_key = &data->perturbation.amplitude;
    if (!p->fault && data->perturbation.m < 2) {
        p->fault = "one bulge would only move a hole: use 2 or more";
        p->fault_key = &data->perturbation.m;
    }
    p->grid_dimensions = 3;
    if (data->perturbation.m % 2 != 0)
        p->no_mirror[0] = p->no_half_turn = "a perturbation with an odd m changes its sign";
}

double hw_perturbation_at(const hw_initial_data *data, const double x[3]) {
    const hw_perturbation *seed = &data->perturbation;
    const double *centre = data->holes[0].position;
    const double r = seed->radius > 0 ? hw_distance(x, centre) : 0;
    if (r == 0)
        return 1;
    double complex turn = 1;
    for (int i = 0; i < seed->m; i++)
        turn *= CMPLX((x[0] - centre[0]) / r, (x[1] - centre[1]) / r);
    const double w2 = pow(r / seed->radius, 2);
    return 1 + seed->amplitude * creal(turn) * exp(1 - (w2 + 1 / w2) / 2);
}
