#include "app/commands.h"

#include "app/cluster.h"
#include "app/course.h"
#include "app/load.h"
#include "app/machine.h"
#include "app/own_data.h"
#include "base/memory.h"
#include "plan/companion.h"
#include "plan/motion.h"
#include "plan/schedule.h"
#include "solve/solver.h"

#include <stdio.h>

typedef struct {
    char text[32];
} size_text;

static size_text in_units(double bytes) {
    static const char *const units[] = {"MB", "GB", "TB"};
    int unit = 0;
    for (bytes /= 1e6; bytes >= 999.5 && unit + 1 < HW_LENGTH(units); bytes /= 1e3)
        unit++;
    size_text size;
    snprintf(size.text, sizeof size.text, "%.3g %s", bytes, units[unit]);
    return size;
}

static void print_symmetry(const hw_params *p) {
    const int D = p->spacetime.dimensions, d = p->spacetime.grid_dimensions;
    printf("D = %d on a grid of d = %d", D, d);
    if (d < D - 1)
        printf(", SO(%d)%s", D - d, p->spacetime.rotation ? " with rotation" : "");
    HW_FOR_AXES(axis)
        if (p->reflect[axis])
            printf(", mirror in %c", "xyz"[axis]);
    if (p->half_turn)
        printf(", half turn");
    if (p->initial.period > 0)
        printf(", period %g", p->initial.period);
    if (p->initial.hole_count > 0)
        printf("; %d black hole%s", p->initial.hole_count, p->initial.hole_count > 1 ? "s" : "");
    else
        printf("; %s", *p->initial.file               ? "data from a file"
                       : p->initial.string.radius > 0 ? "a black string"
                                                      : "a wave packet");
    printf("; order %d%s\n", p->grid.order,
           p->grid.precision == HW_FLOAT ? ", single precision" : "");
}

static void print_level(const hw_params *p, const hw_setup *setup, const hw_layout *layout,
                        int level, double point_steps) {
    enum { MOST_SHOWN = 6 };
    const hw_grid *grid = &setup->grid;
    const hw_box_list *boxes = &layout->boxes[level];
    const double spacing = grid->levels[level].spacing;
    printf("  %5d %9.4g %9.4g %11lld %4.0f%% ", level, spacing,
           setup->dt / (double)hw_grid_steps(grid, level), hw_box_list_cells(boxes),
           100 * hw_layout_level_point_steps(layout, level) / point_steps);
    const hw_box bounds = hw_box_list_bounds(boxes);
    const bool many = boxes->count > MOST_SHOWN;
    if (many)
        printf(" %d boxes within", boxes->count);
    for (int i = 0; i < (many ? 1 : boxes->count); i++)
        for (int axis = 0; axis < grid->axes; axis++) {
            const hw_box box = many ? bounds : boxes->box[i];
            printf("%s %c %.4g..%.4g", i > 0 && axis == 0 ? " and" : "",
                   hw_index_letter(p->spacetime, axis), box.lo[axis] * spacing,
                   box.hi[axis] * spacing);
        }
    printf("\n");
}

static void print_levels(const hw_params *p, const hw_setup *setup) {
    hw_layout first = hw_setup_first_layout(setup);
    const double point_steps = hw_layout_point_steps(&first);
    printf("  level   spacing time step       cells  work  box\n");
    for (int level = 0; level < first.level_count; level++)
        print_level(p, setup, &first, level, point_steps);
    hw_layout_destroy(&first);
    const int last_fixed = hw_grid_fixed_levels(&setup->grid) - 1;
    if (*p->grid.replay && (p->grid.adapt || p->grid.follow > 0))
        printf("Levels above %d take their boxes from grid.replay, in the place of these\n",
               last_fixed);
    else if (p->grid.adapt)
        printf("Levels above %d follow the solution, up to %d levels in all\n", last_fixed,
               p->grid.max_levels);
    else if (p->grid.follow > 0)
        printf("Levels above %d follow the holes, from these boxes\n", last_fixed);
    if (setup->grid.temporary_levels > 0)
        printf("Levels above %d last until the punctures meet, perhaps near t = %.0f\n",
               hw_grid_lasting(&setup->grid).level_count - 1,
               setup->dt * (double)setup->infall_steps);
}

