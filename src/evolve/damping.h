/* The terms that are added to the equations to keep their differences stable. */
#pragma once

#include "evolve/differentiate.h"

#include <math.h>

/* Kreiss-Oliger dissipation, and the like term by which upwinding the advection differs from
 * centring it. The first fades as W^2 towards a puncture, whose roughness it would otherwise
 * spread through the horizon (after Etienne, arXiv:2404.01137). */
INLINE void dissipation_strength(const walker *w, real strength[GRID]) {
    const real W = hw_load(input_at(w, VARIABLE(W)));
    const real kreiss_oliger = KREISS_OLIGER * w->sweep->scheme->dissipation * W * W;
    FOR_GRID(a) {
        const real speed = hw_abs(hw_load(input_at(w, VARIABLE(beta) + a)));
        strength[a] =
            w->inverse_spacing * (kreiss_oliger + UPWIND * w->sweep->scheme->upwinding * speed);
    }
}

/* Adds (1 - W / viscous_W)^2 times the second differences where W < viscous_W, deep inside a
 * horizon. In high D the puncture is too sharp to survive without it. */
static void add_viscosity(const walker *w, bssn_values *damping) {
    const hw_scheme *scheme = w->sweep->scheme;
    const real W = hw_at_least(hw_load(input_at(w, VARIABLE(W))), 0);
    const real depth = hw_at_least(1 - W / scheme->viscous_W, 0);
    const real strength = scheme->viscosity * w->inverse_spacing * depth * depth;
    const double *u = input_at(w, 0);
    for (int v = 0; v < VARIABLES; v++, u += w->variable_stride)
        FOR_GRID(a)
            damping->all[v] += strength * (pair_sum(u, w->stride[a], 1) - 2 * hw_load(u));
}

/* Far below the lapse on a horizon, which starts at 1/4 and then rises. */
static const double COLLAPSED_LAPSE = 0.05;

/* Adds -(1 - alpha / COLLAPSED_LAPSE)^2 (g_IJ - delta_IJ), times a rate, where the lapse is below
 * that. In high D the neck of a new common horizon fattens slowly. Without this term, g_xx in it
 * falls to 0.01 before the punctures meet, and the shift becomes unstable. */
static void add_flattening(const walker *w, const bssn_fields *u, bssn_values *damping) {
    const double rate = fmin(w->sweep->scheme->flattening, w->inverse_spacing);
    const real depth = hw_at_least(1 - hw_at_least(u->alpha.value, 0) / COLLAPSED_LAPSE, 0);
    const real strength = rate * depth * depth;
    FOR_SYM(i, j)
        damping->g[IJ(i, j)] -= strength * (u->g[IJ(i, j)].value - (double)(i == j));
    if (HAS_WW)
        damping->g_ww -= strength * (u->g_ww.value - 1);
}

/* The terms that act only deep inside a horizon. */
INLINE void damp_interior(const walker *w, const bssn_fields *u, bssn_values *damping) {
    const hw_scheme *scheme = w->sweep->scheme;
    if (scheme->viscosity > 0 && hw_any_below(u->W.value, scheme->viscous_W))
        add_viscosity(w, damping);
    if (scheme->flattening > 0 && hw_any_below(u->alpha.value, COLLAPSED_LAPSE))
        add_flattening(w, u, damping);
}
