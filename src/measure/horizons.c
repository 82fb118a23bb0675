#include "measure/horizons.h"

#include "base/memory.h"
#include "measure/punctures.h"

#include <math.h>
#include <string.h>

/* The columns of each horizon, which follow the time. */
enum { FOUND, CENTRE, AREA = CENTRE + 3, MASS, J, SPIN, R_MIN, R_MAX, RESIDUAL, PER_HORIZON };

/* The columns of a shape. */
enum { NUMBER = 1, SHAPE_CENTRE, DEGREE = SHAPE_CENTRE + 3, COEFFICIENTS };

hw_table hw_horizons_table(const hw_data_properties *whole) {
    char *header =
        hw_format("The apparent horizon around all holes, and then those of the %d in "
                  "black_holes. All 0 where none was found.\n"
                  "The mass is over the ADM mass, and the spin is J / M^((D-2)/(D-3)).\n"
                  "time, then for each: found x y z area mass J spin r_min r_max residual",
                  whole->body_count);
    return (hw_table){"horizons", header, {.columns = 1 + PER_HORIZON * (1 + whole->body_count)}};
}

hw_table hw_horizon_spins_table(const hw_data_properties *whole, int d) {
    char *header = hw_format("The angular momentum of the horizon around all holes, and then of "
                             "the %d in black_holes. 0 where none was found.\n"
                             "time, then for each: J_x J_y J_z",
                             whole->body_count);
    return (hw_table){
        "horizon_spins", header, {.columns = d == 3 ? 1 + 3 * (1 + whole->body_count) : 0}};
}

hw_table hw_horizon_shapes_table(int d) {
    char *header =
        hw_format("The horizons' coordinate shapes about their centres. Number 0 is around all "
                  "holes, and i around the i-th.\n%s\ntime number x y z degree, then each a",
                  d == 3 ? "ln r = Sum a[l^2 + l + m] Y_lm(theta, phi), in Schmidt's real "
                           "harmonics about the x axis; m < 0 for sin(|m| phi)."
                         : "ln r = Sum a[l] P_l(cos theta), with theta from the x axis.");
    return (hw_table){
        "horizon_shapes", header, {.columns = COEFFICIENTS + hw_mode_count(d, hw_max_degree(d))}};
}

typedef struct {
    hw_finder *finder;
    const hw_evolution *evolution;
    const hw_data_properties *whole;
    int D, d;
    hw_target target;
    double *row, *spins; /* this search's rows */
    hw_series *shapes;
} search;

static double *columns_of(double *row, int hole) {
    return row + 1 + PER_HORIZON * (hole + 1);
}

static double *spin_of(double *row, int hole) {
    return row + 1 + 3 * (hole + 1);
}

static void store_centre(const hw_shape *shape, double in_space[3]) {
    for (int axis = 0; axis < shape->axes; axis++)
        in_space[hw_axis_in_space(shape->axes, axis)] = shape->centre[axis];
}

static void store_shape(const search *s, const hw_shape *shape) {
    double *row = hw_series_append(s->shapes, s->row[0]);
    row[NUMBER] = s->target.hole + 1;
    store_centre(shape, row + SHAPE_CENTRE);
    row[DEGREE] = shape->degree;
    memcpy(row + COEFFICIENTS, shape->a, (size_t)(s->shapes->columns - COEFFICIENTS) * sizeof *row);
    store_centre(shape, columns_of(s->row, s->target.hole) + CENTRE);
}

static hw_shape shape_in(const hw_series *shapes, int index, int d, const double centre[3]) {
    const double *row = hw_series_row(shapes, index);
    hw_shape shape = {d, (int)row[DEGREE], {centre[0], centre[1], centre[2]}, {0}, {0}};
    memcpy(shape.a, row + COEFFICIENTS, (size_t)(shapes->columns - COEFFICIENTS) * sizeof *row);
    return shape;
}

