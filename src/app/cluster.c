#include "app/cluster.h"

#include "base/threads.h"
#include "measure/extraction.h"

#include <math.h>

/* 100 Gbit/s for 64 cores, and the speed of one such core by d. In the units of the flags. */
static const double CORES_PER_NODE = 64, LATENCY = 2, BANDWIDTH = 12.5;
static const double SPEED[] = {[1] = 10, [2] = 4, [3] = 1};

/* In point-steps, from profiles in d = 2 and 3: interpolating to a point and evaluating it, and
 * adding it to the record; and a search for a horizon, in its samples and in its algebra. */
static const double SAMPLE = 12, RECORD = 0.5, SEARCH_SAMPLES = 3000, SEARCH_ALGEBRA = 2000;

/* In each step: for a stop, a breakdown, the spheres (2), the punctures (3) and the output. And in
 * a search: for each iteration, with all its nodes. */
static const double STEP_REDUCTIONS = 8, SEARCH_REDUCTIONS = 5, SEARCH_BYTES = 5e4;

static double given_or(double given, double typical) {
    return given > 0 ? given : typical;
}

hw_cluster hw_cluster_from(const hw_options *options, int d) {
    const int threads = (int)given_or(options->threads, 1);
    return (hw_cluster){
        .ranks = (int)given_or(options->ranks, 1),
        .ranks_per_node = (int)given_or(options->ranks_per_node, fmax(CORES_PER_NODE / threads, 1)),
        .latency = 1e-6 * given_or(options->latency, LATENCY),
        .bandwidth = 1e9 * given_or(options->bandwidth, BANDWIDTH),
        .speed = 1e6 * given_or(options->speed, SPEED[d]),
        .threads = threads};
}

hw_cluster hw_cluster_at_its_best(const hw_cluster *cluster, const hw_layout *layout,
                                  const hw_chores *chores, hw_step_time *time) {
    const int cores = cluster->ranks * cluster->threads;
    const int on_node = (int)fmin(cluster->ranks_per_node * cluster->threads, cores);
    hw_cluster best = *cluster, other = *cluster;
    for (other.threads = 1; other.threads <= on_node && other.threads <= HW_MOST_THREADS;
         other.threads++) {
        other.ranks = cores / other.threads;
        other.ranks_per_node = on_node / other.threads;
        if (cores % other.threads != 0 || on_node % other.threads != 0 ||
            other.threads == cluster->threads || other.ranks > HW_MOST_RANKS)
            continue;
        const hw_step_time other_time = hw_cost_of(layout, &other, chores).time;
        if (hw_step_seconds(&other_time) < hw_step_seconds(time)) {
            best = other;
            *time = other_time;
        }
    }
    return best;
}

hw_chores hw_chores_of(const hw_params *p, const hw_setup *setup) {
    hw_sphere *sphere = hw_sphere_create(p->spacetime, p->extraction.points);
    const double points = sphere ? (double)sphere->count * p->extraction.radius_count : 0;
    hw_sphere_destroy(sphere);
    const double measured = points / hw_grid_copies(&setup->grid);
    const double searches = p->horizons.every > 0 ? fmin(setup->dt / p->horizons.every, 1) : 0;
    return (hw_chores){.serial = RECORD * points + SEARCH_ALGEBRA * searches,
                       .on_surfaces = SAMPLE * measured + SEARCH_SAMPLES * searches,
                       .reductions = STEP_REDUCTIONS + SEARCH_REDUCTIONS * searches,
                       .reduced_bytes = measured * sizeof(hw_reading) + SEARCH_BYTES * searches};
}
