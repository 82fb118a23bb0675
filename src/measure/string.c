#include "measure/string.h"

#include "base/memory.h"

#include <math.h>

/* The columns of a node. */
enum { X = 1, Z, RADIUS, DISTANCE, PER_NODE };

/* A bulge stands out from the necks on both sides by this share of its radius. */
static const double PROMINENCE = 0.01;

/* In its own radii, the time in which a neck's fastest mode grows by a fifth, in D = 5. */
static const double PACE = 2;

enum { MOST_MISSES = 5 };

hw_table hw_string_table(const hw_data_properties *whole) {
    char *header = hw_format(
        "The string's apparent horizon, over one period. All 0 where none was found. The radii are "
        "areal,\nand the mode is the amplitude of the seed's cos(k x) in that radius, over "
        "black_string.radius.\ntime found area area_ratio min_radius max_radius mode residual");
    return (hw_table){
        "string", header, {.columns = whole->tube_radius > 0 ? HW_STRING_COLUMNS : 0}};
}

hw_table hw_string_shapes_table(const hw_data_properties *whole) {
    char *header = hw_format(
        "Points along the string's horizon, from x = 0 to half a period: their coordinates, the "
        "areal radius,\nand the proper distance from x = 0.\ntime x z radius distance");
    return (hw_table){"string_shapes", header, {.columns = whole->tube_radius > 0 ? PER_NODE : 0}};
}

hw_tube hw_string_last(const hw_series *shapes, double *time) {
    *time = shapes->rows > 0 ? hw_series_row(shapes, shapes->rows - 1)[0] : NAN;
    int first = shapes->rows;
    while (first > 0 && hw_series_row(shapes, first - 1)[0] == *time)
        first--;
    hw_tube tube = {.count = shapes->rows - first};
    tube.nodes = HW_NEW(hw_tube_node, tube.count);
    for (int i = 0; i < tube.count; i++) {
        const double *row = hw_series_row(shapes, first + i);
        tube.nodes[i] = (hw_tube_node){.x = {row[X], row[Z]}, .radius = row[RADIUS]};
    }
    return tube;
}

static void store_shape(const hw_tube *tube, double time, hw_series *shapes) {
    double distance = 0;
    for (const hw_tube_node *node = tube->nodes; node < tube->nodes + tube->count; node++) {
        double *row = hw_series_append(shapes, time);
        row[X] = node->x[0];
        row[Z] = node->x[1];
        row[RADIUS] = node->radius;
        row[DISTANCE] = distance + node->length / 2;
        distance += node->length;
    }
}

/* The radius at the turning point that is next to a node. */
static double extremum_near(const hw_tube *tube, int node) {
    const double before = hw_tube_radius(tube, node - 1), after = hw_tube_radius(tube, node + 1);
    const double offset = 0.5 * (before - after) / (before + after - 2 * tube->nodes[node].radius);
    return hw_tube_radius(tube, node + (fabs(offset) < 1 ? offset : 0));
}

static double extreme_radius(const hw_tube *tube, double sign) {
    int best = 0;
    for (int i = 1; i < tube->count; i++)
        best = sign * tube->nodes[i].radius > sign * tube->nodes[best].radius ? i : best;
    return extremum_near(tube, best);
}

static double mode_of(const hw_tube *tube, const hw_initial_data *data) {
    const double k = 2 * M_PI * data->perturbation.m / data->period;
    double sum = 0;
    for (const hw_tube_node *node = tube->nodes; node < tube->nodes + tube->count; node++)
        sum += (node->radius - tube->nodes->radius) * cos(k * node->x[0]) * node->width;
    return 4 * sum / (data->period * data->string.radius);
}

static double first_area(const hw_series *table) {
    int row = 0;
    while (hw_series_row(table, row)[HW_STRING_FOUND] == 0)
        row++;
    return hw_series_row(table, row)[HW_STRING_AREA];
}

bool hw_string_is_due(const hw_series *table, double time) {
    for (int i = table->rows - 1; i >= 0; i--) {
        const double *row = hw_series_row(table, i);
        if (row[HW_STRING_FOUND] != 0)
            return time - row[0] >= PACE * row[HW_STRING_MIN_RADIUS];
    }
    return false;
}

bool hw_string_is_lost(const hw_series *table) {
    int misses = 0;
    while (misses < table->rows &&
           hw_series_row(table, table->rows - 1 - misses)[HW_STRING_FOUND] == 0)
        misses++;
    return misses >= MOST_MISSES;
}

void hw_string_measure(const hw_evolution *e, const hw_initial_data *data, hw_series *table,
                       hw_series *shapes) {
    double *row = hw_series_append(table, hw_evolution_time(e)), last;
    hw_tube tube = hw_string_last(shapes, &last);
    if (tube.count == 0) {
        free(tube.nodes);
        tube = hw_cylinder(&e->mesh->grid,
                           hw_properties_of(data, e->scheme.symmetry.dimensions).tube_radius);
    }
    if (hw_tube_search(e, &tube)) {
        row[HW_STRING_FOUND] = 1;
        row[HW_STRING_AREA] = tube.area;
        row[HW_STRING_AREA_RATIO] = tube.area / first_area(table);
        row[HW_STRING_MIN_RADIUS] = extreme_radius(&tube, -1);
        row[HW_STRING_MAX_RADIUS] = extreme_radius(&tube, 1);
        row[HW_STRING_MODE] = mode_of(&tube, data);
        row[HW_STRING_RESIDUAL] = tube.residual;
        store_shape(&tube, row[0], shapes);
    }
    free(tube.nodes);
}

/* Whether the radius falls far enough, going one way from a node and around the period, before it
 * rises above that node's. Of two equal nodes, the first counts. */
static bool falls_away(const hw_tube *tube, int node, int direction) {
    const int around = 2 * tube->count;
    const double top = tube->nodes[node].radius;
    for (int steps = 1; steps < around; steps++) {
        const int place = (node + direction * steps + around) % around;
        const int other = place < tube->count ? place : around - 1 - place;
        const double radius = tube->nodes[other].radius;
        if (radius < (1 - PROMINENCE) * top)
            return true;
        if (radius > top || (radius == top && other < node))
            return false;
    }
    return false;
}

int hw_string_bulges(const hw_tube *tube, int most, double *radii) {
    double *all = HW_NEW(double, 2 * tube->count);
    int count = 0;
    for (int i = 0; i < tube->count; i++)
        if (falls_away(tube, i, 1) && falls_away(tube, i, -1)) {
            /* One that lies on neither mirror has a twin. */
            for (int copy = i == 0 || i == tube->count - 1; copy < 2; copy++)
                all[count++] = extremum_near(tube, i);
        }
    qsort(all, (size_t)count, sizeof *all, hw_ascending);
    for (int i = 0; i < count && i < most; i++)
        radii[i] = all[count - 1 - i];
    free(all);
    return count < most ? count : most;
}
