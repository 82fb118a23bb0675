/* The mode that a perturbation excites in a lone hole, from its waves and from its horizon. */
#pragma once

#include "analysis/source.h"
#include "fit/steady_mode.h"
#include "waves/waves.h"

/* A frequency is positive if the mode turns with the hole. Each part is NaN if it is not known. */
typedef struct {
    hw_steady_mode waves, horizon; /* with the errors of their fits alone */
    hw_steady_mode result;         /* with the whole error */
} hw_instability;

/* From the perturbed m of the horizon's shape against time, as hw_steady_mode_of() takes it. */
hw_steady_mode hw_instability_of_horizon(const hw_series *bulge, const hw_seed *seed);

/* `horizon` is what that function gave. */
hw_instability hw_instability_of(const hw_waves *waves, const hw_seed *seed,
                                 hw_steady_mode horizon);
