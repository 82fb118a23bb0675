/* With a coefficient of 1, the time solves the wave equation. It suits weak waves, whose lapse then
 * moves with the light, but it lets a slice come ever closer to a singularity. */
#pragma once

INLINE real harmonic_slicing(real alpha) {
    return alpha * alpha;
}
