/* The symmetry classes, and the components of Omega' that each has. */
#include "hyperweyl/weyl.h"

bool hw_symmetry_is_valid(hw_symmetry symmetry) {
    const int d = symmetry.grid_dimensions;
    if (symmetry.dimensions < 4 || d < 1 || d > 3)
        return false;
    return !symmetry.rotation || d == symmetry.dimensions - 2;
}

const char *hw_omega_name(hw_omega_component component) {
    static const char *const names[HW_OMEGA_COMPONENTS] = {"22", "23", "33", "2w", "3w", "ww"};
    return (unsigned)component < HW_OMEGA_COMPONENTS ? names[component] : "unknown";
}

int hw_omega_multiplicity(hw_symmetry symmetry, hw_omega_component component) {
    if (!hw_symmetry_is_valid(symmetry))
        return 0;
    const int d = symmetry.grid_dimensions;
    switch (component) {
    case HW_OMEGA_22:
        return d >= 2 ? 1 : 0;
    case HW_OMEGA_23:
        return d == 3 ? 2 : 0;
    case HW_OMEGA_33:
        return d == 3 ? 1 : 0;
    case HW_OMEGA_2W:
        return symmetry.rotation ? 2 : 0;
    case HW_OMEGA_3W:
        return symmetry.rotation && d == 3 ? 2 : 0;
    case HW_OMEGA_WW:
        return symmetry.dimensions - 1 - d;
    default:
        return 0;
    }
}