static void print_solution(const hw_params *p) {
    const int D = p->spacetime.dimensions;
    const hw_data_properties whole = hw_properties_of(&p->initial, D);
    if (p->initial.solve)
        printf("Initial data: the run solves the constraints, and then measures the ADM mass\n");
    if (!whole.solved || p->initial.solve)
        return;
    printf("Initial data: residual %.1e, ADM mass %.7g, puncture mass%s", whole.residual,
           hw_mass_from_mu(D, whole.adm_mu), p->initial.hole_count > 1 ? "es" : "");
    for (int i = 0; i < p->initial.hole_count; i++)
        printf("%s %.7g", i > 0 ? " and" : "", hw_mass_from_mu(D, whole.bodies[i].mu));
    printf("\n");
}

static double bytes_of_fields(const hw_setup *setup, const hw_schedule *schedule, int ranks) {
    hw_layout largest = hw_setup_layout(setup, &schedule->largest, false);
    double *bytes = hw_mesh_bytes(&largest, ranks, 0, ranks), sum = 0;
    for (int rank = 0; rank < ranks; rank++)
        sum += bytes[rank];
    free(bytes);
    hw_layout_destroy(&largest);
    return sum;
}

hw_effort hw_print_plan(const hw_params *p, int ranks) {
    const hw_setup setup = hw_setup_from(p);
    const hw_schedule schedule = hw_schedule_of(p, &setup);
    print_symmetry(p);
    print_solution(p);
    print_levels(p, &setup);
    hw_text drift = {0};
    hw_describe_drift(p, &drift);
    printf("%s", hw_text_finish(&drift));
    free(drift.bytes);
    if (hw_violation_of(p) > 0)
        printf("Superposed holes add %.2g%% to the energy's error\n", 100 * hw_violation_of(p));
    printf("Radii:");
    for (int i = 0; i < p->extraction.radius_count; i++)
        printf(" %g", p->extraction.radii[i]);
    printf("%s\n", p->extraction.radius_count ? "" : " none");
    const double point_steps = hw_schedule_point_steps(&schedule, 0, setup.steps);
    printf("Cost: %.3g point-steps, in %lld steps to t = %g%s\n", point_steps, setup.steps,
           setup.dt * (double)setup.steps,
           hw_course_decides_end(p) ? " (a guess: the run ends when it is done)"
           : p->grid.adapt && setup.scales.tube_radius > 0
               ? " (a neck that thins will take many times as many)"
           : p->grid.adapt ? " (an estimate, since the levels adapt)"
                           : "");
    if (p->errors.companion > 0)
        printf("Companion: resolution %.4g, for the errors, with %.0f%% more point-steps\n",
               p->errors.companion * p->grid.resolution, 100 * hw_companion_work(p));
    else
        printf("Companion: none, so the grid's errors will be estimates\n");

    const double fields = bytes_of_fields(&setup, &schedule, ranks);
    printf("Memory: %s of fields on %d rank%s, and %s for the waves\n", in_units(fields).text,
           ranks, ranks > 1 ? "s" : "", in_units(hw_record_bytes(p)).text);
    hw_layout first = hw_setup_first_layout(&setup);
    const double solver = p->initial.solve ? hw_solver_bytes(&first, p->spacetime) : 0;
    hw_layout_destroy(&first);
    if (solver > 0)
        printf("Solver: %s more, at the start\n", in_units(solver).text);
    return (hw_effort){(1 + hw_companion_work(p)) * point_steps,
                       fields + solver + hw_record_bytes(p)};
}

