/* The data of initial_data.file. */
#include "initial_data/kind.h"
#include "initial_data/tabulated.h"

/* Data that are to be solved are faded out within the table, since a jump at its edge would be a
 * source. W is only a first guess, so it may turn gently into that of a point mass, over this share
 * of the table. The rest is the user's, and fades to flat space over less. */
static const double FADING_OF_W = 0.5, FADING = 0.1;

/* Data that are further from flat at the edge than this share of their strength get a warning. */
static const double NOTABLE_EDGE = 1e-3;

/* This is well above the rounding of floats. */
static const double NOTABLE_CONE = 1e-5;

static bool applies(const hw_initial_data *data) {
    return data->table != NULL;
}

/* Rises from 0 to 1 with t, and has six continuous derivatives. */
static double smooth_step(double t) {
    static const double terms[] = {924, -6006, 16380, -24024, 20020, -9009, 1716};
    if (t <= 0 || t >= 1)
        return t > 0;
    double sum = 0;
    for (int k = 0; k < 7; k++)
        sum = sum * t + terms[k];
    return sum * pow(t, 7);
}

static double kept_at(const hw_tabulated *t, int D, const double x[3], double share) {
    double kept = 1;
    for (int axis = 0; axis < t->axes; axis++) {
        const double *c = hw_tabulated_coordinates(t, axis), last = c[t->count[axis] - 1];
        const double first = hw_tabulated_has_mirror(t, D, axis) ? -last : *c;
        kept *= smooth_step(fmin(x[axis] - first, last - x[axis]) / (share * (last - first) / 2));
    }
    return kept;
}

/* That point must lie where W is still the table's. */
static double outer_mu(const hw_tabulated *t, int D) {
    return t->edge_mu > 0 && kept_at(t, D, t->centre, FADING_OF_W) == 1 ? t->edge_mu : 0;
}

static double first_guess_of_W(const hw_tabulated *t, int D, const double x[3], double W) {
    const double kept = kept_at(t, D, x, FADING_OF_W), power = (3 - D) / 2.0;
    if (kept == 1)
        return W;
    const double outer = 1 + outer_mu(t, D) / 4 * pow(hw_distance(x, t->centre), 3 - D);
    return pow(kept * pow(W, power) + (1 - kept) * outer, 1 / power);
}

static hw_adm_values at(const hw_initial_data *data, hw_symmetry symmetry, const double x[3]) {
    const int D = symmetry.dimensions;
    const hw_tabulated_values v = hw_tabulated_at(data->table, D, x);
    hw_adm_values adm = {.scale = v.W, .metric = v.g, .length = HW_STEPS_IN_LENGTH * v.spacing};
    double per_A = 1 / (v.W * v.W);
    if (data->solve) {
        const double kept = kept_at(data->table, D, x, FADING);
        adm.scale = first_guess_of_W(data->table, D, x, v.W);
        adm.metric = hw_tensor_add(HW_DELTA, kept, hw_tensor_add(v.g, -1, HW_DELTA));
        adm.buried = hw_buried_by_metric(D, v.W, &v.g);
        /* The solver keeps K, and the trace-free part over W^n. */
        const double K = hw_tensor_trace(v.g, v.A, D - 1);
        const double rescaled = pow(adm.scale / v.W, D - 1);
        per_A = kept / (adm.scale * adm.scale);
        adm.curvature = hw_tensor_add(adm.curvature, per_A * (1 - rescaled) * K / (D - 1), v.g);
        per_A *= rescaled;
    }
    adm.curvature = hw_tensor_add(adm.curvature, per_A, v.A);
    return adm;
}

static bool twists(const hw_tabulated *t) {
    bool some = false;
    for (int i = 0; i < t->axes; i++)
        some = some || t->has[HW_GAMMA][hw_pair(i, t->axes)] || t->has[HW_K][hw_pair(i, t->axes)];
    return some;
}

static hw_data_properties properties(const hw_initial_data *data, int D) {
    const hw_tabulated *t = data->table;
    hw_data_properties p = {.fault_key = data->file,
                            .caution_key = data->file,
                            .breaks_constraints = true,
                            .may_collapse = true,
                            .grid_dimensions = t->axes,
                            .most_dimensions = t->axes,
                            .rotation_key = twists(t) ? data->file : NULL,
                            .size = fmax(t->width, hw_horizon_radius(D, t->mu)),
                            .smallest = 2 * t->shortest,
                            .reach = t->reach,
                            .guessed_mu = t->mu,
                            .unsolved_mu = outer_mu(t, D),
                            .has_puncture = t->has_puncture,
                            .no_half_turn = "the file's data are not known to stay the same"};
    for (int axis = 0; axis < t->axes; axis++) {
        const int in_space = hw_axis_in_space(t->axes, axis);
        const double *c = hw_tabulated_coordinates(t, axis);
        /* To a fiftieth of the width, so that rounding does not move it off a point of symmetry. */
        const double unit = ldexp(1, ilogb(t->width) - 5);
        p.centre[in_space] = t->width > 0 ? unit * round(t->centre[axis] / unit) + 0.0 : 0;
        p.extent =
            hypot(p.extent, fmax(t->centre[axis] - *c, c[t->count[axis] - 1] - t->centre[axis]));
        if (!hw_tabulated_has_mirror(t, D, axis))
            p.no_mirror[in_space] = "the file has both sides: its coordinates do not begin at 0";
    }
    if (t->at_edge > NOTABLE_EDGE)
        p.caution = "these data are far from flat at the edge of the file, beyond which they are "
                    "taken to be flat. What is cut off there turns into waves: use a larger extent";
    if (t->cone > NOTABLE_CONE)
        p.caution = "gamma_ww differs from gamma_zz on the axis, which is then singular, and makes "
                    "the results meaningless. A factor on the whole metric belongs in gamma_ww too";
    if (t->width == 0)
        p.fault = "these data are the same everywhere, so there is nothing to evolve";
    if (data->hole_count > 0 || data->wave.amplitude != 0 || data->string.radius > 0)
        p.fault = "a file holds all of the data, so there can be no black_holes, binary, "
                  "black_string or wave beside it";
    return p;
}

const hw_data_kind hw_file_data = {.applies = applies, .properties = properties, .at = at};
