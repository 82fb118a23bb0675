#include "reference/random_slice.h"

#include "reference/on_grid.h"
#include "support/testing.h"

/* Every symmetric tensor is built from invariant scalars and vectors, and the identity. */
typedef struct {
    int n, scalar_count, vector_count;
    jet scalars[3], vectors[4][MAX_AXES];
    uint64_t seed;
} invariants;

static void find_invariants(hw_symmetry symmetry, int mirror, const double x[3], invariants *s) {
    jet X[MAX_AXES];
    coordinates_at(symmetry, 0, x, X);
    const int z = symmetry.grid_dimensions - 1;
    s->scalar_count = s->vector_count = z + 1;
    /* An axis that nothing turns or reflects gives x and dx. Otherwise take x^2 and x dx, summed
     * over the axes that turn into each other. */
    EACH(i, s->n) {
        const int group = i < z ? i : z;
        if (i == mirror || (i >= z && s->n > z + 1)) {
            jet_accumulate(&s->scalars[group], 0.5, X[i], X[i]);
            s->vectors[group][i] = X[i];
        } else {
            s->scalars[group] = X[i];
            s->vectors[group][i] = jet_constant(1);
        }
    }
    if (symmetry.rotation) {
        s->vectors[z + 1][z] = jet_linear(-1, X[z + 1], 0);
        s->vectors[z + 1][z + 1] = X[z];
        s->vector_count++;
    }
}

static jet random_scalar(invariants *s, double mean, double size) {
    jet sum = jet_constant(mean);
    EACH(wave, 2) {
        jet phase = jet_constant(3 * random_signed(&s->seed));
        EACH(a, s->scalar_count)
            phase = jet_add(phase, jet_linear(2 * random_signed(&s->seed), s->scalars[a], 0));
        sum = jet_add(sum, jet_linear(size / 2, jet_sin(phase), 0));
    }
    return sum;
}

static void random_vector(invariants *s, jet *V) {
    EACH(i, s->n)
        V[i] = jet_constant(0);
    EACH(a, s->vector_count) {
        const jet weight = random_scalar(s, 0, 1);
        EACH(i, s->n)
            jet_accumulate(&V[i], 1, weight, s->vectors[a][i]);
    }
}

/* A multiple of the identity plus squares of vectors, and so positive definite. */
static void random_tensor(invariants *s, jet_matrix *T) {
    const jet diagonal = random_scalar(s, 1, 0.5);
    EACH(i, s->n)
        EACH(j, s->n)
            T->at[i][j] = i == j ? diagonal : jet_constant(0);
    EACH(square, 4) {
        jet V[MAX_AXES];
        random_vector(s, V);
        EACH(i, s->n)
            EACH(j, s->n)
                jet_accumulate(&T->at[i][j], 0.5, V[i], V[j]);
    }
}

void random_slice(hw_symmetry symmetry, uint64_t seed, int mirror, const double x[3],
                  bssn_slice *u) {
    invariants s = {.n = symmetry.dimensions - 1, .seed = seed};
    find_invariants(symmetry, mirror, x, &s);
    adm_slice shapes = {.n = s.n, .alpha = random_scalar(&s, 0.8, 0.5)};
    random_vector(&s, shapes.beta);
    random_tensor(&s, &shapes.gamma);
    random_tensor(&s, &shapes.K);
    reference_bssn_from_adm(&shapes, u);
    u->W = random_scalar(&s, 0.8, 0.4);
    u->K = random_scalar(&s, 0, 1);
    random_vector(&s, u->G);
}
