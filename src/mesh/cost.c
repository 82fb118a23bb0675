/* A level's step takes as long as its slowest rank. That rank works, copies its messages, and waits
 * for each that crosses the network, and for all the bytes on its node's link. None of these is
 * taken to hide another. */
#include "mesh/cost.h"

#include "base/memory.h"
#include "base/threads.h"
#include "mesh/mesh.h"

#include <math.h>

/* In seconds, for a message within a node: about two misses in another core's cache. */
static const double NODE_LATENCY = 0.3e-6;

/* The loops that a rank's threads go through in a level's step: those that update cells, those of
 * its exchanges, and those of the moves to and from a child. */
enum {
    KERNEL_LOOPS = 2 * HW_STAGES,
    EXCHANGE_LOOPS = 3 * HW_STAGES,
    CHILD_LOOPS = 4 * (HW_PARENT_STATES + 1)
};

/* The cores that share a last cache, as on AMD's EPYC. */
enum { CORES_OF_A_CACHE = 8 };

enum { SENT, RECEIVED, DIRECTIONS };

/* One rank's part in a move. */
typedef struct {
    double copying; /* in the units of work.h */
    double messages[DIRECTIONS], far_messages[DIRECTIONS], far_cells[DIRECTIONS];
    double cells_received;
} traffic;

typedef struct {
    const hw_layout *layout;
    const hw_cluster *cluster;
    hw_workload *loads[HW_MAX_LEVELS];
    hw_partition partitions[HW_MAX_LEVELS];
    double work_seconds; /* for a unit of work.h, shared among the threads of a rank */
    double cell_bytes;
    hw_step_time *times;      /* [rank], on the current level */
    double *messages, *cells; /* [rank], received on all levels */
} model;

double hw_step_seconds(const hw_step_time *time) {
    double sum = 0;
    for (int use = 0; use < HW_TIME_USES; use++)
        sum += time->seconds[use];
    return sum;
}

static int node_of(const model *m, int rank) {
    return rank / m->cluster->ranks_per_node;
}

/* last_heard[from] is one more than the last rank that had a message from there. */
static void add_piece(const model *m, const hw_piece *piece, int to, int *last_heard,
                      traffic *all) {
    const int from = piece->rank;
    const double cells = (double)hw_box_cells(piece->cells);
    const bool far = node_of(m, from) != node_of(m, to), is_new = last_heard[from] != to + 1;
    for (int way = 0; way < DIRECTIONS; way++) {
        traffic *t = &all[way == SENT ? from : to];
        t->copying += hw_work_to_copy(piece->cells);
        t->messages[way] += is_new;
        t->far_messages[way] += far && is_new;
        t->far_cells[way] += far * cells;
    }
    all[to].cells_received += cells;
    last_heard[from] = to + 1;
}

/* To the patches of a level. A new array, by rank. */
static traffic *traffic_of(const model *m, int level, hw_route_kind kind,
                           const hw_partition *from) {
    traffic *all = HW_NEW(traffic, m->cluster->ranks);
    int *last_heard = HW_NEW(int, m->cluster->ranks);
    const hw_partition *to = &m->partitions[level];
    for (const hw_share *share = to->shares; share < to->shares + to->count; share++) {
        hw_patch patch =
            hw_patch_create(m->layout, level, &m->loads[level][share->box], share->cells);
        const hw_route route = hw_route_to(&patch, 1, kind, from);
        for (int i = 0; i < route.count; i++)
            if (route.pieces[i].rank != share->rank)
                add_piece(m, &route.pieces[i], share->rank, last_heard, all);
        free(route.pieces);
        hw_patch_destroy(&patch);
    }
    free(last_heard);
    return all;
}

static double larger_way(const double both[DIRECTIONS]) {
    return fmax(both[SENT], both[RECEIVED]);
}

