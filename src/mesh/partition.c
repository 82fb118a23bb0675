#include "mesh/partition.h"

#include "base/memory.h"

#include <math.h>

/* A box, or a part of one, that some ranks are to share. */
typedef struct {
    hw_box cells;
    int box;
    double work;
    long long place; /* by which they are sorted */
} part;

/* The parts before number `at` go to the lower ranks, with the cells `lower` of that one. */
typedef struct {
    int axis, at;
    hw_box lower, upper;
    int lower_ranks;
    double lower_share; /* of the work */
    double cost;
} split;

/* Some parts in their order along an axis, around the one that holds the middle of their work. */
typedef struct {
    const hw_workload *load; /* of that one */
    hw_box cells;
    int axis, at, ranks;
    double before, after; /* the work of the others */
} row;

static int compare_places(const void *first, const void *second) {
    const part *a = first, *b = second;
    return a->place != b->place ? (a->place > b->place) - (a->place < b->place) : a->box - b->box;
}

static void sort_along(part *parts, int count, int axis) {
    for (part *p = parts; p < parts + count; p++)
        p->place = (long long)p->cells.lo[axis] + p->cells.hi[axis];
    qsort(parts, (size_t)count, sizeof *parts, compare_places);
}

static row row_along(const hw_workload *loads, part *parts, int count, int ranks, int axis) {
    sort_along(parts, count, axis);
    double total = 0;
    for (int i = 0; i < count; i++)
        total += parts[i].work;
    const int half = ranks / 2;
    row r = {.axis = axis, .ranks = ranks};
    while (r.at < count - 1 && (r.before + parts[r.at].work) * ranks <= total * half)
        r.before += parts[r.at++].work;
    for (int i = r.at + 1; i < count; i++)
        r.after += parts[i].work;
    r.load = &loads[parts[r.at].box];
    r.cells = parts[r.at].cells;
    return r;
}

static double or_none(hw_work_measure *measure, const row *r, hw_box cells) {
    return hw_box_is_empty(cells) ? 0 : measure(r->load, cells);
}

/* The ranks are divided as the work is. The cost is the slowest rank's work and, with more than two
 * ranks, some of the exchange that the cut adds. So the first cuts, which come to lie between
 * nodes, have the least area. */
static split split_at(const row *r, int cut) {
    split s = {.axis = r->axis, .at = r->at, .lower = r->cells, .upper = r->cells};
    s.lower.hi[r->axis] = s.upper.lo[r->axis] = cut;
    const double lower = r->before + or_none(hw_work, r, s.lower);
    const double upper = r->after + or_none(hw_work, r, s.upper);
    s.lower_share = lower / (lower + upper);
    s.lower_ranks = (int)fmin(fmax(round(r->ranks * s.lower_share), 1), r->ranks - 1);
    const double exchanging = or_none(hw_work_to_exchange, r, s.lower) +
                              or_none(hw_work_to_exchange, r, s.upper) -
                              hw_work_to_exchange(r->load, r->cells);
    s.cost = lower == 0 || upper == 0
                 ? INFINITY
                 : fmax(lower / s.lower_ranks, upper / (r->ranks - s.lower_ranks)) +
                       (0.5 - 1.0 / r->ranks) * exchanging;
    return s;
}

static void keep_cheaper(split *best, split other) {
    *best = other.cost < best->cost ? other : *best;
}

/* The best of the middle part's ends, and of the cuts next to the middle of the work. Rows are cut
 * into whole vectors. */
static void try_cuts(const row *r, split *best) {
    const int half = r->ranks / 2, unit = r->axis == 0 ? HW_WIDEST_VECTOR : 1;
    const int start = r->cells.lo[r->axis], size = hw_box_size(r->cells, r->axis);
    keep_cheaper(best, split_at(r, start));
    keep_cheaper(best, split_at(r, start + size));
    split nearest[2] = {{.cost = INFINITY}, {.cost = INFINITY}};
    for (int ends[2] = {0, (size + unit - 1) / unit}; ends[1] - ends[0] > 1;) {
        const int middle = (ends[0] + ends[1]) / 2;
        const split s = split_at(r, start + middle * unit);
        const bool above = s.lower_share * r->ranks > half;
        ends[above] = middle;
        nearest[above] = s;
    }
    keep_cheaper(best, nearest[0]);
    keep_cheaper(best, nearest[1]);
}

