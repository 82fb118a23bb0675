#include "initial_data/tabulated.h"

#include "base/box.h"
#include "base/memory.h"
#include "initial_data/kind.h"

enum { NODES = 8, MOST_NUMBERS = 1 + HW_TABULATED_TENSORS * HW_TABULATED_COMPONENTS };

/* The sources are taken to end where this share of their energy lies further out. */
static const double BEYOND_REACH = 0.01;

hw_tabulated *hw_tabulated_create(hw_tabulated header) {
    for (int i = 0; i <= header.axes; i++) /* W^2 gamma is not flat's even if gamma is */
        header.has[HW_GAMMA][hw_pair(i, i)] = true;
    header.per_node = hw_tabulated_place(&header, HW_K, HW_TABULATED_COMPONENTS);
    header.bytes = sizeof header +
                   sizeof(double) * ((size_t)(header.count[0] + header.count[1] + header.count[2]) +
                                     hw_tabulated_node_count(&header) * (size_t)header.per_node);
    hw_tabulated *t = hw_allocate(1, header.bytes);
    *t = header;
    for (size_t node = 0; node < hw_tabulated_node_count(t); node++)
        for (int i = 0; i <= t->axes; i++)
            hw_tabulated_node(t, node)[hw_tabulated_place(t, HW_GAMMA, hw_pair(i, i))] = 1;
    return t;
}

int hw_tabulated_place(const hw_tabulated *t, hw_tabulated_tensor tensor, int component) {
    int place = 1;
    for (int c = 0; c < (int)tensor * HW_TABULATED_COMPONENTS + component; c++)
        place += t->has[c / HW_TABULATED_COMPONENTS][c % HW_TABULATED_COMPONENTS];
    return place;
}

bool hw_tabulated_has_mirror(const hw_tabulated *t, int D, int axis) {
    const double first = *hw_tabulated_coordinates(t, axis);
    return first == 0 || (first > 0 && axis == t->axes - 1 && t->axes < D - 1);
}

/* The further directions are all like w. */
static hw_tabulated_values unpacked(const hw_tabulated *t, const double *numbers) {
    hw_tabulated_values values = {.W = *numbers++};
    for (int tensor = 0; tensor < HW_TABULATED_TENSORS; tensor++) {
        hw_tensor *T = tensor == HW_GAMMA ? &values.g : &values.A;
        for (int j = 0; j <= t->axes; j++)
            for (int i = 0; i <= j; i++)
                if (t->has[tensor][hw_pair(i, j)])
                    T->ij[i][j] = T->ij[j][i] = *numbers++;
        T->ww = T->ij[3][3] = T->ij[t->axes][t->axes];
    }
    return values;
}

static size_t number_of(const hw_tabulated *t, const int node[3]) {
    return ((size_t)node[2] * (size_t)t->count[1] + node[1]) * (size_t)t->count[0] + node[0];
}

/* The nodes and weights that interpolate along one axis. Beyond a mirror, a node is an image. */
typedef struct {
    int count, node[NODES];
    bool reflected[NODES];
    double weight[NODES], spacing;
} line;

static line line_at(const hw_tabulated *t, int D, int axis, double x) {
    if (axis >= t->axes)
        return (line){.count = 1, .weight = {1}, .spacing = INFINITY};
    const double *c = hw_tabulated_coordinates(t, axis);
    const bool mirror = hw_tabulated_has_mirror(t, D, axis);
    const int count = t->count[axis], images = mirror ? count - (*c == 0) : 0;
    const double folded = mirror ? fabs(x) : x;
    if (!(folded <= c[count - 1] && (mirror || folded >= *c)))
        return (line){0};
    int below = 0;
    for (int above = count - 1; above - below > 1;)
        *(c[(below + above) / 2] <= folded ? &below : &above) = (below + above) / 2;

    line l = {.count = count + images < NODES ? count + images : NODES,
              .spacing = c[below + 1] - c[below]};
    const int first = (int)fmax(fmin(below + 1 - NODES / 2.0, count - l.count), -images);
    double at[NODES];
    for (int k = 0; k < l.count; k++) {
        const int i = first + k;
        l.node[k] = i < 0 ? -i - (*c != 0) : i;
        l.reflected[k] = (i < 0) != (mirror && x < 0);
        at[k] = i < 0 ? -c[l.node[k]] : c[i];
    }
    for (int k = 0; k < l.count; k++) {
        double product = 1, at_node = 1;
        for (int other = 0; other < l.count; other++)
            if (other != k) {
                product *= (folded - at[other]) / l.spacing;
                at_node *= (at[k] - at[other]) / l.spacing;
            }
        l.weight[k] = product / at_node;
    }
    return l;
}

/* As a bit. The reflection of a symmetry's z is half a turn, which reverses w too. */
static unsigned reversing_axis(const hw_tabulated *t, int index) {
    const unsigned bit = 1U << (unsigned)index;
    return index == t->axes ? bit / 2 : bit;
}

