#include "evolve/equations.h"

#include "evolve/prefetch.h"
#include "physics/ccz4.h"

_Thread_local coming_rows coming;

APART void store_some_lanes(const walker *w, hw_number *to, const real *values, int count) {
    for (int v = 0; v < count; v++, to += w->variable_stride)
        hw_store_lanes(to, values[v], first_lane(w), end_lane(w));
}

INLINE void store(const walker *w, int state, const real *values, int count) {
    hw_number *to = state_at(w, state);
    const ptrdiff_t stride = w->variable_stride;
    if (end_lane(w) - first_lane(w) == HW_LANES) {
        UNROLLED(v, 0, count)
            hw_store(to + v * stride, values[v]);
        return;
    }
    real copies[VARIABLES]; /* so that the values themselves need no address */
    UNROLLED(v, 0, count)
        copies[v] = values[v];
    store_some_lanes(w, to, copies, count);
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

APART void finish_step(const walker *w, const bssn_values *restrict change) {
    bssn_values next = {0};
    UNROLLED(v, 0, VARIABLES)
        next.all[v] = change->all[v] + step_so_far(w, v);
    restore_algebraic_constraints(w->N, &next);
    store(w, 0, next.all, VARIABLES);
}

/* Theta is NULL for BSSN. */
INLINE void apply_equations(const walker *w, const stage_context *s, bssn_fields *restrict u,
                            const bssn_values *restrict damping, theta *Theta) {
    const hw_scheme *scheme = w->task->scheme;
    const cartoon c = cartoon_at(w);
    bssn_values sum;
    geometry x;
    prefetch_batch();
    rotate_fields(&c, u);
    bssn_rates(&c, &scheme->gauge, s->slow_start, u, &x, &sum);
    if (Theta) {
        if (ROTATION)
            rotate_scalar(&c, &Theta->u, 1);
        const real H = hamiltonian(u, &x);
        const real rate =
            add_ccz4_rates(&c, &scheme->gauge, s->z4_damping, u, &Theta->u, &x, H, &sum);
        store_theta(w, s->stage, s->weighted_dt * (rate + Theta->damping));
        sum.W += diffusion_of_constraint(w, u, &x, H);
    }
    prefetch_batch();
    UNROLLED(v, 0, VARIABLES)
        sum.all[v] = s->weighted_dt * (sum.all[v] + damping->all[v]);

    if (s->stage == HW_STAGES - 1) {
        bssn_values change; /* a copy, so that the sum itself needs no address */
        UNROLLED(v, 0, VARIABLES)
            change.all[v] = sum.all[v];
        finish_step(w, &change);
        return;
    }
    const hw_number *start = state_at(w, 0);
    UNROLLED(v, 0, VARIABLES)
        sum.all[v] += hw_load(start + v * w->variable_stride);
    store(w, s->stage + 1, sum.all, VARIABLES);
}

void apply_bssn(const walker *w, const stage_context *s, bssn_fields *restrict u,
                const bssn_values *restrict damping) {
    apply_equations(w, s, u, damping, NULL);
}

void apply_ccz4(const walker *w, const stage_context *s, bssn_fields *restrict u,
                const bssn_values *restrict damping, theta *restrict Theta) {
    apply_equations(w, s, u, damping, Theta);
}

#if !HW_FLOATS
void store_constraints(const walker *w, bssn_fields *restrict u) {
    const cartoon c = cartoon_at(w);
    constraints result;
    rotate_fields(&c, u);
    compute_constraints(&c, u, &result);

    real values[1 + RANGE] = {result.hamiltonian};
    FOR(i)
        values[1 + i] = result.momentum[i];
    store(w, 1, values, 1 + RANGE);
}
#endif
