/* The terms that are added to the equations to keep their differences stable. */
#pragma once

#include "evolve/differentiate.h"

#include <math.h>

/* The most that the upwinding times the shift may be. More would outrun the time step. Only the
 * shift inside a fast hole in high D comes to that. */
static const double MOST_UPWINDING = 1.5;

/* Kreiss-Oliger dissipation, and the like term by which upwinding the advection differs from
 * centring it. The first fades as W^2 towards a puncture, whose roughness it would otherwise
 * spread through the horizon (after Etienne, arXiv:2404.01137). */
INLINE void dissipation_strength(const walker *w, real strength[GRID]) {
    const hw_scheme *scheme = w->task->scheme;
    const real W = whole(hw_load(input_at(w, VARIABLE(W))));
    const real kreiss_oliger = (hw_number)(KREISS_OLIGER * scheme->dissipation) * W * W;
    FOR_GRID(a) {
        const real speed = hw_abs(hw_load(input_at(w, VARIABLE(beta) + a)));
        const real upwind = -hw_at_least((hw_number)(-UPWIND * scheme->upwinding) * speed,
                                         (hw_number)(-UPWIND * MOST_UPWINDING));
        strength[a] = w->inverse_spacing * (kreiss_oliger + upwind);
    }
}

/* (1 - value / edge)^2 below the edge, and 0 above it. */
INLINE real depth_below(real value, double edge) {
    const real depth = hw_at_least(1 - hw_at_least(value, 0) / (hw_number)edge, 0);
    return depth * depth;
}

static void add_second_differences(const walker *w, real strength, bssn_values *damping) {
    const hw_number *from = input_at(w, 0);
    for (int v = 0; v < VARIABLES; v++, from += w->variable_stride)
        FOR_GRID(a) {
            const neighbours n = a == 0 ? along_row(from, 1) : across_rows(from, w->stride[a], 1);
            damping->all[v] += strength * (pair_sum(&n, 1) - 2 * pair_sum(&n, 0));
        }
}

/* In high D a puncture is too sharp to survive without second differences. Between merging
 * holes W is not small, but the lapse is, and there they keep waves in the shift from focusing on
 * the axis. */
static void add_viscosity(const walker *w, const bssn_fields *u, bssn_values *damping) {
    const hw_scheme *scheme = w->task->scheme;
    const real at_puncture = depth_below(whole(u->W.value), scheme->viscous_W);
    const real in_neck =
        (hw_number)(w->task->time >= scheme->flattening_start ? HW_NECK_VISCOSITY : 0) *
        depth_below(whole(u->alpha.value), HW_COLLAPSED_LAPSE);
    const real larger = at_puncture + hw_at_least(in_neck - at_puncture, 0);
    add_second_differences(w, (hw_number)scheme->viscosity * w->inverse_spacing * larger, damping);
}

/* Relaxes g_IJ to delta_IJ. In high D the neck of a new common horizon fattens slowly. Without
 * this term, g_xx in it falls to 0.01 before the punctures meet, and the shift becomes unstable. */
static void add_flattening(const walker *w, const bssn_fields *u, bssn_values *damping) {
    const hw_scheme *scheme = w->task->scheme;
    const double asked = scheme->flattening * hw_rate_factor(scheme, w->task->spacing);
    const real rate = (hw_number)fmin(asked, w->inverse_spacing) *
                      depth_below(whole(u->alpha.value), HW_COLLAPSED_LAPSE);
    FOR_SYM(i, j)
        damping->g[IJ(i, j)] -= rate * (u->g[IJ(i, j)].value - (i == j ? STORED_ONE : 0));
    if (HAS_WW)
        damping->g_ww -= rate * departure(u->g_ww.value);
}

/* The terms that act only deep inside a horizon. */
INLINE void damp_interior(const walker *w, const bssn_fields *u, bssn_values *damping) {
    const hw_scheme *scheme = w->task->scheme;
    if (scheme->viscosity > 0 && (hw_any_below(whole(u->W.value), scheme->viscous_W) ||
                                  hw_any_below(whole(u->alpha.value), HW_COLLAPSED_LAPSE)))
        add_viscosity(w, u, damping);
    if (scheme->flattening > 0 && w->task->time >= scheme->flattening_start &&
        hw_any_below(whole(u->alpha.value), HW_COLLAPSED_LAPSE))
        add_flattening(w, u, damping);
}

/* What a level's face reflects grows as z^(-N/2) on its way to the axis, and is absorbed here. The
 * tube's share of any sphere falls as the spacing to the power N + 1. Its width was tuned for
 * D = 12 to 14. */
INLINE void damp_axis(const walker *w, bssn_values *damping) {
    const hw_number strength = (hw_number)w->task->scheme->axis_viscosity;
    if (strength == 0)
        return;
    const double width = fmax(4 * (w->N - 6), 4);
    const real cells = w->inverse_spacing / w->inverse_z;
    if (hw_any_below(cells, width))
        add_second_differences(w, strength * w->inverse_spacing * depth_below(cells, width),
                               damping);
}
