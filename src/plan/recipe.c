#include "plan/recipe.h"

#include "base/memory.h"

// clang-format off
static const hw_recipe RECIPES[] = {
    /* D       resolution  wave_spacing  margin  inner_radius  damping  axis_viscosity  at_order_8 */
    /* 4 */    {36,        8.0 / 9,      1.1,    30,           5,       0,              0},
    /* 5 */    {16,        1.0 / 2,      2,      20,           3.5,     0,              20},
    /* 6 */    {16,        1.0 / 2,      2,      16,           3.5,     0,              20},
    /* 7 */    {24,        1.0 / 3,      2,      16,           3.5,     0,              24},
    /* 8 */    {32,        1.0 / 4,      2,      12,           3.5,     0,              36},
    /* 9 */    {32,        1.0 / 4,      2,      12,           3.5,     0,              0},
    /* 10 */   {32,        1.0 / 4,      2,      12,           3.5,     0,              0},
    /* 11 */   {48,        1.0 / 6,      2,      12,           3.5,     0,              0},
    /* 12 */   {56,        1.0 / 7,      2.5,    8,            3.5,     0.2,            0},
    /* 13+ */  {64,        1.0 / 8,      3.5,    8,            8.5,     0.3,            0}};
// clang-format on

static bool fall_head_on_from_rest(const hw_params *params, const hw_data_properties *whole) {
    bool fall = params->spacetime.grid_dimensions == 2 && !params->spacetime.rotation &&
                params->initial.hole_count > 1;
    for (int i = 0; i < params->initial.hole_count; i++)
        fall = fall && hw_length(whole->bodies[i].velocity) < HW_AT_REST;
    return fall;
}

hw_recipe hw_recipe_for(const hw_params *params) {
    const hw_symmetry symmetry = params->spacetime;
    const hw_data_properties whole = hw_properties_of(&params->initial, symmetry.dimensions);
    const int holes = params->initial.hole_count;
    const int row = symmetry.dimensions - 4, last = holes > 1 ? HW_LENGTH(RECIPES) - 1 : 11 - 4;
    hw_recipe r = RECIPES[row < last ? row : last];
    if (!fall_head_on_from_rest(params, &whole))
        r.at_order_8 = 0;
    if (params->grid.order == 8 && r.at_order_8 > 0) {
        r.wave_spacing *= r.resolution / r.at_order_8;
        r.resolution = r.at_order_8;
    }
    if (symmetry.grid_dimensions == 3) {
        /* The cost goes as the fourth power of these, so d = 3 settles for about 1%. */
        if (holes > 1 || symmetry.dimensions != 5) /* or a spin would drift by 0.6% in 100 R_h */
            r.resolution *= 0.75;
        r.wave_spacing /= 0.75;
        r.inner_radius *= 0.75;
        r.margin *= symmetry.dimensions == 4 ? 0.75 : 1;
    }
    if (holes == 1) { /* In D = 4 a horizon spreads over the grid for a long time. */
        r.margin = 2;
        r.damping = 3.5;
        r.inner_radius *= 0.5; /* its own modes show on any sphere */
    }
    if (symmetry.grid_dimensions == 1)
        r.resolution *= 2; /* which costs nothing */
    return r;
}
