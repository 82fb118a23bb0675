/* The orthonormal frame of section 4.2 of Cook & Sperhake: m[0] is their radial m_1, then come
 * the directions of increasing phi^2 and phi^3, and last w if there is rotation. */
#pragma once

#include "tensor/metric.h"

#include <math.h>

/* The frame of flat space: (4.45) to (4.48) up to their lengths, in the regular form of Appendix B.
 * On the x axis, where phi^3 has no value, it is taken as pi/2, the limit from z > 0. */
INLINE void flat_frame(const double x[3], real m[RANGE][RANGE]) {
    FOR(a)
        FOR(i)
            m[a][i] = a >= GRID ? a == i : a == 0 && i < GRID ? x[i] : 0;
#if HW_GRID == 2
    m[1][0] = -x[1];
    m[1][1] = x[0];
#elif HW_GRID == 3
    const double rho = hypot(x[1], x[2]);
    const double cos_phi = rho > 0 ? x[1] / rho : 0, sin_phi = rho > 0 ? x[2] / rho : 1;
    m[1][0] = -rho;
    m[1][1] = x[0] * cos_phi;
    m[1][2] = x[0] * sin_phi;
    m[2][1] = -sin_phi;
    m[2][2] = cos_phi;
#endif
}

/* Gram-Schmidt. False if the metric is not positive definite. */
INLINE bool orthonormalise(const metric *g, real m[RANGE][RANGE]) {
    real m_L[RANGE][RANGE];
    FOR(a) {
        for (int b = 0; b < a; b++) {
            const real overlap = dot(m[a], m_L[b]);
            FOR(i)
                m[a][i] -= overlap * m[b][i];
        }
        apply(g->LL, m[a], m_L[a]);
        const real square = dot(m[a], m_L[a]);
        if (!(square > 0))
            return false;
        const real scale = 1 / sqrt(square);
        FOR(i) {
            m[a][i] *= scale;
            m_L[a][i] *= scale;
        }
    }
    return !HAS_WW || g->ww > 0;
}
