/* 1+log slicing, (5.1). The lapse collapses before a singularity is reached. */
#pragma once

INLINE real one_plus_log_slicing(real alpha) {
    return alpha;
}
