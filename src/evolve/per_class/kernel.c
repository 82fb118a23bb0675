/* Each kernel differentiates a vector of cells, calls the pointwise equations, and stores. */
#include "evolve/damping.h"
#include "evolve/prefetch.h"
#include "evolve/runge_kutta.h"
#include "evolve/theta.h"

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

typedef struct {
    int stage;
    hw_number slow_start, z4_damping, weighted_dt;
} stage_context;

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

APART void apply_bssn(const walker *w, const stage_context *s, bssn_fields *restrict u,
                      const bssn_values *restrict damping) {
    apply_equations(w, s, u, damping, NULL);
}

APART void apply_ccz4(const walker *w, const stage_context *s, const real strength[GRID],
                      bssn_fields *restrict u, const bssn_values *restrict damping) {
    theta Theta;
    differentiate_theta(w, strength, &Theta);
    apply_equations(w, s, u, damping, &Theta);
}

static void advance_row(walker *w, const void *context) {
    const stage_context *s = context;
    const bool ccz4 = w->task->scheme->formulation == HW_CCZ4;
    foresee_rows(w, s->stage);
    FOR_ROW(w) {
        real strength[GRID];
        bssn_fields u;
        bssn_values damping;
        dissipation_strength(w, strength);
        differentiate(w, strength, &u, &damping);
        damp_interior(w, &u, &damping);
        if (HAS_WW)
            damp_axis(w, &damping);
        if (ccz4)
            apply_ccz4(w, s, strength, &u, &damping);
        else
            apply_bssn(w, s, &u, &damping);
    }
    const hw_box row = {{w->tile.lo[0], w->cell[1], w->cell[2]},
                        {w->tile.hi[0], w->cell[1] + 1, w->cell[2] + 1}};
    hw_view_reflect(&w->task->state[(s->stage + 1) % HW_STAGES], w->task->grid,
                    hw_box_intersect(row, w->task->region));
}

static void run_stage(const hw_task *task, int stage, double time, double dt) {
    const stage_context context = {
        .stage = stage,
        .slow_start =
            (hw_number)hw_slow_start_rate(&task->scheme->gauge, time + HW_STAGE_TIME[stage] * dt),
        .z4_damping = (hw_number)(task->scheme->z4_damping *
                                  fmax(task->scheme->z4_spacing / task->spacing, 1)),
        .weighted_dt = (hw_number)(HW_STAGE_WEIGHT[stage] * dt)};
    walk(task, stage, advance_row, &context);
}

static void differentiate_only(walker *w, bssn_fields *u) {
    const real no_strength[GRID] = {0};
    bssn_values unused;
    differentiate(w, no_strength, u, &unused);
}

static void constrain_row(walker *w, const void *context) {
    (void)context;
    foresee_rows(w, 0);
    FOR_ROW(w) {
        bssn_fields u;
        constraints result;
        differentiate_only(w, &u);
        const cartoon c = cartoon_at(w);
        rotate_fields(&c, &u);
        compute_constraints(&c, &u, &result);

        real values[1 + RANGE] = {result.hamiltonian};
        FOR(i)
            values[1 + i] = result.momentum[i];
        store(w, 1, values, 1 + RANGE);
    }
}

static void run_constraints(const hw_task *task) {
    walk(task, 0, constrain_row, NULL);
}

typedef struct {
    hw_cell_visitor *visit;
    void *context;
} visit_context;

static void visit_row(walker *w, const void *context) {
    const visit_context *visitor = context;
    bssn_fields u = {0};
    hw_sample samples[VARIABLES] = {0};
    FOR_ROW(w) {
        differentiate_only(w, &u);
        for (int lane = first_lane(w); lane < end_lane(w); lane++) {
            for (int v = 0; v < VARIABLES; v++) {
                samples[v].value = u.all[v].value[lane];
                FOR_GRID(a) {
                    samples[v].d[a] = u.all[v].d[a][lane];
                    FOR_GRID(b)
                        samples[v].dd[a][b] = u.all[v].dd[IJ(a, b)][lane];
                }
            }
            const int cell[3] = {w->cell[0] + lane, w->cell[1], w->cell[2]};
            visitor->visit(visitor->context, cell, samples);
        }
    }
}

static void run_visit(const hw_task *task, hw_cell_visitor *visit, void *context) {
    walk(task, 0, visit_row, &(visit_context){visit, context});
}

#define KERNELS_OF_ORDER HW_JOIN(hw_kernels, HW_ORDER)
const hw_kernels HW_CHOSEN(HW_JOIN(HW_CLASS_NAME(KERNELS_OF_ORDER), HW_NUMBER)) = {
    run_stage, HW_FLOATS ? NULL : run_constraints, HW_FLOATS ? NULL : run_visit};
