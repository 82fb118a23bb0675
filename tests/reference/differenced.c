#include "reference/differenced.h"

#include "reference/jet.h"

#include <math.h>

static const hw_gauge GAUGE = {.initial_lapse = HW_LAPSE_COLLAPSED};
static const double STEP = 1.0 / 256;
static const double WEIGHTS[9] = {1.0 / 280, -4.0 / 105, 1.0 / 5,   -4.0 / 5,  0,
                                  4.0 / 5,   -1.0 / 5,   4.0 / 105, -1.0 / 280};

void initial_samples(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                     hw_sample *u) {
    const hw_variables v = hw_variables_for(symmetry);
    double centre[HW_MAX_VARIABLES], values[HW_MAX_VARIABLES];
    hw_initial_values(data, symmetry, &v, &GAUGE, x, centre);
    EACH(f, v.count)
        u[f] = (hw_sample){.value = centre[f]};
    EACH(i, symmetry.grid_dimensions)
        EACH(j, symmetry.grid_dimensions)
            EACH(a, 9)
                EACH(b, 9) {
                    double y[3] = {x[0], x[1], x[2]};
                    y[i] += (a - 4) * STEP;
                    y[j] += (b - 4) * STEP;
                    hw_initial_values(data, symmetry, &v, &GAUGE, y, values);
                    EACH(f, v.count) {
                        const double term = WEIGHTS[a] * (values[f] - centre[f]) / STEP;
                        u[f].d[i] += j == 0 && b == 4 ? term : 0;
                        u[f].dd[i][j] += WEIGHTS[b] * term / STEP;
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

bool initial_data_mirror(const hw_initial_data *data, hw_symmetry symmetry, const double x[3],
                         int axis) {
    const hw_variables v = hw_variables_for(symmetry);
    double here[HW_MAX_VARIABLES], there[HW_MAX_VARIABLES], image[3] = {x[0], x[1], x[2]};
    image[axis] = -x[axis];
    hw_initial_values(data, symmetry, &v, &GAUGE, x, here);
    hw_initial_values(data, symmetry, &v, &GAUGE, image, there);
    bool same = true;
    EACH(f, v.count)
        same = same && there[f] == v.table[f].parity[axis] * here[f];
    return same;
}
