/* The coefficients of 1+log slicing and the Gamma-driver shift. With W^2 the conformal factor,
 *
 *   (d_t - beta.d) alpha  = -slicing F(alpha) K - exp(-t^2 / 2 slow_start_time^2) S
 *                       S = slow_start W (alpha - W^slow_start_power) + shock_avoidance (1 -
 * alpha)^2 K (d_t - beta.d) beta^i = L (shift_driver G^i - shift_damping beta^i)
 *
 * With F = alpha these are (5.1) and (5.2), with free coefficients, and with a slow start and a
 * limiter L added. The slow start follows Etienne, arXiv:2404.01137. It holds back the sharp gauge
 * pulse that would otherwise rattle between the edges of the levels.
 *
 * The lapse's waves slow down where it is low, and so steepen into shocks around a very fast hole.
 * A shock_avoidance of 1 is the slicing of Alcubierre, gr-qc/9609015, in which they do not.
 * It fades with the slow start, since it lets the lapse rise again inside a remnant.
 *
 * L is 1, or with the limiter (D-1) / (g^IJ delta_IJ), which is near 1 unless the conformal metric
 * is badly distorted. Between merging holes in high D, g^xx grows beyond 20, and without the
 * limiter the shift's waves outrun any time step. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef enum {
    HW_LAPSE_COLLAPSED, /* W^(D-3) */
    HW_LAPSE_ONE
} hw_initial_lapse;

/* The conditions, each of which has a file in physics/slicings/. The first is the default. */
// clang-format off
#define HW_SLICINGS(X) \
    X(one_plus_log) \
    X(harmonic)
// clang-format on

#define NUMBERED(name) HW_SLICING_##name,
enum { HW_SLICINGS(NUMBERED) };
#undef NUMBERED

typedef struct {
    int condition;     /* of the slicing */
    int initial_lapse; /* an hw_initial_lapse */
    double slicing, shock_avoidance;
    double shift_driver, shift_damping;
    double slow_start, slow_start_time;
    int slow_start_power;
    bool shift_limiter;
} hw_gauge;

/* The slow start's coefficient at this time. */
static inline double hw_slow_start_rate(const hw_gauge *gauge, double time) {
    /* After 9 widths the Gaussian is below round-off, and the kernel may skip the term. */
    if (gauge->slow_start == 0 || time > 9 * gauge->slow_start_time)
        return 0;
    const double widths = time / gauge->slow_start_time;
    return gauge->slow_start * exp(-0.5 * widths * widths);
}