static void add_part(part *parts, int *count, const hw_workload *loads, int box, hw_box cells) {
    if (!hw_box_is_empty(cells))
        parts[(*count)++] = (part){cells, box, hw_work(&loads[box], cells), 0};
}

/* The ranks from `rank` on get the parts, which are released. */
static void share_out(hw_partition *partition, const hw_workload *loads, part *parts, int count,
                      int rank, int ranks) {
    split s = {.cost = INFINITY};
    for (int axis = loads->grid->axes - 1; axis >= 0 && ranks > 1; axis--) {
        const row r = row_along(loads, parts, count, ranks, axis);
        try_cuts(&r, &s);
    }
    if (isinf(s.cost)) {
        for (const part *p = parts; p < parts + count; p++)
            partition->shares[partition->count++] = (hw_share){p->cells, p->box, rank};
        free(parts);
        return;
    }
    sort_along(parts, count, s.axis);
    const int box = parts[s.at].box;
    part *upper = HW_NEW(part, count - s.at);
    int lower_count = s.at, upper_count = 0;
    add_part(upper, &upper_count, loads, box, s.upper);
    for (int i = s.at + 1; i < count; i++)
        upper[upper_count++] = parts[i];
    add_part(parts, &lower_count, loads, box, s.lower);
    share_out(partition, loads, parts, lower_count, rank, s.lower_ranks);
    share_out(partition, loads, upper, upper_count, rank + s.lower_ranks, ranks - s.lower_ranks);
}

static void index_shares(hw_partition *partition, const hw_grid *grid, int level) {
    hw_box *cells = HW_NEW(hw_box, partition->count);
    partition->first = HW_NEW(int, partition->ranks + 1);
    for (int i = 0; i < partition->count; i++) {
        cells[i] = partition->shares[i].cells;
        partition->first[partition->shares[i].rank + 1]++;
    }
    for (int rank = 0; rank < partition->ranks; rank++)
        partition->first[rank + 1] += partition->first[rank];
    partition->cover = hw_cover_create(grid, level, cells, partition->count);
    free(cells);
}

hw_partition hw_partition_create(const hw_layout *layout, int level, const hw_workload *loads,
                                 int ranks) {
    const hw_box_list *boxes = &layout->boxes[level];
    part *parts = HW_NEW(part, boxes->count);
    int count = 0;
    for (int b = 0; b < boxes->count; b++)
        add_part(parts, &count, loads, b, boxes->box[b]);
    /* A smaller patch would be nearly all ghost cells, so some ranks may get none. */
    const long long smallest_patch = 16LL << layout->grid.axes;
    const long long most = hw_box_list_cells(boxes) / smallest_patch + 1;

    hw_partition partition = {.ranks = ranks, .shares = HW_NEW(hw_share, count + ranks)};
    share_out(&partition, loads, parts, count, 0, most < ranks ? (int)most : ranks);
    index_shares(&partition, &layout->grid, level);
    return partition;
}

void hw_partition_destroy(hw_partition *partition) {
    free(partition->shares);
    free(partition->first);
    hw_cover_destroy(&partition->cover);
    *partition = (hw_partition){0};
}

hw_box hw_share_under(const hw_grid *grid, hw_box fine) {
    for (int axis = 0; axis < grid->axes; axis++) {
        fine.lo[axis] = hw_half(fine.lo[axis] + 1);
        fine.hi[axis] = hw_half(fine.hi[axis] + 1);
    }
    return fine;
}

hw_partition hw_partition_under(const hw_partition *fine, const hw_grid *grid, int level) {
    hw_partition under = {
        .ranks = fine->ranks, .count = fine->count, .shares = HW_NEW(hw_share, fine->count)};
    for (int i = 0; i < fine->count; i++) {
        under.shares[i] = fine->shares[i];
        under.shares[i].cells = hw_share_under(grid, fine->shares[i].cells);
    }
    index_shares(&under, grid, level - 1);
    return under;
}

double hw_partition_work(const hw_partition *partition, const hw_workload *loads, int rank,
                         hw_work_measure *measure) {
    double work = 0;
    for (int i = partition->first[rank]; i < partition->first[rank + 1]; i++)
        work += measure(&loads[partition->shares[i].box], partition->shares[i].cells);
    return work;
}

double hw_partition_slowest(const hw_partition *partition, const hw_workload *loads) {
    double most = 0;
    for (int rank = 0; rank < partition->ranks; rank++)
        most = fmax(most, hw_partition_work(partition, loads, rank, hw_work));
    return most;
}