/* For each number of a node, the axes whose reflection changes its sign. */
static void find_odd_axes(const hw_tabulated *t, unsigned odd[MOST_NUMBERS]) {
    *odd++ = 0;
    for (int tensor = 0; tensor < HW_TABULATED_TENSORS; tensor++)
        for (int j = 0; j <= t->axes; j++)
            for (int i = 0; i <= j; i++)
                if (t->has[tensor][hw_pair(i, j)])
                    *odd++ = reversing_axis(t, i) ^ reversing_axis(t, j);
}

hw_tabulated_values hw_tabulated_at(const hw_tabulated *t, int D, const double x[3]) {
    const line l[3] = {line_at(t, D, 0, x[0]), line_at(t, D, 1, x[1]), line_at(t, D, 2, x[2])};
    if (l[0].count == 0 || l[1].count == 0 || l[2].count == 0)
        return (hw_tabulated_values){.W = 1, .g = HW_DELTA};
    double sums[8][MOST_NUMBERS] = {0}, numbers[MOST_NUMBERS] = {0}; /* by the axes reflected */
    for (int k = 0; k < l[2].count; k++)
        for (int j = 0; j < l[1].count; j++)
            for (int i = 0; i < l[0].count; i++) {
                const int at[3] = {l[0].node[i], l[1].node[j], l[2].node[k]};
                const double *node = hw_tabulated_node(t, number_of(t, at));
                const double weight = l[0].weight[i] * l[1].weight[j] * l[2].weight[k];
                double *sum =
                    sums[l[0].reflected[i] + 2 * l[1].reflected[j] + 4 * l[2].reflected[k]];
                for (int n = 0; n < t->per_node; n++)
                    sum[n] += weight * node[n];
            }
    unsigned odd[MOST_NUMBERS] = {0};
    find_odd_axes(t, odd);
    for (unsigned reflected = 0; reflected < 1U << (unsigned)t->axes; reflected++)
        for (int n = 0; n < t->per_node; n++)
            numbers[n] +=
                __builtin_parity(odd[n] & reflected) ? -sums[reflected][n] : sums[reflected][n];
    hw_tabulated_values values = unpacked(t, numbers);
    values.W = fabs(values.W);
    values.spacing = fmin(l[0].spacing, fmin(l[1].spacing, l[2].spacing));
    return values;
}

/* By Cholesky's pivots. NaN if the metric is not positive definite. */
static double log_determinant(hw_tensor g, int axes, int D) {
    const int range = axes < D - 1 ? axes + 1 : axes;
    double sum = (D - 1 - range) * log(g.ww);
    for (int k = 0; k < range; k++) {
        sum += g.ij[k][k] > 0 ? log(g.ij[k][k]) : NAN;
        for (int i = k + 1; i < range; i++)
            for (int j = k + 1; j < range; j++)
                g.ij[i][j] -= g.ij[i][k] * g.ij[k][j] / g.ij[k][k];
    }
    return sum;
}

/* What a node shows of the data's sizes. */
typedef struct {
    double x[3];
    double energy;                /* the square of the slopes and of K, times the node's volume */
    double departure[2], bend[2]; /* the largest from flat, and of d^2: of the metric, and of K */
    double of_waves;              /* the same departure, without W, and with K times a spacing */
    bool at_edge;
} evidence;

static evidence evidence_at(const hw_tabulated *t, int D, const int node[3]) {
    const double *here = hw_tabulated_node(t, number_of(t, node));
    const int first_K = hw_tabulated_place(t, HW_K, 0);
    evidence e = {0};
    double volume = 1, squares = 0, unit[MOST_NUMBERS] = {1};
    const hw_tabulated_values values = unpacked(t, here);
    for (int j = 0, n = 1; j <= t->axes; j++)
        for (int i = 0; i <= j; i++)
            if (t->has[HW_GAMMA][hw_pair(i, j)])
                unit[n++] = sqrt(values.g.ij[i][i] * values.g.ij[j][j]);
    for (int axis = 0; axis < t->axes; axis++) {
        const double *c = hw_tabulated_coordinates(t, axis);
        int before[3] = {node[0], node[1], node[2]}, after[3] = {node[0], node[1], node[2]};
        before[axis] -= node[axis] > 0;
        after[axis] += node[axis] + 1 < t->count[axis];
        const double x = e.x[axis] = c[node[axis]], back = x - c[before[axis]];
        const double ahead = c[after[axis]] - x;
        const double *low = hw_tabulated_node(t, number_of(t, before));
        const double *high = hw_tabulated_node(t, number_of(t, after));
        const bool mirror = hw_tabulated_has_mirror(t, D, axis);
        const int N = axis == t->axes - 1 ? D - 1 - t->axes : 0;
        volume *= (back + ahead) / 2 *
                  (N > 0    ? hw_sphere_area(N) * pow(fmax(x, 0), N)
                   : mirror ? 2
                            : 1);
        e.at_edge |= ahead == 0 || (back == 0 && !mirror);
        for (int n = 0; n < t->per_node; n++) {
            if (n < first_K)
                squares += pow((high[n] - low[n]) / (back + ahead) / unit[n], 2) / 4;
            if (back > 0 && ahead > 0)
                e.bend[n >= first_K] = fmax(e.bend[n >= first_K], fabs((high[n] - here[n]) / ahead -
                                                                       (here[n] - low[n]) / back) *
                                                                      2 / (back + ahead));
        }
    }
    e.departure[0] = fabs(values.W - 1);
    for (int i = 0; i < fmin(t->axes + 1, D - 1); i++)
        for (int j = 0; j < fmin(t->axes + 1, D - 1); j++) {
            e.of_waves = fmax(e.of_waves, fabs(values.g.ij[i][j] - (i == j)));
            e.departure[1] = fmax(e.departure[1], fabs(values.A.ij[i][j]));
            squares += pow(values.A.ij[i][j], 2);
        }
    e.departure[0] = fmax(e.departure[0], e.of_waves);
    e.energy = squares * volume;
    return e;
}

