#include "measure/extraction.h"

#include "base/memory.h"
#include "base/threads.h"
#include "mesh/comm.h"
#include "mesh/probe.h"
#include "physics/adm.h"
#include "waves/pseudotensor.h"

#include <math.h>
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
static void find_images(hw_extraction *x, const hw_grid *grid) {
    const hw_sphere *sphere = x->waves->sphere;
    sorted_point *points = HW_NEW(sorted_point, sphere->count);
    for (int p = 0; p < sphere->count; p++) {
        points[p].point = p;
        points[p].reflections = (int)hw_grid_fold(grid, sphere->direction[p], points[p].folded);
    }
    qsort(points, (size_t)sphere->count, sizeof *points, compare_points);
    x->measured = HW_NEW(int, sphere->count);
    x->images = HW_NEW(int, sphere->count);
    for (int i = 0; i < sphere->count; i++) {
        if (points[i].reflections == 0)
            x->measured[x->measured_count++] = points[i].point;
        x->images[points[i].point] = x->measured_count - 1;
    }
    free(points);
}

hw_extraction *hw_extraction_create(const hw_grid *grid, hw_waves *waves, const double centre[3]) {
    hw_extraction *x = HW_NEW(hw_extraction, 1);
    x->waves = waves;
    HW_FOR_AXES(axis)
        x->centre[axis] = centre[axis];
    x->levels = HW_NEW(int, waves->radius_count);
    for (int r = 0; r < waves->radius_count; r++)
        x->levels[r] = hw_grid_level_around(grid, centre, waves->radii[r]);
    find_images(x, grid);
    x->projector = hw_projector_create(waves->sphere, hw_waves_highest_projection(waves));
    x->readings = HW_NEW(hw_reading, (size_t)waves->radius_count * (size_t)x->measured_count);
    return x;
}

void hw_extraction_destroy(hw_extraction *extraction) {
    hw_waves_destroy(extraction->waves);
    free(extraction->levels);
    free(extraction->measured);
    free(extraction->images);
    free(extraction->projector);
    free(extraction->readings);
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

typedef struct {
    const hw_extraction *extraction;
    const hw_evolution *evolution;
    hw_weyl_status *statuses; /* one for each reading */
} survey;

static void measure_point(void *context, int item) {
    const survey *s = context;
    const hw_extraction *x = s->extraction;
    const hw_evolution *e = s->evolution;
    const int radius = item / x->measured_count, point = x->measured[item % x->measured_count];
    hw_reading *reading = &x->readings[item];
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
    reading->fields = hw_fields_at(symmetry, &adm, &u[e->variables.alpha], &u[e->variables.beta]);
    reading->flux =
        hw_pseudotensor_flux(symmetry, &adm, &u[e->variables.alpha], &u[e->variables.beta]);
    s->statuses[item] = hw_weyl_omega(symmetry, &adm, &reading->omega);
}

static void measure_points(const hw_extraction *x, const hw_evolution *e, hw_error *error) {
    const int count = x->waves->radius_count * x->measured_count;
    survey s = {x, e, HW_NEW(hw_weyl_status, count)};
    hw_parallel_for(count, measure_point, &s);
    for (int i = 0; i < count; i++)
        if (s.statuses[i] != HW_WEYL_OK)
            hw_fail(error, HW_EVOLUTION_FAILED,
                    "the evolution failed: at time t = %.6g, on level %d, at the position of the "
                    "sphere "
                    "of radius %g, %s",
                    hw_evolution_time(e), x->levels[i / x->measured_count],
                    x->waves->radii[i / x->measured_count], hw_weyl_message(s.statuses[i]));
    free(s.statuses);
}

static void record_point(const hw_extraction *x, int radius, int point) {
    const hw_waves *waves = x->waves;
    const hw_sphere *sphere = waves->sphere;
    const int image = x->measured[x->images[point]];
    const hw_reading *reading = &x->readings[radius * x->measured_count + x->images[point]];
    for (hw_omega_component c = 0; c < HW_OMEGA_COMPONENTS; c++) {
        double *values = hw_waves_at(waves, waves->omega.rows - 1, radius, c);
        if (values)
            values[point] = image_sign(sphere, point, image, c) * reading->omega.component[c];
    }
    hw_series_row(&waves->flux, waves->flux.rows - 1)[1 + radius] +=
        sphere->weight[point] * pow(waves->radii[radius], sphere->symmetry.dimensions - 2) *
        reading->flux;
    const bool reflected = sphere->direction[point][0] != sphere->direction[image][0];
    const hw_fields fields = reflected ? hw_fields_reflected(reading->fields) : reading->fields;
    hw_project(x->projector, point, &fields,
               hw_waves_projections(waves, waves->projections.rows - 1, radius));
}

/* One thread of rank 0 sums over a sphere's points in their order, so that no bit can change. */
static void record_sphere(void *extraction, int radius) {
    const hw_extraction *x = extraction;
    for (int p = 0; p < x->waves->sphere->count; p++)
        record_point(x, radius, p);
}

static void record(hw_extraction *x, double time) {
    hw_series_append(&x->waves->omega, time);
    hw_series_append(&x->waves->projections, time);
    hw_series_append(&x->waves->flux, time);
    hw_parallel_for(x->waves->radius_count, record_sphere, x);
}

bool hw_extraction_measure(hw_extraction *x, const hw_evolution *e, hw_error *error) {
    const size_t bytes =
        (size_t)x->waves->radius_count * (size_t)x->measured_count * sizeof *x->readings;
    memset(x->readings, 0, bytes);
    measure_points(x, e, error);
    if (!hw_agree(error))
        return false;
    hw_collect((double *)x->readings, bytes / sizeof(double));
    if (hw_rank() == 0)
        record(x, hw_evolution_time(e));
    return true;
}
