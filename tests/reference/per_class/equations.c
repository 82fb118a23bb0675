#include "reference/equations.h"

#include "physics/bssn.h"
#include "physics/constraints.h"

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

static void load(const equations_input *in, cartoon *c, bssn_fields *u, bssn_values *drifted) {
    for (int lane = 0; lane < LANES; lane++) {
        LANE(c->inverse_z) = 1 / in[lane].z;
        for (int v = 0; v < VARIABLES; v++) {
            const hw_sample *sample = &in[lane].u[v];
            const bool has_dd = v >= DD_FIRST && v < DD_FIRST + DD_COUNT;
            LANE(drifted->all[v]) = in[lane].drifted[v];
            LANE(u->all[v].value) = sample->value;
            FOR_GRID(i) {
                LANE(u->all[v].d[i]) = sample->d[i];
                FOR_GRID(j)
                    LANE(u->all[v].dd[IJ(i, j)]) = has_dd ? sample->dd[i][j] : NAN;
            }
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
        load(&in[first], &c, &u, &restored);
        rotate_fields(&c, &u);
        bssn_rates(&c, gauge, slow_start, &u, &rate);
        compute_constraints(&c, &u, &violation);
        restore_algebraic_constraints(ww_count, &restored);

        for (int lane = 0; lane < LANES; lane++) {
            equations_output *result = &out[first + lane];
            for (int v = 0; v < VARIABLES; v++) {
                result->rate[v] = LANE(rate.all[v]);
                result->restored[v] = LANE(restored.all[v]);
            }
            result->hamiltonian = LANE(violation.hamiltonian);
            FOR(i)
                result->momentum[i] = LANE(violation.momentum[i]);
        }
    }
}