static void add_moves(const model *m, const traffic *all, double moves) {
    const hw_cluster *cluster = m->cluster;
    double(*on_link)[DIRECTIONS] = hw_allocate((size_t)cluster->ranks, sizeof *on_link);
    for (int rank = 0; rank < cluster->ranks; rank++)
        for (int way = 0; way < DIRECTIONS; way++)
            on_link[node_of(m, rank)][way] += all[rank].far_cells[way] * m->cell_bytes;
    for (int rank = 0; rank < cluster->ranks; rank++) {
        const traffic *t = &all[rank];
        const double far = larger_way(t->far_messages), near = larger_way(t->messages) - far;
        double *seconds = m->times[rank].seconds;
        seconds[HW_COPYING] += moves * (t->copying * m->work_seconds + near * NODE_LATENCY);
        seconds[HW_LATENCY] += moves * far * cluster->latency;
        seconds[HW_BANDWIDTH] += moves * larger_way(on_link[node_of(m, rank)]) / cluster->bandwidth;
        m->messages[rank] += moves * t->messages[RECEIVED];
        m->cells[rank] += moves * t->cells_received;
    }
    free(on_link);
}

static double steps_of(const model *m, int level) {
    return (double)hw_grid_steps(&m->layout->grid, level);
}

/* What one rank alone has to do on a level, in one step of level 0. */
static double least_work(const model *m, int level) {
    double work = 0;
    for (int b = 0; b < m->layout->boxes[level].count; b++)
        work += hw_work_alone(&m->loads[level][b], m->loads[level][b].box);
    return steps_of(m, level) * work;
}

static double imbalance_of(const model *m, int level) {
    const hw_partition *partition = &m->partitions[level];
    double sum = 0;
    for (int rank = 0; rank < partition->ranks; rank++)
        sum += hw_partition_work(partition, m->loads[level], rank, hw_work);
    return fmax(hw_partition_slowest(partition, m->loads[level]) * partition->ranks / sum - 1, 0);
}

/* Each loop calls the threads one by one, and ends by waiting for half of the last piece. They
 * share the patches by rows, so the threads of one cache hold a slab. Its neighbours' rows come to
 * it and go back, as in an exchange. */
static double lost_by_threads(const model *m, int level, int rank) {
    const hw_partition *partition = &m->partitions[level];
    const hw_grid *grid = &m->layout->grid;
    const int threads = m->cluster->threads, caches = (threads - 1) / CORES_OF_A_CACHE + 1;
    double face = 0, piece = HW_FEWEST_CELLS;
    for (int i = partition->first[rank]; i < partition->first[rank + 1]; i++) {
        const hw_box cells = partition->shares[i].cells;
        face = fmax(face, (double)hw_box_cells(cells) / hw_box_size(cells, grid->axes - 1));
        piece = fmax(piece, hw_box_size(cells, 0));
    }
    const int loops =
        KERNEL_LOOPS + EXCHANGE_LOOPS + (level + 1 < m->layout->level_count) * CHILD_LOOPS;
    const double calling = loops * (threads - 1) * NODE_LATENCY;
    const double waiting =
        (1 - 1.0 / threads) * KERNEL_LOOPS * piece / 2 / HW_STAGES / m->cluster->speed;
    const double reading = HW_STAGES * 2 * (caches - 1) * 2 * grid->ghosts * face * m->work_seconds;
    return steps_of(m, level) * (calling + waiting + reading);
}

static void add_moves_with_child(const model *m, int level) {
    hw_partition under = hw_partition_under(&m->partitions[level + 1], &m->layout->grid, level + 1);
    traffic *down = traffic_of(m, level + 1, HW_FROM_PARENT, &m->partitions[level]);
    traffic *up = traffic_of(m, level, HW_FROM_CHILD, &under);
    add_moves(m, down, HW_PARENT_STATES * steps_of(m, level));
    add_moves(m, up, steps_of(m, level));
    free(down);
    free(up);
    hw_partition_destroy(&under);
}

