#include "weyl/omega.h"

#include <math.h>

const char *hw_weyl_message(hw_weyl_status status) {
    switch (status) {
    case HW_WEYL_OK:
        return "no error";
    case HW_WEYL_BAD_SYMMETRY:
        return "the symmetry needs D >= 4, d of 1, 2 or 3, and d = D-2 for rotation";
    case HW_WEYL_BAD_POSITION:
        return "the position is the origin, or is not finite";
    case HW_WEYL_BAD_DATA:
        return "the metric is not positive definite, or a value is not finite";
    }
    return "unknown status";
}

hw_weyl_status hw_weyl_omega(hw_symmetry symmetry, const hw_adm_point *point, hw_omega *omega) {
#define ENTRY(name) hw_omega_in_##name,
    static hw_omega_function *const functions[] = {HW_CLASSES(ENTRY)};
#undef ENTRY
    *omega = (hw_omega){0};
    if (!hw_symmetry_is_valid(symmetry))
        return HW_WEYL_BAD_SYMMETRY;

    double r2 = 0;
    for (int axis = 0; axis < symmetry.grid_dimensions; axis++)
        r2 += point->position[axis] * point->position[axis];
    if (!(r2 > 0 && isfinite(r2)))
        return HW_WEYL_BAD_POSITION;

    const double z_over_r = fabs(point->position[symmetry.grid_dimensions - 1]) / sqrt(r2);
    bool good = functions[hw_class_index(symmetry)](hw_ww_count(symmetry), z_over_r, point, omega);
    for (int c = 0; c < HW_OMEGA_COMPONENTS; c++)
        good = good && isfinite(omega->component[c]);
    return good ? HW_WEYL_OK : HW_WEYL_BAD_DATA;
}