/* The shape that a horizon had when it was last found, about `centre`. */
static bool recall_shape(const search *s, int hole, const double centre[3], hw_shape *shape) {
    for (int i = s->shapes->rows - 1; i >= 0; i--) {
        if (hw_series_row(s->shapes, i)[NUMBER] != hole + 1)
            continue;
        *shape = shape_in(s->shapes, i, s->d, centre);
        return true;
    }
    return false;
}

static bool try_guess(const search *s, hw_shape shape) {
    hw_horizon h;
    if (!hw_finder_search(s->finder, s->evolution, &s->target, &shape, &h))
        return false;
    double *columns = columns_of(s->row, s->target.hole);
    columns[FOUND] = 1;
    columns[AREA] = h.area;
    columns[MASS] = h.mu / s->whole->adm_mu;
    columns[J] = h.angular_momentum;
    columns[SPIN] =
        h.angular_momentum / pow(hw_mass_from_mu(s->D, h.mu), (s->D - 2.0) / (s->D - 3));
    columns[R_MIN] = h.least_radius;
    columns[R_MAX] = h.greatest_radius;
    columns[RESIDUAL] = h.residual;
    memcpy(spin_of(s->spins, s->target.hole), h.vector, sizeof h.vector);
    store_shape(s, &shape);
    return true;
}

/* A hole starts contracted by its Lorentz factor, and the gauge then rounds it. A guess serves if
 * it is within a factor of about 2 of the horizon's thickness. */
static bool try_contracted(const search *s, const hw_body *body, const double centre[3],
                           double radius) {
    double v[3];
    hw_point_on_grid(s->d, body->velocity, v);
    const double Gamma = body->contracted ? hw_lorentz_factor(v) : 1;
    for (int halvings = 0; ldexp(Gamma, -halvings) > 1; halvings++) {
        hw_shape shape = hw_finder_sphere(s->d, &s->target, centre, radius);
        HW_FOR_AXES(axis)
            shape.stretch[axis] = sqrt(ldexp(Gamma, -halvings) - 1) * v[axis] / hw_length(v);
        if (try_guess(s, shape))
            return true;
    }
    return false;
}

/* From the last shape, or failing that from a sphere. `body` is NULL around several holes. */
static bool find(const search *s, const hw_body *body, const double centre[3], double radius) {
    hw_shape shape;
    if (recall_shape(s, s->target.hole, centre, &shape)) {
        hw_finder_trim(&shape);
        if (try_guess(s, shape))
            return true;
    }
    if (body && try_contracted(s, body, centre, radius))
        return true;
    /* A small grid may hold the horizon, but not the sphere. */
    for (int i = 0;
         i < 20 && hw_layout_level_around(&s->evolution->mesh->layout, centre, radius) < 0; i++)
        radius *= 0.98;
    return try_guess(s, hw_finder_sphere(s->d, &s->target, centre, radius));
}

/* Whether steps no longer than the diameter of the whole mass lead from one hole to every other. */
static bool holes_are_near(const search *s) {
    const double diameter = 2 * hw_horizon_radius(s->D, s->whole->adm_mu);
    const hw_target *t = &s->target;
    bool reached[HW_MAX_HOLES] = {true};
    int queue[HW_MAX_HOLES] = {0}, count = 1;
    for (int next = 0; next < count; next++)
        for (int i = 0; i < t->puncture_count; i++)
            if (!reached[i] && hw_distance(t->punctures[i], t->punctures[queue[next]]) < diameter) {
                reached[i] = true;
                queue[count++] = i;
            }
    return count == t->puncture_count;
}

/* Between two holes this is where their pulls balance. The horizon's waist lies around that point,
 * and from anywhere else it takes many more modes. */
