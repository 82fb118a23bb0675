#include "initial_data/target_mass.h"

enum { MOST_ROUNDS = 20 };

/* The share by which a mass may miss. The solver's own error is no smaller. */
static const double TOLERANCE = 1e-7;

/* d ln(ADM mass) / d ln(bare mass) is this small only next to the greatest spin that there is. */
static const double LEAST_SLOPE = 0.02;

static bool is_exact(const hw_hole *hole) {
    return hw_length(hole->velocity) > 0 || hole->a != 0 || hole->spin != 0;
}

static bool are_punctures(const hw_initial_data *data) {
    for (int i = 0; i < data->hole_count; i++)
        if (is_exact(&data->holes[i]))
            return false;
    return data->period == 0;
}

/* Brill and Lindquist's formula, where no solver has said otherwise. */
static double end_mu(const hw_initial_data *data, const hw_data_properties *whole, int D, int i) {
    if (whole->solved)
        return whole->bodies[i].mu;
    double psi = 1;
    for (int j = 0; j < data->hole_count; j++)
        if (j != i)
            psi += data->holes[j].mu / 4 /
                   pow(hw_distance(data->holes[i].position, data->holes[j].position), D - 3);
    return psi * data->holes[i].mu;
}

/* Each hole takes the secant's steps in the logarithms, as if the others stood still. */
void hw_meet_target_masses(const hw_data_kind *kind, hw_initial_data *data, int D) {
    double last_miss[HW_MAX_HOLES] = {0}, step[HW_MAX_HOLES] = {0};
    for (int round = 0; round < MOST_ROUNDS && are_punctures(data); round++) {
        const hw_data_properties whole = kind->properties(data, D);
        if (whole.fault || whole.breaks_constraints)
            return;
        double worst = 0;
        for (int i = 0; i < data->hole_count; i++) {
            const double target = data->holes[i].target_mass / hw_mass_from_mu(D, 1);
            const double miss = target > 0 ? log(end_mu(data, &whole, D, i) / target) : 0;
            const double slope = step[i] != 0 ? (miss - last_miss[i]) / step[i] : 1;
            step[i] = fmax(-miss / fmin(fmax(slope, LEAST_SLOPE), 2), -1);
            last_miss[i] = miss;
            worst = fabs(miss) <= worst ? worst : fabs(miss);
        }
        if (!isfinite(worst))
            return;
        for (int i = 0; i < data->hole_count; i++)
            if (worst < TOLERANCE)
                data->holes[i].target_mass = 0;
            else
                data->holes[i].mu *= exp(step[i]);
        if (worst < TOLERANCE)
            return;
        kind->prepare(data, D);
    }
}

void hw_check_target_masses(const hw_initial_data *data, hw_data_properties *p) {
    for (int i = data->hole_count - 1; i >= 0; i--)
        if (data->holes[i].target_mass > 0 &&
            (!p->fault || data->holes[i].angular_momentum_count > 0)) {
            p->fault = are_punctures(data) && p->breaks_constraints
                           ? "more than two Bowen-York holes are solved only as the run starts, so "
                             "give their bare masses"
                       : are_punctures(data)
                           ? "no bare mass gives this one. Bowen-York data allow a spin J / m^2 of "
                             "only about 0.92 in D = 4"
                           : "this is for punctures at rest or with a momentum. Where there is a "
                             "velocity, an a, a spin or a period, give the hole's mass";
            p->fault_key = &data->holes[i].target_mass;
            return;
        }
}
