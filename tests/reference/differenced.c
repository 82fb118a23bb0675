#include "reference/differenced.h"

#include "reference/jet.h"
#include "support/testing.h"

#include <math.h>

static const hw_gauge GAUGE = {.initial_lapse = HW_LAPSE_COLLAPSED};
static const double STEP = 1.0 / 256;
/* Centred differences of eighth order, for 1 to 4 steps. */
static const double FIRST[4] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
static const double SECOND[4] = {8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560};

typedef struct {
    double first[HW_MAX_VARIABLES], second[HW_MAX_VARIABLES];
} derivatives;

/* Along the vector e_i + sign e_j. */
static derivatives along(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                         const double *centre, int i, int sign, int j) {
    const int count = hw_variables_for(symmetry).count;
    derivatives sum = {0};
    EACH(k, 4)
        for (int side = -1; side <= 1; side += 2) {
            double y[3] = {x[0], x[1], x[2]}, values[HW_MAX_VARIABLES];
            y[i] += side * (k + 1) * STEP;
            y[j] += sign * side * (k + 1) * STEP;
            hw_initial_values(data, symmetry, &GAUGE, y, values);
            EACH(f, count) {
                sum.first[f] += side * FIRST[k] * (values[f] - centre[f]) / STEP;
                sum.second[f] += SECOND[k] * (values[f] - centre[f]) / (STEP * STEP);
            }
        }
    return sum;
}

/* 4 d_i d_j = (d_i + d_j)^2 - (d_i - d_j)^2 */
void initial_samples(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                     hw_sample *u) {
    const hw_variables v = hw_variables_for(symmetry);
    double centre[HW_MAX_VARIABLES];
    hw_initial_values(data, symmetry, &GAUGE, x, centre);
    EACH(f, v.count)
        u[f] = (hw_sample){.value = centre[f]};
    EACH(i, symmetry.grid_dimensions) {
        const derivatives axis = along(data, symmetry, x, centre, i, 0, i);
        EACH(f, v.count) {
            u[f].d[i] = axis.first[f];
            u[f].dd[i][i] = axis.second[f];
        }
        EACH(j, i) {
            const derivatives up = along(data, symmetry, x, centre, i, 1, j);
            const derivatives down = along(data, symmetry, x, centre, i, -1, j);
            EACH(f, v.count)
                u[f].dd[i][j] = u[f].dd[j][i] = (up.second[f] - down.second[f]) / 4;
        }
    }
}

double initial_violation(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]) {
    equations_input in[BATCH] = {{.z = x[symmetry.grid_dimensions - 1]}};
    equations_output out[BATCH] = {0};
    initial_samples(data, symmetry, x, in[0].u);
    EACH(p, BATCH)
        in[p] = in[0];
    equations_for(symmetry, false)(hw_ww_count(symmetry), &GAUGE, 0, in, out);
    double square = out[0].hamiltonian * out[0].hamiltonian;
    EACH(i, hw_index_range(symmetry))
        square += out[0].momentum[i] * out[0].momentum[i];
    return sqrt(square);
}

double initial_connection_error(const hw_initial_data *data, hw_symmetry symmetry,
                                const double x[3]) {
    const hw_variables v = hw_variables_for(symmetry);
    const int z = symmetry.grid_dimensions - 1, w = z + 1;
    hw_sample u[HW_MAX_VARIABLES];
    initial_samples(data, symmetry, x, u);
    static jet_matrix g, inverse;
    EACH(i, v.range)
        EACH(j, v.range) {
            const hw_sample *f = &u[v.g + hw_pair(i, j)];
            g.at[i][j] = (jet){.value = f->value, .d = {f->d[0], f->d[1], f->d[2]}};
        }
    jet_invert(v.range, &g, &inverse);
    double largest = 0;
    EACH(i, v.range) {
        double divergence = 0;
        EACH(j, symmetry.grid_dimensions)
            divergence += inverse.at[i][j].d[j];
        /* z d_w g^iw, for each direction w, from the invariance under rotations of z into w. */
        double turned = inverse.at[i][z].value;
        if (symmetry.rotation)
            turned += i == w ? inverse.at[z][w].value : i == z ? -inverse.at[w][w].value : 0;
        else if (i == z && v.g_ww >= 0)
            turned -= 1 / u[v.g_ww].value;
        divergence += (symmetry.dimensions - 1 - w) * turned / x[z];
        largest = larger(largest, fabs(u[v.G + i].value + divergence));
    }
    return largest;
}

void expect_stated_mirrors(const hw_initial_data *data, hw_symmetry symmetry) {
    const int D = symmetry.dimensions, d = symmetry.grid_dimensions;
    const hw_variables v = hw_variables_for(symmetry);
    const hw_data_properties stated = hw_properties_of(data, D);
    for (int axis = 0; axis < 3 && axis < d; axis++) {
        double here[HW_MAX_VARIABLES], there[HW_MAX_VARIABLES], x[3] = {0.4, 0.9, 0.7};
        hw_initial_values(data, symmetry, &GAUGE, x, here);
        x[axis] = -x[axis];
        hw_initial_values(data, symmetry, &GAUGE, x, there);
        bool same = true;
        EACH(f, v.count)
            same = same && there[f] == v.table[f].parity[axis] * here[f];
        const bool is_rotation = axis == d - 1 && d < D - 1; /* of z into -z, by way of w */
        ck_assert_int_eq(same, is_rotation || !stated.no_mirror[hw_axis_in_space(d, axis)]);
    }
}