static void common_centre(const search *s, double centre[3]) {
    const double *first = s->target.punctures[0];
    double total = 0, offset[3] = {0};
    for (int i = 0; i < s->whole->body_count; i++) {
        const double weight = pow(s->whole->bodies[i].bare_mu, -1.0 / (s->D - 2));
        total += weight;
        HW_FOR_AXES(axis)
            offset[axis] += weight * (s->target.punctures[i][axis] - first[axis]);
    }
    HW_FOR_AXES(axis)
        centre[axis] = hw_grid_pins(&s->evolution->mesh->grid, (double[3]){0}, axis)
                           ? 0
                           : first[axis] + offset[axis] / total;
}

static bool find_common(search *s) {
    if (!holes_are_near(s))
        return false;
    s->target.hole = HW_ALL_HOLES;
    double centre[3], reach = 0;
    common_centre(s, centre);
    for (int i = 0; i < s->whole->body_count; i++)
        reach = fmax(reach, hw_distance(centre, s->target.punctures[i]));
    return s->whole->body_count > 1
               ? find(s, NULL, centre, reach + hw_isotropic_radius(s->D, s->whole->adm_mu))
               : find(s, s->whole->bodies, centre, reach + s->whole->bodies->radius);
}

/* In 1+log slicing, the lapse is below this everywhere inside a horizon, once it has had time. */
static const double COLLAPSING_LAPSE = 0.4;

/* From ever smaller spheres, so that the outermost is found. */
static bool try_spheres(const search *s, const double centre[3]) {
    const hw_layout *layout = &s->evolution->mesh->layout;
    const double finest = layout->grid.levels[layout->level_count - 1].spacing;
    double radius = s->whole->reach + hw_horizon_radius(s->D, fmax(s->whole->adm_mu, 0));
    while (radius > 2 * finest) {
        if (try_guess(s, hw_finder_sphere(s->d, &s->target, centre, radius)))
            return true;
        radius /= 2;
    }
    return false;
}

/* Where no hole was declared: as it last was, around the data's centre, or where the lapse is
 * lowest. */
static bool find_undeclared(search *s) {
    s->target.hole = HW_ALL_HOLES;
    double centre[3], lowest[3];
    const double lapse = hw_lowest_lapse(s->evolution, lowest);
    if (s->shapes->rows > 0) {
        hw_point_on_grid(s->d, hw_series_row(s->shapes, s->shapes->rows - 1) + SHAPE_CENTRE,
                         centre);
        hw_shape last = shape_in(s->shapes, s->shapes->rows - 1, s->d, centre);
        hw_finder_trim(&last);
        if (hw_distance(centre, lowest) < exp(last.a[0]) / 2 && try_guess(s, last))
            return true;
    }
    hw_point_on_grid(s->d, s->whole->centre, centre);
    const bool collapses = lapse < COLLAPSING_LAPSE;
    return ((collapses || s->row[0] == 0 || s->shapes->rows > 0) && try_spheres(s, centre)) ||
           (collapses && hw_distance(centre, lowest) > 0 && try_spheres(s, lowest));
}

/* Whether the grid's symmetry carries one puncture onto the other. */
static bool are_images(const search *s, int i, int j) {
    double a[3], b[3];
    hw_grid_fold(&s->evolution->mesh->grid, s->target.punctures[i], a);
    hw_grid_fold(&s->evolution->mesh->grid, s->target.punctures[j], b);
    return hw_distance(a, b) == 0;
}

static void copy_columns(const search *s, int from, int to) {
    memcpy(columns_of(s->row, to), columns_of(s->row, from), PER_HORIZON * sizeof *s->row);
    memcpy(spin_of(s->spins, to), spin_of(s->spins, from), 3 * sizeof *s->spins);
}

/* A reflection reverses the angular momentum about the other two axes. */
static void reflect_spin(const search *s, int axis) {
    double *columns = columns_of(s->row, s->target.hole), *v = spin_of(s->spins, s->target.hole);
    const double before = hw_signed_length(v);
    HW_FOR_AXES(other)
        v[other] = other == axis ? v[other] : 0 - v[other];
    if (columns[J] == before && hw_signed_length(v) != before) {
        columns[J] = -columns[J];
        columns[SPIN] = -columns[SPIN];
    }
}