/* A level's time includes the moves to and from its child. */
static hw_level_cost level_cost(const model *m, int level) {
    const hw_partition *partition = &m->partitions[level];
    const int ranks = m->cluster->ranks;
    const double cells = (double)hw_box_list_cells(&m->layout->boxes[level]);
    const double useful = least_work(m, level) * m->work_seconds / ranks;

    hw_level_cost cost = {.imbalance = imbalance_of(m, level)};
    traffic *among = traffic_of(m, level, HW_AMONG_PATCHES, partition);
    for (int rank = 0; rank < ranks; rank++) {
        const double work = steps_of(m, level) * m->work_seconds *
                            hw_partition_work(partition, m->loads[level], rank, hw_work_alone);
        m->times[rank] = (hw_step_time){{[HW_USEFUL] = useful,
                                         [HW_UNEVEN] = work - useful,
                                         [HW_THREADS] = lost_by_threads(m, level, rank)}};
        cost.messages = (int)fmax(cost.messages, among[rank].messages[RECEIVED]);
        cost.halo = fmax(cost.halo, among[rank].cells_received * ranks / cells);
    }
    add_moves(m, among, HW_STAGES * steps_of(m, level));
    free(among);
    if (level + 1 < m->layout->level_count)
        add_moves_with_child(m, level);
    for (int rank = 0; rank < ranks; rank++)
        if (hw_step_seconds(&m->times[rank]) > hw_step_seconds(&cost.time))
            cost.time = m->times[rank];
    /* A rank that mostly waits for the network may have less than its share of work. */
    double *seconds = cost.time.seconds;
    for (int use = HW_TIME_USES - 1; use > HW_UNEVEN && seconds[HW_UNEVEN] < 0; use--) {
        const double hidden = fmin(seconds[use], -seconds[HW_UNEVEN]);
        seconds[use] -= hidden;
        seconds[HW_UNEVEN] += hidden;
    }
    return cost;
}

/* A reduction passes along a tree within the nodes, and then along one between them. */
static void add_chores(const model *m, const hw_chores *chores, hw_step_time *time) {
    const hw_cluster *c = m->cluster;
    const double near = ceil(log2(fmin(c->ranks, c->ranks_per_node)));
    const double far = ceil(log2(node_of(m, c->ranks - 1) + 1));
    const double crossed = pow(c->ranks, 1 - 1.0 / m->layout->grid.axes);
    const double useful = (chores->serial + chores->on_surfaces) / c->speed / c->ranks / c->threads;
    const double copy_seconds = 2 * c->threads * m->work_seconds / m->cell_bytes;
    time->seconds[HW_USEFUL] += useful;
    time->seconds[HW_CHORES] =
        (chores->serial + chores->on_surfaces / crossed / c->threads) / c->speed - useful +
        chores->reductions * (near * NODE_LATENCY + far * c->latency) +
        chores->reduced_bytes * ((near + far) * copy_seconds + far / c->bandwidth);
}

hw_cost hw_cost_of(const hw_layout *layout, const hw_cluster *cluster, const hw_chores *chores) {
    const int ranks = cluster->ranks;
    model m = {.layout = layout,
               .cluster = cluster,
               .cell_bytes =
                   (double)layout->grid.variables * (double)hw_number_size(layout->grid.precision),
               .times = HW_NEW(hw_step_time, ranks),
               .messages = HW_NEW(double, ranks),
               .cells = HW_NEW(double, ranks)};
    double work = 0;
    for (int level = 0; level < layout->level_count; level++) {
        m.loads[level] = hw_workloads_create(layout, level);
        m.partitions[level] = hw_partition_create(layout, level, m.loads[level], ranks);
        work += least_work(&m, level);
    }
    const double point_steps = hw_layout_point_steps(layout);
    m.work_seconds = point_steps / cluster->speed / cluster->threads / work;

    hw_cost cost = {0};
    for (int level = 0; level < layout->level_count; level++) {
        cost.levels[level] = level_cost(&m, level);
        cost.imbalance +=
            cost.levels[level].imbalance * hw_layout_level_point_steps(layout, level) / point_steps;
        for (int use = 0; use < HW_TIME_USES; use++)
            cost.time.seconds[use] += cost.levels[level].time.seconds[use];
    }
    add_chores(&m, chores, &cost.time);
    double *bytes = hw_mesh_bytes(layout, ranks, 0, ranks);
    for (int rank = 0; rank < ranks; rank++) {
        cost.most_bytes = fmax(cost.most_bytes, bytes[rank]);
        cost.messages = fmax(cost.messages, m.messages[rank]);
        cost.message_bytes = fmax(cost.message_bytes, m.cells[rank] * m.cell_bytes);
    }
    for (int level = 0; level < layout->level_count; level++) {
        hw_partition_destroy(&m.partitions[level]);
        hw_workloads_destroy(m.loads[level], layout->boxes[level].count);
    }
    free(bytes);
    free(m.times);
    free(m.messages);
    free(m.cells);
    return cost;
}
