#include "waves/projections.h"

#include "base/memory.h"

#include <math.h>

/* Each is also how often the harmonic is differentiated. */
enum { SCALAR, VECTOR, SHEAR };

static const struct {
    const char *name;
    int rank;
} table[HW_FIELDS] = {
    {"lapse", SCALAR},          {"shift_r", SCALAR},       {"shift_2", VECTOR},
    {"metric_rr", SCALAR},      {"metric_r2", VECTOR},     {"metric_mean", SCALAR},
    {"metric_shear", SHEAR},    {"curvature_rr", SCALAR},  {"curvature_r2", VECTOR},
    {"curvature_mean", SCALAR}, {"curvature_shear", SHEAR}};

const char *hw_field_name(hw_field field) {
    return table[field].name;
}

typedef struct {
    hw_symmetry symmetry;
    double radial[3], polar[3];
} frame;

static frame frame_at(hw_symmetry symmetry, const double position[3]) {
    frame f = {.symmetry = symmetry};
    double across = 0;
    for (int i = 1; i < symmetry.grid_dimensions; i++)
        across += position[i] * position[i];
    const double r = sqrt(position[0] * position[0] + across), sine = sqrt(across) / r;
    for (int i = 0; i < symmetry.grid_dimensions; i++) {
        f.radial[i] = position[i] / r;
        f.polar[i] = i == 0 ? -sine : f.radial[0] * f.radial[i] / sine;
    }
    return f;
}

/* The frame does not turn along a ray, so d/dr acts on the Cartesian component alone. */
static void add(hw_fields *fields, int field, const frame *f, double factor, const hw_sample *u) {
    fields->value[field] += factor * u->value;
    for (int i = 0; i < f->symmetry.grid_dimensions; i++)
        fields->d_r[field] += factor * f->radial[i] * u->d[i];
}

/* Fills the four fields from `first` on: rr, r2, mean and shear. */
static void add_tensor(hw_fields *fields, int first, const frame *f, const hw_sample T[4][4],
                       const hw_sample *T_ww) {
    const int d = f->symmetry.grid_dimensions, D2 = f->symmetry.dimensions - 2;
    const double *r = f->radial, *p = f->polar;
    for (int j = 0; j < d; j++)
        for (int i = 0; i <= j; i++) {
            const double count = i == j ? 1 : 2;
            const double along_sphere = (i == j) - count * r[i] * r[j];
            const double polar = count * p[i] * p[j];
            add(fields, first, f, count * r[i] * r[j], &T[i][j]);
            add(fields, first + 1, f, count * (r[i] * p[j] + p[i] * r[j]) / 2, &T[i][j]);
            add(fields, first + 2, f, along_sphere / D2, &T[i][j]);
            add(fields, first + 3, f, polar - (along_sphere - polar) / (D2 - 1), &T[i][j]);
        }
    const double off_grid = D2 + 1 - d;
    const hw_sample *ww = f->symmetry.rotation ? &T[d][d] : T_ww;
    if (off_grid > 0) {
        add(fields, first + 2, f, off_grid / D2, ww);
        add(fields, first + 3, f, -off_grid / (D2 - 1), ww);
    }
}

hw_fields hw_fields_at(hw_symmetry symmetry, const hw_adm_point *adm, const hw_sample *lapse,
                       const hw_sample *shift) {
    const frame f = frame_at(symmetry, adm->position);
    hw_fields fields = {0};
    add(&fields, HW_FIELD_LAPSE, &f, 1, lapse);
    for (int i = 0; i < symmetry.grid_dimensions; i++) {
        add(&fields, HW_FIELD_SHIFT_R, &f, f.radial[i], &shift[i]);
        add(&fields, HW_FIELD_SHIFT_2, &f, f.polar[i], &shift[i]);
    }
    add_tensor(&fields, HW_FIELD_METRIC_RR, &f, adm->metric, &adm->metric_ww);
    add_tensor(&fields, HW_FIELD_CURVATURE_RR, &f, adm->curvature, &adm->curvature_ww);
    return fields;
}

hw_fields hw_fields_reflected(hw_fields fields) {
    for (int field = 0; field < HW_FIELDS; field++)
        if (table[field].rank == VECTOR) {
            fields.value[field] = -fields.value[field];
            fields.d_r[field] = -fields.d_r[field];
        }
    return fields;
}

double hw_gegenbauer(int degree, double lambda, double x) {
    double previous = 0, current = 1;
    for (int k = 1; k <= degree; k++) {
        const double next =
            (2 * (k + lambda - 1) * x * current - (k + 2 * lambda - 2) * previous) / k;
        previous = current;
        current = next;
    }
    return current;
}

/* From C_l^(lambda), before it is normalised, by d C_l^(lambda) / dx = 2 lambda C_(l-1)^(lambda+1).
 */
static double basis(const hw_sphere *sphere, int point, int l, int rank) {
    const double x = sphere->direction[point][0], sine = sqrt((1 - x) * (1 + x));
    double lambda = (sphere->symmetry.dimensions - 3) / 2.0, factor = 1;
    for (int i = 0; i < rank; i++, lambda++)
        factor *= -2 * lambda * sine;
    return factor * hw_gegenbauer(l - rank, lambda, x);
}

static double squared_norm(const hw_sphere *sphere, int l, int rank) {
    double sum = 0;
    for (int p = 0; p < sphere->count; p++)
        sum += sphere->weight[p] * pow(basis(sphere, p, l, rank), 2);
    return sum;
}

hw_fields *hw_projector_create(const hw_sphere *sphere, int highest) {
    const double area = hw_sphere_area(sphere->symmetry.dimensions - 2);
    hw_fields *projector = HW_NEW(hw_fields, (size_t)sphere->count * HW_PROJECTIONS);
    for (int field = 0; field < HW_FIELDS; field++) {
        const int rank = table[field].rank;
        for (int l = rank; l <= highest; l++) {
            const double scale =
                sqrt(squared_norm(sphere, l, SCALAR) / area) / squared_norm(sphere, l, rank);
            for (int p = 0; p < sphere->count; p++) {
                hw_fields *weight = &projector[p * HW_PROJECTIONS + l];
                weight->value[field] = weight->d_r[field] =
                    scale * sphere->weight[p] * basis(sphere, p, l, rank);
            }
        }
    }
    return projector;
}

void hw_project(const hw_fields *projector, int point, const hw_fields *fields,
                hw_fields coefficients[HW_PROJECTIONS]) {
    for (int l = 0; l < HW_PROJECTIONS; l++) {
        const hw_fields *weight = &projector[point * HW_PROJECTIONS + l];
        for (int field = 0; field < HW_FIELDS; field++) {
            coefficients[l].value[field] += weight->value[field] * fields->value[field];
            coefficients[l].d_r[field] += weight->d_r[field] * fields->d_r[field];
        }
    }
}
