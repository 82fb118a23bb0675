#include "measure/extraction.h"

#include "base/memory.h"
#include "mesh/comm.h"
#include "mesh/probe.h"
#include "physics/adm.h"

#include <string.h>

typedef struct {
    double folded[3];
    int reflections, point;
} sorted_point;

static int compare_points(const void *first, const void *second) {
    const sorted_point *a = first, *b = second;
    HW_FOR_AXES(axis)
        if (a->folded[axis] != b->folded[axis])
            return a->folded[axis] < b->folded[axis] ? -1 : 1;
    return a->reflections - b->reflections;
}

/* The quadrature is exactly symmetric, so sorting puts each point after its evolved image. */
static int *find_images(const hw_grid *grid, const hw_sphere *sphere) {
    sorted_point *points = HW_NEW(sorted_point, sphere->count);
    for (int p = 0; p < sphere->count; p++) {
        points[p].point = p;
        hw_grid_fold(grid, sphere->direction[p], points[p].folded);
        HW_FOR_AXES(axis)
            points[p].reflections += points[p].folded[axis] != sphere->direction[p][axis];
    }
    qsort(points, (size_t)sphere->count, sizeof *points, compare_points);
    int *images = HW_NEW(int, sphere->count);
    for (int i = 0, image = 0; i < sphere->count; i++) {
        image = points[i].reflections == 0 ? points[i].point : image;
        images[points[i].point] = image;
    }
    free(points);
    return images;
}

hw_extraction *hw_extraction_create(const hw_grid *grid, hw_waves *waves, const double centre[3]) {
    hw_extraction *x = HW_NEW(hw_extraction, 1);
    x->waves = waves;
    HW_FOR_AXES(axis)
        x->centre[axis] = centre[axis];
    x->levels = HW_NEW(int, waves->radius_count);
    for (int r = 0; r < waves->radius_count; r++)
        x->levels[r] = hw_grid_level_around(grid, centre, waves->radii[r]);
    x->images = find_images(grid, waves->sphere);
    x->projector = hw_projector_create(waves->sphere, hw_waves_highest_projection(waves));
    x->fields = HW_NEW(hw_fields, (size_t)waves->radius_count * (size_t)waves->sphere->count);
    return x;
}

void hw_extraction_destroy(hw_extraction *extraction) {
    hw_waves_destroy(extraction->waves);
    free(extraction->levels);
    free(extraction->images);
    free(extraction->projector);
    free(extraction->fields);
    free(extraction);
}

/* Reflecting x reverses m_2, and reflecting y or z reverses m_3. */
static double image_sign(const hw_sphere *sphere, int point, int image, hw_omega_component c) {
    const double *here = sphere->direction[point], *there = sphere->direction[image];
    const bool flips_2 = here[0] != there[0];
    const bool flips_3 = (here[1] != there[1]) != (here[2] != there[2]);
    const bool odd_in_2 = c == HW_OMEGA_23 || c == HW_OMEGA_2W;
    const bool odd_in_3 = c == HW_OMEGA_23 || c == HW_OMEGA_3W;
    return (flips_2 && odd_in_2) != (flips_3 && odd_in_3) ? -1 : 1;
}

static void measure_point(const hw_extraction *x, const hw_evolution *e, int radius, int point,
                          hw_error *error) {
    const hw_waves *waves = x->waves;
    double offset[3], position[3];
    HW_FOR_AXES(axis) {
        offset[axis] = waves->radii[radius] * waves->sphere->direction[point][axis];
        position[axis] = x->centre[axis] + offset[axis];
    }
    hw_sample u[HW_MAX_VARIABLES];
    if (!hw_mesh_probe(e->mesh, x->levels[radius], position, 0, e->variables.count, u))
        return;

    const hw_symmetry symmetry = e->scheme.symmetry;
    hw_adm_point adm;
    hw_adm_from_bssn(symmetry, &e->variables, offset, u, &adm);
    x->fields[radius * waves->sphere->count + point] =
        hw_fields_at(symmetry, &adm, &u[e->variables.alpha], &u[e->variables.beta]);
    hw_omega omega;
    const hw_weyl_status status = hw_weyl_omega(symmetry, &adm, &omega);
    if (status != HW_WEYL_OK)
        hw_fail(
            error, HW_EVOLUTION_FAILED,
            "the evolution failed: at time t = %.6g, on level %d, at the position of the sphere "
            "of radius %g, %s",
            hw_evolution_time(e), x->levels[radius], waves->radii[radius], hw_weyl_message(status));
    for (int c = 0; c < HW_OMEGA_COMPONENTS; c++) {
        double *values = hw_waves_at(waves, waves->omega.rows - 1, radius, (hw_omega_component)c);
        if (values)
            values[point] = omega.component[c];
    }
}

static void fill_images(const hw_extraction *x, int radius) {
    const hw_sphere *sphere = x->waves->sphere;
    for (hw_omega_component c = 0; c < HW_OMEGA_COMPONENTS; c++) {
        double *values = hw_waves_at(x->waves, x->waves->omega.rows - 1, radius, c);
        for (int p = 0; values && p < sphere->count; p++)
            values[p] = image_sign(sphere, p, x->images[p], c) * values[x->images[p]];
    }
}

/* Rank 0 sums over all the points in their order, so the ranks do not change a bit. */
static void add_projections(const hw_extraction *x, double time) {
    const hw_sphere *sphere = x->waves->sphere;
    hw_series_append(&x->waves->projections, time);
    for (int r = 0; r < x->waves->radius_count; r++)
        for (int p = 0; p < sphere->count; p++) {
            hw_fields fields = x->fields[r * sphere->count + x->images[p]];
            if (sphere->direction[p][0] != sphere->direction[x->images[p]][0])
                fields = hw_fields_reflected(fields);
            hw_project(x->projector, p, &fields,
                       hw_waves_projections(x->waves, x->waves->projections.rows - 1, r));
        }
}

bool hw_extraction_measure(hw_extraction *x, const hw_evolution *e, hw_error *error) {
    hw_series *series = &x->waves->omega;
    if (hw_rank() > 0)
        series->rows = 0;
    double *row = hw_series_append(series, hw_evolution_time(e));
    const size_t points = (size_t)x->waves->radius_count * (size_t)x->waves->sphere->count;
    memset(x->fields, 0, points * sizeof *x->fields);
    for (int r = 0; r < x->waves->radius_count; r++)
        for (int p = 0; p < x->waves->sphere->count; p++)
            if (x->images[p] == p)
                measure_point(x, e, r, p, error);
    if (!hw_agree(error)) {
        series->rows--;
        return false;
    }
    hw_merge(row + 1, (size_t)series->columns - 1);
    for (int r = 0; r < x->waves->radius_count; r++)
        fill_images(x, r);
    hw_merge((double *)x->fields, points * HW_FIELD_NUMBERS);
    if (hw_rank() == 0)
        add_projections(x, row[0]);
    return true;
}
