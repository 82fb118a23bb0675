/* What a kernel adds for CCZ4. Its variable Theta follows those of BSSN in every state. */
#pragma once

#include "evolve/differentiate.h"
#include "evolve/prefetch.h"
#include "physics/ccz4.h"

typedef struct {
    field u;
    real damping;
} theta;

APART void differentiate_theta(const walker *w, const real strength[GRID], theta *Theta) {
    differentiate_some(w, VARIABLES, 1, false, strength, &Theta->u, &Theta->damping);
}

APART void store_theta(const walker *w, int stage, real change) {
    const ptrdiff_t at = VARIABLES * w->variable_stride;
    const real start =
        stage == HW_STAGES - 1 ? step_so_far(w, VARIABLES) : hw_load(state_at(w, 0) + at);
    hw_store_lanes(state_at(w, (stage + 1) % HW_STAGES) + at, start + change, first_lane(w),
                   end_lane(w));
}

/* Theta's short waves travel about as fast as the shift's. A level's edge couples the two, and they
 * grow there. So this is added to the rate of W: with H ~ 2 (n-1) W D^I D_I W, it makes H diffuse,
 * as fast as the time step allows. It vanishes with H. */
INLINE real diffusion_of_constraint(const walker *w, const bssn_fields *u, const geometry *x,
                                    real H) {
    const hw_number coefficient = (hw_number)(0.7 / GRID * w->task->spacing);
    const real W = whole(u->W.value);
    real stretch = ZERO; /* of the coordinates, which speeds the diffusion up */
    FOR_GRID(a)
        stretch += W * W * x->Gamma.g.UU[IJ(a, a)] / GRID;
    return coefficient / (2 * (x->n - 1)) * W * H / hw_at_least(stretch, 1);
}
