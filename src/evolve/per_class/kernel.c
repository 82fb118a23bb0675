/* Each kernel differentiates a vector of cells, calls the pointwise equations, and stores. */
#include "evolve/damping.h"
#include "evolve/equations.h"
#include "evolve/walk.h"

APART void advance_ccz4(const walker *w, const stage_context *s, const real strength[GRID],
                        bssn_fields *restrict u, const bssn_values *restrict damping) {
    theta Theta;
    differentiate_some(w, VARIABLES, 1, false, strength, &Theta.u, &Theta.damping);
    apply_ccz4(w, s, u, damping, &Theta);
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
            advance_ccz4(w, s, strength, &u, &damping);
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
        .z4_damping =
            (hw_number)(task->scheme->z4_damping * hw_rate_factor(task->scheme, task->spacing)),
        .weighted_dt = (hw_number)(HW_STAGE_WEIGHT[stage] * dt)};
    walk(task, stage, advance_row, &context);
}

#if !HW_FLOATS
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
        differentiate_only(w, &u);
        store_constraints(w, &u);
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
#endif

const hw_kernels VARIANT(HW_JOIN(hw_kernels, HW_ORDER)) = {.stage = run_stage,
#if !HW_FLOATS
                                                           .constraints = run_constraints,
                                                           .visit = run_visit
#endif
};
