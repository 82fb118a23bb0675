/* The residuals go down to the coarsest level. On the way back, each level starts from its parent's
 * step, and smooths it. The added levels make a solver for the coarsest one needless: what is too
 * smooth for that is spread over so wide a region that it is next to nothing. */
#include "solve/multigrid.h"

#include <math.h>

/* Jacobi's sweeps, with the weights that make Chebyshev's polynomial. That is small for the
 * eigenvalues from 2 down to this share of it. An even number of sweeps ends in state 0. */
enum { SWEEPS = 8 };
static const double LOWEST_SHARE = 1.0 / 30;

typedef struct {
    const hw_problem *problem;
    const double *residuals;
    int from;
    double weight;
} sweep;

/* Of the neighbours above and below along z, and of the centrifugal term. The first two are the
 * faces of a shell of N dimensions over its volume, and the last makes V = z harmonic. */
typedef struct {
    double above, below, turning;
} shell;

static shell shell_at(int index, int N) {
    if (N == 0)
        return (shell){1, 1, 0};
    const double ratio = index / (index + 1.0), power = pow(ratio, N);
    const double above = (N + 1) / ((index + 1) * (1 - power * ratio));
    return (shell){above, above * power, above * (1 - power) / (index + 0.5)};
}

static void smooth_rows(void *context, const hw_patch *patch, hw_box rows) {
    const sweep *s = context;
    const hw_problem *p = s->problem;
    const int d = p->symmetry.grid_dimensions, n = p->symmetry.dimensions - 1, z = d - 1;
    const double h = p->mesh->grid.levels[patch->level].spacing, lengthwise = 2 - 2.0 / n;
    const hw_view *from = &patch->state[s->from], *to = &patch->state[1 - s->from];
    const hw_box own = hw_box_intersect(rows, patch->box);
    HW_FOR_ROWS(row, own) {
        const double *in = hw_view_address(from, row);
        double *out = hw_view_address(to, row);
        size_t cell = hw_cell_number(p, patch, row);
        shell across = shell_at(row[z], n - d);
        for (int i = 0; i < hw_box_size(own, 0); i++, cell++) {
            if (d == 1)
                across = shell_at(row[0] + i, n - d);
            const double *stiffness = hw_background_of(p, cell)->stiffness;
            for (int v = 0; v < p->unknowns; v++) {
                const double *u = in + i + v * from->variable_stride;
                const double c = stiffness[z] * (v == 1 + z ? lengthwise : 1);
                double diagonal = c * (across.above + across.below + (v > z ? across.turning : 0));
                double sum =
                    h * h * s->residuals[cell * (size_t)p->unknowns + v] +
                    c * (across.above * u[from->stride[z]] + across.below * u[-from->stride[z]]);
                for (int a = 0; a < z; a++) {
                    const double along = stiffness[a] * (v == 1 + a ? lengthwise : 1);
                    sum += along * (u[from->stride[a]] + u[-from->stride[a]]);
                    diagonal += 2 * along;
                }
                out[i + v * from->variable_stride] = *u + s->weight * (sum / diagonal - *u);
            }
        }
    }
    hw_view_reflect(to, &p->mesh->grid, own);
}

/* Over the volume, which in high D lies far more in the upper of two rows. */
static void average(const void *problem, const hw_view *coarse, const hw_view *fine) {
    const hw_problem *p = problem;
    const int d = p->symmetry.grid_dimensions, power = p->symmetry.dimensions - d, z = d - 1;
    double lower_share = 0.5;
    HW_FOR_CELLS(cell, coarse->box) {
        if (power > 1 && (d == 1 || cell[0] == coarse->box.lo[0])) {
            const double inner = pow(cell[z] / (cell[z] + 1.0), power);
            lower_share = (pow((cell[z] + 0.5) / (cell[z] + 1), power) - inner) / (1 - inner);
        }
        const hw_box children = hw_grid_over(&p->mesh->grid, hw_box_of_cell(cell));
        double sums[HW_MOST_UNKNOWNS] = {0};
        HW_FOR_CELLS(child, children) {
            const double share = child[z] == children.lo[z] ? lower_share : 1 - lower_share;
            for (int v = 0; v < p->unknowns; v++)
                sums[v] += share * hw_view_get(fine, child, v);
        }
        for (int v = 0; v < p->unknowns; v++)
            hw_view_set(coarse, cell, v, sums[v] / (1 << z));
    }
}

static void clear_rows(void *problem, const hw_patch *patch, hw_box rows) {
    HW_FOR_CELLS(cell, rows)
        for (int v = 0; v < ((const hw_problem *)problem)->unknowns; v++)
            hw_view_set(patch->state, cell, v, 0);
}

void hw_multigrid_cycle(const hw_problem *p, double *residuals) {
    hw_problem_load(p, residuals, average);
    for (int level = 0; level < p->mesh->layout.level_count; level++) {
        hw_problem_unload(p, level, residuals);
        if (level == 0)
            hw_mesh_in_parallel(p->mesh, level, clear_rows, (void *)p);
        else {
            hw_mesh_interpolate(p->mesh, level);
            hw_problem_fill_edges(p, level, 2);
        }
        for (int k = 0; k < SWEEPS; k++) {
            const double root =
                1 + LOWEST_SHARE + (1 - LOWEST_SHARE) * cos(M_PI * (k + 0.5) / SWEEPS);
            hw_mesh_in_parallel(p->mesh, level, smooth_rows,
                                &(sweep){p, residuals, k % 2, 1 / root});
            hw_mesh_exchange(p->mesh, level, 1 - k % 2);
        }
        hw_problem_unload(p, level, residuals);
    }
}
