/* Omega' for each symmetry class: the variants of weyl/per_class/omega.c. */
#pragma once

#include "tensor/classes.h"

/* Sets the components that the class has. False if the metric is not positive definite. */
typedef bool hw_omega_function(int ww_count, double z_over_r, const hw_adm_point *point,
                               hw_omega *omega);

#define DECLARE(name) __attribute__((visibility("hidden"))) hw_omega_function hw_omega_in_##name;
HW_CLASSES(DECLARE)
#undef DECLARE
