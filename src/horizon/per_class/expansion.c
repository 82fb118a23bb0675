#include "horizon/expansion.h"

#include "physics/fields.h"
#include "tensor/connection.h"
#include "tensor/sample.h"

#include <math.h>

hw_surface_point HW_CLASS_NAME(hw_expansion)(hw_symmetry symmetry, double z,
                                             const hw_sample *variables, const hw_sample *level) {
    const cartoon c = {.inverse_z = 1 / z, .N = hw_ww_count(symmetry)};
    bssn_fields u;
    UNROLLED(v, 0, VARIABLES)
        u.all[v] = field_from(&variables[v]);
    field f = field_from(level);
    rotate_fields(&c, &u);
    if (ROTATION)
        rotate_scalar(&c, &f, 2);

    connection Gamma;
    real DDf[PAIRS], DDf_ww, s[RANGE], A[PAIRS], DDf_s[RANGE], A_s[RANGE];
    compute_connection(&c, u.g, &u.g_ww, &Gamma);
    hessian(&c, &Gamma, &f, DDf, &DDf_ww);
    apply(Gamma.g.UU, f.d, s);
    const real df = sqrt(dot(s, f.d));
    FOR(i)
        s[i] /= df;
    values_of(u.A, A);
    apply(DDf, s, DDf_s);
    apply(A, s, A_s);

    const double m = symmetry.dimensions - 2, W = u.W.value;
    const real bending = trace(&Gamma.g, DDf, DDf_ww) - dot(DDf_s, s);
    const real rest = dot(A_s, s) - m * dot(s, u.W.d) - m / (m + 1) * u.K.value;
    const real determinant = Gamma.g.determinant * pow(Gamma.g.ww, c.N);
    hw_surface_point point = {.expansion = bending + rest * df / W,
                              .area = sqrt(determinant) * df / pow(W, m),
                              .angular_momentum = ROTATION ? z * A_s[W_INDEX] / W : 0};
    FOR_GRID(i) {
        point.twist[i] = A_s[i] / W;
        FOR_GRID(j)
            point.inverse_metric[i][j] = W * W * (Gamma.g.UU[IJ(i, j)] - s[i] * s[j]);
    }
    return point;
}
