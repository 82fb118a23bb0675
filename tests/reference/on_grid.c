#include "reference/on_grid.h"

#include <string.h>

hw_symmetry nth_symmetry(int index) {
    if (index < 2)
        return (hw_symmetry){4 + index, 2 + index, true};
    return (hw_symmetry){4 + (index - 2) / 3, 1 + (index - 2) % 3, false};
}

void coordinates_at(hw_symmetry symmetry, double t, const double x[3], jet X[MAX_AXES]) {
    const int n = symmetry.dimensions - 1;
    EACH(i, n)
        X[i] = jet_coordinate(i, i < symmetry.grid_dimensions ? x[i] : 0);
    X[n] = jet_coordinate(n, t);
}

static hw_sample sample_of(hw_symmetry symmetry, const jet *f) {
    hw_sample sample = {.value = f->value};
    EACH(i, symmetry.grid_dimensions) {
        sample.d[i] = f->d[i];
        EACH(j, symmetry.grid_dimensions)
            sample.dd[i][j] = f->dd[i][j];
    }
    return sample;
}

void bssn_on_grid(hw_symmetry symmetry, const bssn_slice *u, hw_sample *samples) {
    const hw_variables v = hw_variables_for(symmetry);
    samples[v.W] = sample_of(symmetry, &u->W);
    samples[v.K] = sample_of(symmetry, &u->K);
    samples[v.alpha] = sample_of(symmetry, &u->alpha);
    EACH(j, v.range) {
        samples[v.G + j] = sample_of(symmetry, &u->G[j]);
        samples[v.beta + j] = sample_of(symmetry, &u->beta[j]);
        EACH(i, j + 1) {
            samples[v.g + hw_pair(i, j)] = sample_of(symmetry, &u->g.at[i][j]);
            samples[v.A + hw_pair(i, j)] = sample_of(symmetry, &u->A.at[i][j]);
        }
    }
    if (v.g_ww >= 0) {
        samples[v.g_ww] = sample_of(symmetry, &u->g.at[v.range][v.range]);
        samples[v.A_ww] = sample_of(symmetry, &u->A.at[v.range][v.range]);
    }
}

static void copy_needed(hw_symmetry symmetry, const jet *f, bool with_dd, hw_sample *sample) {
    sample->value = f->value;
    EACH(j, symmetry.grid_dimensions) {
        sample->d[j] = f->d[j];
        EACH(i, with_dd ? j + 1 : 0)
            sample->dd[i][j] = f->dd[i][j];
    }
}

hw_adm_point adm_on_grid(hw_symmetry symmetry, const adm_slice *adm, const double x[3]) {
    hw_adm_point point;
    memset(&point, 0xff, sizeof point); /* a NaN has all these bits */
    const int range = hw_index_range(symmetry);
    EACH(i, symmetry.grid_dimensions)
        point.position[i] = x[i];
    EACH(j, range)
        EACH(i, j + 1) {
            copy_needed(symmetry, &adm->gamma.at[i][j], true, &point.metric[i][j]);
            copy_needed(symmetry, &adm->K.at[i][j], false, &point.curvature[i][j]);
        }
    if (range < adm->n) {
        copy_needed(symmetry, &adm->gamma.at[range][range], true, &point.metric_ww);
        copy_needed(symmetry, &adm->K.at[range][range], false, &point.curvature_ww);
    }
    return point;
}