static void copy_image(const search *s, int original) {
    const double *from = s->target.punctures[original], *to = s->target.punctures[s->target.hole];
    hw_shape shape;
    if (columns_of(s->row, original)[FOUND] == 0 || !recall_shape(s, original, from, &shape))
        return;
    copy_columns(s, original, s->target.hole);
    const hw_grid *grid = &s->evolution->mesh->grid;
    double folded[3];
    const hw_axis_set reversed = hw_grid_fold(grid, from, folded) ^ hw_grid_fold(grid, to, folded);
    HW_FOR_AXES(axis)
        if (hw_has_axis(reversed, axis)) {
            hw_shape_reflect(&shape, axis);
            reflect_spin(s, axis);
        }
    store_shape(s, &shape);
}

static void find_single(search *s, int hole) {
    s->target.hole = hole;
    for (int i = 0; i < hole; i++)
        if (are_images(s, i, hole)) {
            copy_image(s, i);
            return;
        }
    const double *centre = s->target.punctures[hole];
    double radius = fmin(hw_isotropic_radius(s->D, s->whole->bodies[hole].bare_mu),
                         s->whole->bodies[hole].radius);
    for (int i = 0; i < s->whole->body_count; i++)
        if (i != hole)
            radius = fmin(radius, hw_distance(centre, s->target.punctures[i]) / 2);
    find(s, &s->whole->bodies[hole], centre, radius);
}

void hw_horizons_measure(hw_finder *finder, const hw_evolution *e, const hw_data_properties *whole,
                         const hw_series *punctures, hw_horizon_series series) {
    hw_series *table = series.horizons;
    double unrecorded[1 + 3 * (1 + HW_MAX_HOLES)] = {0};
    const bool had_merged = table->rows > 0 && columns_of(hw_series_row(table, table->rows - 1),
                                                          HW_ALL_HOLES)[FOUND] != 0;
    search s = {.finder = finder,
                .evolution = e,
                .whole = whole,
                .D = e->scheme.symmetry.dimensions,
                .d = e->scheme.symmetry.grid_dimensions,
                .target.puncture_count = whole->body_count,
                .row = hw_series_append(table, hw_evolution_time(e)),
                .spins = series.spins->columns > 0
                             ? hw_series_append(series.spins, hw_evolution_time(e))
                             : unrecorded,
                .shapes = series.shapes};
    for (int hole = 0; hole < whole->body_count; hole++)
        hw_puncture_position(punctures, s.d, hole, s.target.punctures[hole]);

    const bool merged = whole->body_count > 0 ? find_common(&s) : find_undeclared(&s);
    if (whole->body_count == 1)
        copy_columns(&s, HW_ALL_HOLES, 0);
    else if (!merged || !had_merged)
        for (int hole = 0; hole < whole->body_count; hole++)
            find_single(&s, hole);
}

bool hw_horizons_remnant(const hw_series *table, double *first_time, double *last_mass) {
    bool found = false;
    for (int i = 0; i < table->rows; i++) {
        double *row = hw_series_row(table, i);
        const double *columns = columns_of(row, HW_ALL_HOLES);
        if (columns[FOUND] == 0)
            continue;
        if (!found)
            *first_time = row[0];
        *last_mass = columns[MASS];
        found = true;
    }
    return found;
}

/* The masses are shares of the ADM mass, so 1 = m1^2 + m2^2 + 2 Gamma m1 m2. */
double hw_horizons_speed_at_infinity(const hw_series *table) {
    if (table->columns != 1 + 3 * PER_HORIZON || table->rows == 0 || table->data[0] != 0)
        return NAN;
    const double a = columns_of(table->data, 0)[MASS], b = columns_of(table->data, 1)[MASS];
    const double light = fmin(a, b), energy = (1 - fabs(a * a - b * b)) / 2;
    return light > 0 && a + b < 1 ? sqrt(1 - pow(light / energy, 2)) : NAN;
}

