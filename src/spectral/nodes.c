#include "spectral/nodes.h"

#include "base/memory.h"
#include "hyperweyl/weyl.h"

#include <math.h>

/* Sets one node's row of the matrices of order m. */
static void set_row(hw_line *line, int m, int node, double x, hw_separated_laplacian L) {
    double T[3] = {1, 0, 0}, before[3] = {x, 1, 0}; /* T_n and T_(n-1), and two derivatives */
    for (int n = 0; n < line->terms[m].columns; n++) {
        *hw_entry(line->terms[m], node, n) = L.factor * T[0];
        *hw_entry(line->laplacians[m], node, n) =
            L.factor * (L.of[0] * T[0] + L.of[1] * T[1] + L.of[2] * T[2]);
        *hw_entry(line->inverses[m], node, n) = (n > 0 ? 2 : 1) * T[0] / (line->count * L.factor);
        for (int d = 2; d >= 0; d--) {
            const double next = 2 * x * T[d] + (d > 0 ? 2 * d * T[d - 1] : 0) - before[d];
            before[d] = T[d];
            T[d] = next;
        }
    }
}

static void create_line(hw_nodes *nodes, int which, hw_node_kind kind) {
    const hw_coordinate *c = &nodes->frame->coordinates[which];
    const int k = nodes->frame->k, terms = nodes->truncation.terms[which];
    hw_line *line = &nodes->lines[which];
    line->count = kind == HW_COLLOCATION ? terms : terms + terms / 4 + 8;
    line->z = HW_NEW(double, line->count);
    line->volume = HW_NEW(double, line->count);
    for (int m = 0; m <= nodes->truncation.order; m++) {
        line->terms[m] = hw_matrix_create(line->count, terms);
        line->laplacians[m] = hw_matrix_create(line->count, terms);
        line->inverses[m] = hw_matrix_create(line->count, terms);
    }

    /* The ordinary sphere has Gauss and Legendre's nodes in the cosine of its angle. */
    hw_sphere *gauss =
        kind == HW_QUADRATURE ? hw_sphere_create((hw_symmetry){4, 2, false}, line->count) : NULL;
    for (int i = 0; i < line->count; i++) {
        const double angle =
            M_PI * (gauss ? (1 - gauss->direction[i][0]) / 2 : (i + 0.5) / line->count);
        const double x = -cos(angle), z = line->z[i] = hw_coordinate_z(c, x);
        for (int m = 0; m <= nodes->truncation.order; m++)
            set_row(line, m, i, x, hw_coordinate_laplacian(c, k, m, z));
        if (gauss)
            line->volume[i] = gauss->weight[i] / 4 * sin(angle) /
                              hw_coordinate_laplacian(c, k, 0, z).dx_dz *
                              pow(hw_coordinate_a(c, z), (k - 1) / 2.0);
    }
    hw_sphere_destroy(gauss);
}

static double phi_of(hw_truncation t, int column) {
    return (t.sines ? 2 * column : column + 0.5) * M_PI / hw_harmonic_count(t);
}

hw_nodes *hw_nodes_create(const hw_spheroidal *frame, hw_truncation t, hw_node_kind kind) {
    hw_nodes *nodes = HW_NEW(hw_nodes, 1);
    const int count = hw_harmonic_count(t);
    *nodes = (hw_nodes){.frame = frame,
                        .truncation = t,
                        .harmonics = hw_matrix_create(count, count),
                        .inverse = hw_matrix_create(count, count)};
    create_line(nodes, HW_RADIAL, kind);
    create_line(nodes, HW_ANGULAR, kind);

    const hw_matrix factors = hw_matrix_create(count, count);
    for (int i = 0; i < count; i++) {
        double harmonics[2 * HW_MAX_ORDER + 1], *Y = harmonics + HW_MAX_ORDER;
        hw_axial_harmonics(frame->k, t.order, cos(phi_of(t, i)), sin(phi_of(t, i)), Y);
        for (int j = 0; j < count; j++)
            *hw_entry(factors, i, j) = *hw_entry(nodes->harmonics, i, j) =
                Y[hw_harmonic_order(t, j)];
        *hw_entry(nodes->inverse, i, i) = 1;
    }
    hw_matrix_solve(factors, nodes->inverse);
    free(factors.at);
    return nodes;
}

void hw_nodes_destroy(hw_nodes *nodes) {
    for (hw_line *line = nodes->lines; line < nodes->lines + 2; line++) {
        for (int m = 0; m <= nodes->truncation.order; m++) {
            free(line->terms[m].at);
            free(line->laplacians[m].at);
            free(line->inverses[m].at);
        }
        free(line->z);
        free(line->volume);
    }
    free(nodes->harmonics.at);
    free(nodes->inverse.at);
    free(nodes);
}

int hw_node_count(const hw_nodes *nodes) {
    return nodes->lines[HW_RADIAL].count * nodes->lines[HW_ANGULAR].count * nodes->harmonics.rows;
}

hw_spectral_node hw_spectral_node_at(const hw_nodes *nodes, int index) {
    const hw_line *radial = &nodes->lines[HW_RADIAL], *angular = &nodes->lines[HW_ANGULAR];
    const int i = index % radial->count, j = index / radial->count % angular->count;
    const int column = index / radial->count / angular->count;
    const double p = radial->z[i], q = angular->z[j], b = nodes->frame->b;
    hw_spectral_node node = {.r = {p + b * q, p + b * (2 - q)}};
    hw_spheroidal_offset(nodes->frame, p, q, phi_of(nodes->truncation, column), node.offset);
    /* The mean over the sphere about the axis is the coefficient of Y_0. */
    node.volume = node.r[0] * node.r[1] * radial->volume[i] * angular->volume[j] *
                  hw_sphere_area(nodes->frame->k) * *hw_entry(nodes->inverse, 0, column);
    return node;
}

static hw_matrix synthesise(const hw_nodes *nodes, hw_matrix coefficients, bool laplacian) {
    const hw_line *p = &nodes->lines[HW_RADIAL], *q = &nodes->lines[HW_ANGULAR];
    const hw_matrix parts = hw_matrix_create(p->count * q->count, coefficients.columns);
    for (int column = 0; column < parts.columns; column++) {
        const int m = abs(hw_harmonic_order(nodes->truncation, column));
        const hw_matrix from = hw_plane(coefficients, column, nodes->truncation.terms[HW_RADIAL]);
        const hw_matrix to = hw_plane(parts, column, p->count);
        hw_matrix_add_transformed(to, laplacian ? p->laplacians[m] : p->terms[m], from,
                                  q->terms[m]);
        if (laplacian)
            hw_matrix_add_transformed(to, p->terms[m], from, q->laplacians[m]);
    }
    const hw_matrix values = hw_matrix_product("NT", parts, nodes->harmonics);
    free(parts.at);
    return values;
}

hw_matrix hw_nodes_values(const hw_nodes *nodes, hw_matrix coefficients) {
    return synthesise(nodes, coefficients, false);
}

hw_matrix hw_nodes_laplacian(const hw_nodes *nodes, hw_matrix coefficients) {
    return synthesise(nodes, coefficients, true);
}
