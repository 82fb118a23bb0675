#include "evolve/evolution.h"

#include "base/memory.h"
#include "base/threads.h"
#include "evolve/runge_kutta.h"
#include "mesh/comm.h"

static const hw_kernels *kernels_for(const hw_scheme *scheme, hw_precision precision) {
#define BOTH(name)                                                                                 \
    { &HW_CHOSEN(name##_double), &HW_CHOSEN(name##_float) }
#define EACH_ORDER(name)                                                                           \
    {BOTH(hw_kernels_4_##name), BOTH(hw_kernels_6_##name), BOTH(hw_kernels_8_##name)},
    const hw_kernels *const kernels[][3][2] = {HW_CLASSES(EACH_ORDER)};
    return kernels[hw_class_index(scheme->symmetry)][scheme->order / 2 - 2][precision];
}

void hw_grid_set_scheme(hw_grid *grid, const hw_scheme *scheme) {
    const hw_variables variables = hw_variables_of(scheme->formulation, scheme->symmetry);
    grid->axes = scheme->symmetry.grid_dimensions;
    grid->ghosts = scheme->order / 2 + 1;
    grid->variables = variables.count;
    grid->precision = scheme->precision;
    for (int v = 0; v < variables.count; v++) {
        grid->background[v] = variables.table[v].at_infinity;
        HW_FOR_AXES(axis)
            grid->parity[v][axis] = variables.table[v].parity[axis];
    }
}

typedef struct {
    const hw_evolution *evolution;
    const hw_initial_data *data;
} beginning;

static void set_initial_data(void *context, const hw_patch *patch, hw_box rows) {
    const beginning *b = context;
    const hw_evolution *e = b->evolution;
    const hw_view *view = &patch->state[0];
    const hw_box box = hw_grid_clip(&e->mesh->grid, rows);
    HW_FOR_CELLS(cell, box) {
        double x[3], values[HW_MAX_VARIABLES] = {0};
        hw_cell_position(&e->mesh->grid, patch->level, cell, x);
        hw_initial_values(b->data, e->scheme.symmetry, &e->scheme.gauge, x, values);
        for (int v = 0; v < e->variables.count; v++)
            hw_view_set_value(view, &e->mesh->grid, cell, v, values[v]);
    }
    hw_view_reflect(view, &e->mesh->grid, box);
}

static void begin_from(hw_evolution *e, int first, const hw_initial_data *data) {
    for (int level = first; level < e->mesh->layout.level_count; level++)
        hw_mesh_in_parallel(e->mesh, level, set_initial_data, &(beginning){e, data});
    hw_lap(&e->mesh->watch, HW_TIME_MEASUREMENT);
    /* The data's images can differ from them by rounding. */
    for (int level = first; level < e->mesh->layout.level_count; level++)
        hw_mesh_exchange(e->mesh, level, 0);
}

hw_evolution *hw_evolution_create(const hw_scheme *scheme, hw_layout *layout, double dt,
                                  const hw_initial_data *data) {
    hw_evolution *e = HW_NEW(hw_evolution, 1);
    e->scheme = *scheme;
    e->variables = hw_variables_of(scheme->formulation, scheme->symmetry);
    e->mesh = hw_mesh_create(layout);
    e->dt = dt;
    e->history = hw_history_create(&e->mesh->layout, dt);
    e->kernels[HW_DOUBLE] = kernels_for(scheme, HW_DOUBLE);
    e->kernels[HW_FLOAT] = kernels_for(scheme, HW_FLOAT);
    e->boundary = hw_boundary_for(scheme, &e->variables, data,
                                  hw_properties_of(data, scheme->symmetry.dimensions).adm_mu);
    begin_from(e, 0, data);
    return e;
}

void hw_evolution_begin_again(hw_evolution *e, hw_layout *layout, const hw_initial_data *data) {
    const int first = hw_layout_first_difference(layout, &e->mesh->layout);
    hw_mesh_regrid(e->mesh, layout);
    hw_history_destroy(&e->history);
    e->history = hw_history_create(&e->mesh->layout, e->dt);
    begin_from(e, first > 0 ? first - 1 : 0, data); /* a parent may have been cut anew */
}

void hw_evolution_destroy(hw_evolution *evolution) {
    hw_mesh_destroy(evolution->mesh);
    hw_history_destroy(&evolution->history);
    free(evolution);
}

void hw_evolution_regrid(hw_evolution *e, hw_layout *layout, double steps) {
    if (hw_layout_first_difference(layout, &e->mesh->layout) == HW_MAX_LEVELS) {
        hw_layout_destroy(layout);
        return;
    }
    hw_history_add(&e->history, steps, layout);
    /* A subnormal float would be flushed in some ranks' images of it, and not in others'. */
    const bool flushed = hw_flush_subnormals(true);
    hw_flush_subnormals(flushed || e->scheme.precision == HW_FLOAT);
    hw_mesh_regrid(e->mesh, layout);
    hw_flush_subnormals(flushed);
}

/* Which of a level's states is to get its edges, and from what weights of the parent's. */
typedef struct {
    const hw_mesh *mesh;
    int state;
    double weights[HW_PARENT_STATES];
} edge_filling;

/* For the input of a stage. Stage number HW_STAGES is the first of the next substep. */
static edge_filling edges_for(const hw_mesh *mesh, int level, int substep, int stage) {
    edge_filling f = {mesh, .state = stage % HW_STAGES};
    hw_substep_weights(substep + stage / HW_STAGES, mesh->grid.levels[level].substeps, f.state,
                       f.weights);
    return f;
}

static void fill_edges(void *filling, const hw_patch *patch, hw_box rows) {
    const edge_filling *f = filling;
    hw_mesh_fill_edges(f->mesh, patch, rows, f->state, f->weights);
}

static void complete_solution(hw_mesh *mesh, int level, int substep) {
    edge_filling f = edges_for(mesh, level, substep, 0);
    hw_mesh_in_parallel(mesh, level, fill_edges, &f);
    hw_lap(&mesh->watch, HW_TIME_TRANSFERS);
}

static void prolong_solution(hw_mesh *mesh, int level) {
    hw_mesh_prolong_begin(mesh, level, 0);
    hw_mesh_prolong_end(mesh, level, 0, HW_STAGES);
}

void hw_evolution_refresh(hw_evolution *e) {
    for (int level = 0; level < e->mesh->layout.level_count; level++) {
        HW_FOR_PATCHES(patch, e->mesh, level)
            hw_view_reflect(patch->state, &e->mesh->grid, patch->box);
        hw_mesh_exchange(e->mesh, level, 0);
        if (level == 0)
            continue;
        prolong_solution(e->mesh, level);
        complete_solution(e->mesh, level, e->mesh->grid.levels[level].substeps);
    }
}

hw_task hw_evolution_task(const hw_evolution *e, const hw_patch *patch, hw_box box) {
    return (hw_task){.scheme = &e->scheme,
                     .grid = &e->mesh->grid,
                     .state = patch->state,
                     .region = box,
                     .spacing = e->mesh->grid.levels[patch->level].spacing};
}

typedef struct {
    const hw_evolution *evolution;
    int level, stage;
    double time, dt; /* of the step */
    edge_filling result;
} stage_of_step;

static void update(const stage_of_step *s, const hw_patch *patch, hw_box box) {
    const hw_evolution *e = s->evolution;
    HW_FOR_BOXES(active, patch->active[s->stage])
        if (hw_boxes_meet(box, *active)) {
            hw_task task = hw_evolution_task(e, patch, hw_box_intersect(box, *active));
            task.time = s->time;
            e->kernels[e->scheme.precision]->stage(&task, s->stage, s->time, s->dt);
        }
    const hw_boxes outer = hw_box_subtract(box, patch->interior);
    HW_FOR_BOXES(cells, outer) {
        const hw_task task = hw_evolution_task(e, patch, *cells);
        hw_boundary_stage(&e->mesh->grid, &e->boundary, &task, s->stage, s->dt);
    }
}

static void update_all(void *stage, const hw_patch *patch, hw_box rows) {
    update(stage, patch, hw_box_intersect(rows, patch->box));
    fill_edges(&((stage_of_step *)stage)->result, patch, rows);
}

static void update_shared(void *stage, const hw_patch *patch, hw_box rows) {
    const hw_boxes shared = hw_box_subtract(hw_box_intersect(rows, patch->box), patch->unshared);
    HW_FOR_BOXES(cells, shared)
        update(stage, patch, *cells);
}

static void update_unshared(void *stage, const hw_patch *patch, hw_box rows) {
    update(stage, patch, hw_box_intersect(rows, patch->unshared));
    fill_edges(&((stage_of_step *)stage)->result, patch, rows);
}

static void update_level(stage_of_step s, hw_patch_action *part) {
    hw_mesh_in_parallel(s.evolution->mesh, s.level, part, &s);
    hw_lap(&s.evolution->mesh->watch, HW_TIME_KERNEL);
}

/* The cells that other ranks need come first, and travel while the rest are updated. */
static void update_and_exchange(hw_mesh *mesh, stage_of_step s) {
    const int result = (s.stage + 1) % HW_STAGES;
    if (hw_rank_count() > 1)
        update_level(s, update_shared);
    hw_mesh_exchange_begin(mesh, s.level, result);
    update_level(s, update_unshared);
    hw_mesh_exchange_end(mesh, s.level, result);
}

/* One step of a level. */
typedef struct {
    int level, substep;
    double time, dt;
    double steps; /* the same time, in steps of level 0 */
} level_step;

/* A level's first substep begins with its parent's step, which has seen to all these levels. */
static bool regrid_within_step(hw_evolution *e, const level_step *step, hw_error *error) {
    const int first = step->level + HW_REGRID_DEPTH;
    return !e->regridder || step->substep == 0 || first > e->mesh->layout.level_count ||
           e->regridder(e->regridder_context, first, step->steps, error);
}

static bool advance(hw_evolution *e, level_step step, hw_error *error);

/* The child takes its steps, between the five states of its parent's, and then overwrites it. */
static bool catch_up(hw_evolution *e, const level_step *parent, hw_error *error) {
    hw_mesh *mesh = e->mesh;
    const int child = parent->level + 1, substeps = mesh->grid.levels[child].substeps;
    prolong_solution(mesh, child);
    for (int i = 0; i < substeps; i++) {
        const level_step step = {child, i, parent->time + i * parent->dt / substeps,
                                 parent->dt / substeps,
                                 parent->steps + i / (double)hw_grid_steps(&mesh->grid, child)};
        if (!advance(e, step, error))
            return false;
    }
    hw_mesh_restrict(mesh, child);
    hw_mesh_exchange(mesh, parent->level, 0);
    return true;
}

/* One step of a level and of all finer ones. It finds, and leaves, the solution with its ghost
 * cells, but the first substep has to fill the edges anew. */
static bool advance(hw_evolution *e, level_step step, hw_error *error) {
    if (!regrid_within_step(e, &step, error))
        return false;
    hw_mesh *mesh = e->mesh;
    const int level = step.level, child = level + 1;
    const bool has_child = child < mesh->layout.level_count;

    if (level > 0 && step.substep == 0)
        complete_solution(mesh, level, 0);
    for (int stage = 0; stage < HW_STAGES; stage++) {
        const stage_of_step s = {
            e, level, stage, step.time, step.dt, edges_for(mesh, level, step.substep, stage + 1)};
        if (has_child)
            hw_mesh_prolong_begin(mesh, child, stage);
        if (!has_child || stage < HW_STAGES - 1)
            update_and_exchange(mesh, s);
        else /* restriction will change the result */
            update_level(s, update_all);
        if (has_child)
            hw_mesh_prolong_end(mesh, child, stage, stage);
    }
    e->point_steps += mesh->levels[level].point_steps;

    if (has_child && !catch_up(e, &step, error))
        return false;
    hw_breakdown_watch(&e->breakdown, mesh, level, step.time + step.dt);
    hw_lap(&mesh->watch, HW_TIME_KERNEL);
    return true;
}

bool hw_evolution_step(hw_evolution *e, hw_error *error) {
    const bool flushed = hw_flush_subnormals(true);
    const bool advanced =
        advance(e, (level_step){0, 0, hw_evolution_time(e), e->dt, (double)e->step}, error);
    hw_flush_subnormals(flushed);
    if (!advanced || !hw_breakdown_agree(&e->breakdown, &e->mesh->grid, e->scheme.symmetry, error))
        return false;
    e->step++;
    return true;
}
