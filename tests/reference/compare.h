/* Assertions that name the symmetry and the quantity when they fail. */
#pragma once

#include "hyperweyl/weyl.h"
#include "support/testing.h"

#include <math.h>

static inline void expect_near(hw_symmetry s, const char *name, double found, double expected,
                               double tolerance) {
    if (!(fabs(found - expected) <= tolerance))
        ck_abort_msg("D = %d, d = %d%s: %s is %.15g, not %.15g", s.dimensions, s.grid_dimensions,
                     s.rotation ? ", rotating" : "", name, found, expected);
}

static inline void expect_omega(hw_symmetry s, const hw_adm_point *point, hw_omega expected,
                                double tolerance) {
    hw_omega found;
    ck_assert_int_eq(hw_weyl_omega(s, point, &found), HW_WEYL_OK);
    for (int c = 0; c < HW_OMEGA_COMPONENTS; c++)
        expect_near(s, hw_omega_name(c), found.component[c], expected.component[c], tolerance);
}

/* A grid position with every coordinate between 0.2 and 1.2 from 0, on either side. */
static inline void random_position(hw_symmetry s, uint64_t *seed, double x[3]) {
    for (int i = 0; i < 3; i++) {
        const double offset = random_signed(seed);
        x[i] = i < s.grid_dimensions ? offset + copysign(0.2, offset) : 0;
    }
}
