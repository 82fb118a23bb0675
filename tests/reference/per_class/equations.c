#include "reference/equations.h"

#include "physics/ccz4.h"

#include <math.h>

#ifdef HW_VECTOR
#define EQUATIONS HW_CLASS_NAME(vector_equations)
#define LANE(value) (value)[lane]
enum { LANES = HW_LANES };
#else
#define EQUATIONS HW_CLASS_NAME(scalar_equations)
#define LANE(value) (value)
enum { LANES = 1 };
#endif

static void load_field(const hw_sample *sample, bool has_dd, int lane, field *f) {
    (void)lane;
    LANE(f->value) = sample->value;
    FOR_GRID(i) {
        LANE(f->d[i]) = sample->d[i];
        FOR_GRID(j)
            LANE(f->dd[IJ(i, j)]) = has_dd ? sample->dd[i][j] : NAN;
    }
}

static void load(const equations_input *in, cartoon *c, bssn_fields *u, field *Theta,
                 bssn_values *drifted) {
    for (int lane = 0; lane < LANES; lane++) {
        LANE(c->inverse_z) = 1 / in[lane].z;
        load_field(&in[lane].Theta, false, lane, Theta);
        for (int v = 0; v < VARIABLES; v++) {
            LANE(drifted->all[v]) = in[lane].drifted[v];
            load_field(&in[lane].u[v], v >= DD_FIRST && v < DD_FIRST + DD_COUNT, lane, &u->all[v]);
        }
    }
}

void EQUATIONS(int ww_count, const hw_gauge *gauge, double slow_start,
               const equations_input in[BATCH], equations_output out[BATCH]) {
    for (int first = 0; first < BATCH; first += LANES) {
        cartoon c = {.N = ww_count};
        bssn_fields u = {0};
        bssn_values rate = {0}, restored = {0};
        constraints violation = {0};
        field Theta = {0};
        geometry x;
        load(&in[first], &c, &u, &Theta, &restored);
        rotate_fields(&c, &u);
        if (ROTATION)
            rotate_scalar(&c, &Theta, 1);
        bssn_rates(&c, gauge, slow_start, &u, &x, &rate);
        bssn_values ccz4 = rate;
        const real Theta_rate =
            add_ccz4_rates(&c, gauge, in->kappa, &u, &Theta, &x, hamiltonian(&u, &x), &ccz4);
        compute_constraints(&c, &u, &violation);
        restore_algebraic_constraints(ww_count, &restored);

        for (int lane = 0; lane < LANES; lane++) {
            equations_output *result = &out[first + lane];
            for (int v = 0; v < VARIABLES; v++) {
                result->rate[v] = LANE(rate.all[v]);
                result->restored[v] = LANE(restored.all[v]);
                result->ccz4_rate[v] = LANE(ccz4.all[v]);
            }
            result->Theta_rate = LANE(Theta_rate);
            result->hamiltonian = LANE(violation.hamiltonian);
            FOR(i)
                result->momentum[i] = LANE(violation.momentum[i]);
        }
    }
}