static void print_decomposition(int levels, const hw_cost *cost, int ranks) {
    printf("Modelled on %d ranks, for the worst rank:\n", ranks);
    printf("  level  imbalance  messages a stage  halo / own cells  time  efficiency\n");
    for (int level = 0; level < levels; level++) {
        const hw_level_cost *c = &cost->levels[level];
        printf("  %5d %9.1f%% %17d %17.2f %4.0f%% %10.0f%%\n", level, 100 * c->imbalance,
               c->messages, c->halo, 100 * hw_step_seconds(&c->time) / hw_step_seconds(&cost->time),
               100 * hw_efficiency(&c->time));
    }
    printf("  balance: %.1f%% above the mean over a whole step\n", 100 * cost->imbalance);
    printf("  messages: %.0f in a step of level 0, with a halo volume of %s\n", cost->messages,
           in_units(cost->message_bytes).text);
    printf("  memory: %s of fields\n", in_units(cost->most_bytes).text);
}

static void print_efficiency(const hw_cluster *cluster, const hw_step_time *time, double steps) {
    static const char *const losses[HW_TIME_USES] = {
        [HW_UNEVEN] = "uneven work",  [HW_COPYING] = "copying", [HW_LATENCY] = "latency",
        [HW_BANDWIDTH] = "bandwidth", [HW_THREADS] = "threads", [HW_CHORES] = "measurements"};
    const double step = hw_step_seconds(time);
    printf(
        "Cluster: %d rank%s a node, latency %g us, bandwidth %g GB/s, %g M point-steps/s a core\n",
        cluster->ranks_per_node, cluster->ranks_per_node > 1 ? "s" : "", cluster->latency * 1e6,
        cluster->bandwidth / 1e9, cluster->speed / 1e6);
    if (cluster->threads > 1)
        printf("  with %d threads in each rank\n", cluster->threads);
    printf("Parallel efficiency: %.0f%%\n  lost to", 100 * hw_efficiency(time));
    for (int use = HW_UNEVEN; use < HW_TIME_USES; use++)
        printf("%s %s %.0f%%", use > HW_UNEVEN ? "," : "", losses[use],
               100 * time->seconds[use] / step);
    printf("\nTime: %.3g s, without starting, writing files and the closing analysis\n",
           steps * step);
}

/* examples/slurm.sh reads this line. */
static void print_best(const hw_cluster *cluster, const hw_layout *layout, const hw_chores *chores,
                       hw_step_time time) {
    const hw_cluster best = hw_cluster_at_its_best(cluster, layout, chores, &time);
    printf("Best layout of these cores: --ranks %d --threads %d, with %.0f%%\n", best.ranks,
           best.threads, 100 * hw_efficiency(&time));
}

static void print_model(const hw_params *params, const hw_cluster *cluster, double point_steps) {
    const hw_setup setup = hw_setup_from(params);
    const hw_chores chores = hw_chores_of(params, &setup);
    hw_layout first = hw_setup_first_layout(&setup);
    const hw_cost cost = hw_cost_of(&first, cluster, &chores);
    print_decomposition(first.level_count, &cost, cluster->ranks);
    print_efficiency(cluster, &cost.time, point_steps / hw_layout_point_steps(&first));
    print_best(cluster, &first, &chores, cost.time);
    hw_layout_destroy(&first);
}

void hw_command_check(const hw_options *options, hw_error *error) {
    hw_params *params = HW_NEW(hw_params, 1);
    hw_report report = {0};
    if (hw_load_read(options, params, &report, error))
        hw_own_data_read(params, options->path, false, &report);
    if (hw_load_plan(params, &report, error)) {
        const hw_cluster cluster = hw_cluster_from(options, params->spacetime.grid_dimensions);
        const hw_effort effort = hw_print_plan(params, cluster.ranks);
        /* With --ranks, the run is meant for other machines. */
        if (options->ranks)
            print_model(params, &cluster, effort.point_steps);
        else if (!hw_memory_suffices(options->path, effort.bytes, error))
            fprintf(stderr, "To check a run for a cluster, add --ranks N.\n");
    }
    free(params);
}
