#include "plan/rounding.h"

#include "base/memory.h"
#include "initial_data/holes.h"

#include <math.h>

/* As a share of a quantity's scale: thousands of a double's last bits, and still far below what any
 * run can measure. */
static const double ROUNDING = 1e-12;

enum { QUANTITIES = 7 };

typedef struct {
    double *value;
    int count;
    double scale;
    const void *key;
    const char *name; /* for the message, where the key does not say */
} quantity;

typedef struct {
    quantity list[QUANTITIES];
} quantities;

/* A position is rounded as the largest is, from which a script may have found it. */
static double extent_of(const hw_params *p) {
    const hw_initial_data *data = &p->initial;
    if (data->hole_count < 2)
        return data->hole_count == 0
                   ? data->wave.width
                   : fmax(hw_length(data->holes[0].position),
                          hw_horizon_radius(p->spacetime.dimensions, data->holes[0].mu));
    double extent = 0;
    for (int i = 0; i < data->hole_count; i++)
        extent = fmax(extent, hw_length(data->holes[i].position));
    return extent;
}

static quantities quantities_of(hw_hole *hole, int D, double extent) {
    const double mass = hw_mass_from_mu(D, hole->mu), radius = hw_horizon_radius(D, hole->mu);
    double *P = hole->momentum, *J = hole->angular_momentum;
    return (quantities){
        {{&hole->mu, 1, hole->mu, hole, "mu = "},
         {hole->position, 3, extent, hole->position, ""},
         {hole->velocity, 3, 1, hole->velocity, ""},
         {P, 3, fmax(mass, hw_length(P)), P, ""},
         {J, 3, fmax(mass * radius, hw_length(J)), &hole->angular_momentum_count, ""},
         {&hole->a, 1, radius, &hole->a, ""},
         {&hole->spin, 1, 1, &hole->spin, ""}}};
}

/* Gives the value this size, if it has that but for rounding. True if it then has that size. */
static bool round_to(double size, const hw_params *p, const quantity *q, int k, hw_report *report) {
    double *value = &q->value[k];
    if (fabs(*value) == size)
        return true;
    if (!isfinite(q->scale) || fabs(fabs(*value) - size) > ROUNDING * q->scale)
        return false;
    const double exact = size > 0 ? copysign(size, *value) : 0;
    hw_text text = {0};
    hw_text_add(&text, "%s", q->name);
    hw_text_add_real(&text, *value);
    hw_text_add(&text, " is within rounding of ");
    hw_text_add_real(&text, exact);
    hw_report_warning(report, p, q->key, "%s, and is taken to be that, so as to lose no symmetry",
                      text.bytes);
    free(text.bytes);
    *value = exact;
    return true;
}

void hw_round_to_symmetry(hw_params *p, hw_report *report) {
    const double extent = extent_of(p);
    quantities holes[HW_MAX_HOLES];
    for (int i = 0; i < p->initial.hole_count; i++) {
        holes[i] = quantities_of(&p->initial.holes[i], p->spacetime.dimensions, extent);
        for (int n = 0; n < QUANTITIES; n++)
            for (int k = 0; k < holes[i].list[n].count; k++) {
                bool settled = round_to(0, p, &holes[i].list[n], k, report);
                for (int j = 0; j < i && !settled; j++)
                    settled =
                        round_to(fabs(holes[j].list[n].value[k]), p, &holes[i].list[n], k, report);
            }
    }
    /* Without a mirror, a run's own file can have a planned centre that is as small. */
    const quantity centre = {p->extraction.centre, 3, extent, p->extraction.centre, ""};
    for (int k = 0; k < centre.count; k++)
        if (hw_holes_have_mirror(&p->initial, k))
            round_to(0, p, &centre, k, report);
}

bool hw_is_placed_alike(const hw_params *a, const hw_params *b) {
    bool alike = a->initial.hole_count == b->initial.hole_count &&
                 (b->extraction.radius_count == 0 ||
                  hw_distance(a->extraction.centre, b->extraction.centre) == 0);
    for (int i = 0; i < a->initial.hole_count && alike; i++) {
        hw_hole first = a->initial.holes[i], second = b->initial.holes[i];
        const quantities x = quantities_of(&first, a->spacetime.dimensions, 0);
        const quantities y = quantities_of(&second, a->spacetime.dimensions, 0);
        for (int n = 0; n < QUANTITIES; n++)
            for (int k = 0; k < x.list[n].count; k++)
                alike = alike && x.list[n].value[k] == y.list[n].value[k];
    }
    return alike;
}