/* The radius that holds all but a little of the energy, the root of its mean square, and the mass
 * that the edge shows. */
static void find_reach(hw_tabulated *t, int D, hw_box nodes, double energy) {
    enum { SHELLS = 1024 };
    double shells[SHELLS + 1] = {0}, corner[3] = {0}, moment = 0, edge_nodes = 0;
    for (int axis = 0; axis < t->axes; axis++) {
        const double *c = hw_tabulated_coordinates(t, axis);
        corner[axis] = fmax(t->centre[axis] - *c, c[t->count[axis] - 1] - t->centre[axis]);
    }
    const double thickness = hw_length(corner) / SHELLS;
    HW_FOR_CELLS(node, nodes) {
        const evidence e = evidence_at(t, D, node);
        const double r = hw_distance(e.x, t->centre);
        shells[(int)fmin(r / thickness, SHELLS)] += e.energy;
        moment += r * r * e.energy;
        if (e.at_edge) {
            const double psi = pow(*hw_tabulated_node(t, number_of(t, node)), (3 - D) / 2.0);
            t->edge_mu += 4 * (psi - 1) * pow(r, D - 3);
            edge_nodes++;
        }
    }
    t->edge_mu /= edge_nodes;
    int shell = SHELLS;
    for (double beyond = 0; shell > 0 && beyond + shells[shell] < BEYOND_REACH * energy; shell--)
        beyond += shells[shell];
    t->reach = (shell + 1) * thickness;
    t->width = sqrt(moment / energy);
}

/* The mass is that of weak waves or, if it is more, that which W shows at the edge. */
static void find_sizes(hw_tabulated *t, int D) {
    const hw_box nodes = {.hi = {t->count[0], t->count[1], t->count[2]}};
    double energy = 0, moment[3] = {0}, departure[2] = {0}, bend[2] = {0};
    double waves[2] = {0}, curvature[2] = {0}; /* [at the edge] */
    HW_FOR_CELLS(node, nodes) {
        const evidence e = evidence_at(t, D, node);
        const hw_tabulated_values values = unpacked(t, hw_tabulated_node(t, number_of(t, node)));
        energy += e.energy;
        HW_FOR_AXES(axis)
            moment[axis] += e.energy * e.x[axis];
        for (int k = 0; k < 2; k++) {
            departure[k] = fmax(departure[k], e.departure[k]);
            bend[k] = fmax(bend[k], e.bend[k]);
        }
        waves[e.at_edge] = fmax(waves[e.at_edge], e.of_waves);
        curvature[e.at_edge] = fmax(curvature[e.at_edge], e.departure[1]);
        if (t->axes < D - 1 && e.x[t->axes - 1] == 0)
            t->cone = fmax(t->cone, fabs(values.g.ww / values.g.ij[t->axes - 1][t->axes - 1] - 1));
        t->has_puncture |= hw_buried_by_metric(D, values.W, &values.g) > 0.5;
    }
    if (!(energy > 0))
        return;
    for (int axis = 0; axis < t->axes; axis++)
        t->centre[axis] =
            hw_tabulated_has_mirror(t, D, axis) || (axis == t->axes - 1 && t->axes < D - 1)
                ? 0
                : moment[axis] / energy;
    find_reach(t, D, nodes, energy);
    t->mu = fmax(energy / (16 * M_PI) / hw_mass_from_mu(D, 1), t->edge_mu);
    t->shortest = fmin(fmin(sqrt(departure[0] / bend[0]), sqrt(departure[1] / bend[1])), t->width);
    t->at_edge = fmax(waves[true], t->shortest * curvature[true]) /
                 fmax(departure[0], t->shortest * departure[1]);
}

ptrdiff_t hw_tabulated_prepare(hw_tabulated *t, int D) {
    for (size_t number = 0; number < hw_tabulated_node_count(t); number++) {
        double *node = hw_tabulated_node(t, number);
        const double W = exp(-log_determinant(unpacked(t, node).g, t->axes, D) / (2 * (D - 1)));
        if (!(W > 0 && isfinite(W)))
            return (ptrdiff_t)number;
        node[0] = W;
        for (int n = 1; n < t->per_node; n++)
            node[n] *= W * W;
        if (t->axes == D - 1) /* there is no w */
            node[hw_tabulated_place(t, HW_GAMMA, hw_pair(3, 3))] = 1;
    }
    find_sizes(t, D);
    return -1;
}