double hw_horizons_last_found(const hw_series *table) {
    for (int i = table->rows - 1; i >= 0; i--)
        if (columns_of(hw_series_row(table, i), HW_ALL_HOLES)[FOUND] != 0)
            return hw_series_row(table, i)[0];
    return NAN;
}

double hw_horizons_last_search(const hw_series *table) {
    return table->rows > 0 ? hw_series_row(table, table->rows - 1)[0] : NAN;
}

int hw_horizons_at(const hw_series *shapes, int d, double time, hw_numbered_shape *found) {
    int first = shapes->rows;
    while (first > 0 && hw_series_row(shapes, first - 1)[0] == time)
        first--;
    for (int i = first; i < shapes->rows; i++) {
        const double *row = hw_series_row(shapes, i);
        double centre[3];
        hw_point_on_grid(d, row + SHAPE_CENTRE, centre);
        found[i - first] = (hw_numbered_shape){(int)row[NUMBER], shape_in(shapes, i, d, centre)};
    }
    return shapes->rows - first;
}

bool hw_horizons_last_size(const hw_series *table, int hole, double centre[3], double *least,
                           double *greatest) {
    for (int row = table->rows - 1; row >= 0; row--) {
        const double *columns = columns_of(hw_series_row(table, row), hole);
        if (columns[FOUND] == 0)
            continue;
        memcpy(centre, columns + CENTRE, 3 * sizeof *centre);
        *least = columns[R_MIN];
        *greatest = columns[R_MAX];
        return true;
    }
    return false;
}

int hw_horizons_outermost(const hw_series *shapes, int d, int hole_count, double time,
                          hw_shape *outermost) {
    hw_numbered_shape *found = HW_NEW(hw_numbered_shape, 1 + hole_count);
    const int all = hw_horizons_at(shapes, d, time, found);
    const bool common = all > 0 && found[0].number == HW_ALL_HOLES + 1;
    const int count = common ? 1 : all == hole_count ? all : 0;
    for (int i = 0; i < count; i++)
        outermost[i] = found[i].shape;
    free(found);
    return count;
}

hw_series hw_horizons_bulge(const hw_series *shapes, int m) {
    hw_series bulge = {.columns = 3};
    for (int i = 0; i < shapes->rows; i++) {
        const double *row = hw_series_row(shapes, i);
        if (row[NUMBER] != HW_ALL_HOLES + 1)
            continue;
        const hw_shape shape = shape_in(shapes, i, 3, row + SHAPE_CENTRE);
        hw_shape_bulge(&shape, m, hw_series_append(&bulge, row[0]) + 1);
    }
    return bulge;
}

/* J / M^((D-2)/(D-3)) as the summary gives it. Myers and Perry's a is (D-2) J / 2M. */
static double usual_spin(int D, double spin) {
    return D == 4 ? spin : (D - 2) / 2.0 * hw_horizon_radius(D, hw_mass_from_mu(D, 1)) * spin;
}

void hw_horizons_remnant_spin(const hw_series *table, const hw_series *spins, int D,
                              double angular_momentum[3], double *spin) {
    for (int age = 1; age <= table->rows; age++) {
        const double *columns = columns_of(hw_series_row(table, table->rows - age), HW_ALL_HOLES);
        if (columns[FOUND] == 0)
            continue;
        *spin = usual_spin(D, columns[SPIN]);
        HW_FOR_AXES(axis)
            if (spins->columns == 0) /* with two axes, D = 4 can rotate about x */
                angular_momentum[axis] = axis == 0 ? columns[J] : 0;
            else
                angular_momentum[axis] =
                    age <= spins->rows
                        ? spin_of(hw_series_row(spins, spins->rows - age), HW_ALL_HOLES)[axis]
                        : NAN;
        return;
    }
}
