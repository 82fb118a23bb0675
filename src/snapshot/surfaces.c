/* VTK's XML polygons, in the viewer's axes of the snapshots. A horizon is a net of points: a
 * pole on +X, then rings around X that each start towards +Y, and a pole on -X. */
#include "snapshot/surfaces.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/directory.h"
#include "io/file.h"
#include "io/step_files.h"

#include <math.h>

/* An odd number of rings puts one on the equator, which is the rim of a fast hole. */
enum { RINGS = 47, AROUND = 32, POINTS = 2 + RINGS * AROUND, FACES = (RINGS + 1) * AROUND };

/* The poles count as the rings -1 and RINGS. */
static int point_at(int ring, int turn) {
    return ring < 0 ? 0 : ring == RINGS ? POINTS - 1 : 1 + ring * AROUND + turn % AROUND;
}

/* Directions that are evenly spaced would miss the rim of a thin horizon. So they are drawn
 * together along X, as far as the horizon is thinner that way. */
static void add_points(hw_text *xml, const hw_shape *shape) {
    const double aspect = (hw_shape_radius(shape, (double[]){1, 0, 0}) +
                           hw_shape_radius(shape, (double[]){-1, 0, 0})) /
                          (2 * hw_shape_radius(shape, (double[]){0, 1, 0}));
    for (int ring = -1; ring <= RINGS; ring++) {
        const bool pole = ring < 0 || ring == RINGS;
        const double even = M_PI * (ring + 1) / (RINGS + 1);
        const double theta = atan2(sin(even), fmin(aspect, 1) * cos(even));
        for (int turn = 0; turn < (pole ? 1 : AROUND); turn++) {
            const double phi = 2 * M_PI * turn / AROUND;
            const double unit[3] = {cos(theta), sin(theta) * cos(phi), sin(theta) * sin(phi)};
            const double r = hw_shape_radius(shape, unit);
            HW_FOR_AXES(axis)
                hw_text_add(xml, "%.7g%c", shape->centre[axis] + r * unit[axis],
                            axis < 2 ? ' ' : '\n');
        }
    }
}

/* The faces at a pole have three corners, and the others four. */
static int corners_of(int face) {
    return face < AROUND || face >= FACES - AROUND ? 3 : 4;
}

/* Anticlockwise, as seen from outside. */
static void add_faces(hw_text *xml, int first) {
    for (int ring = -1; ring < RINGS; ring++)
        for (int turn = 0; turn < AROUND; turn++) {
            const int corners[] = {point_at(ring, turn), point_at(ring + 1, turn),
                                   point_at(ring + 1, turn + 1), point_at(ring, turn + 1)};
            for (int i = 0; i < 4; i++)
                if (corners[i] != corners[(i + 1) % 4])
                    hw_text_add(xml, "%d ", first + corners[i]);
            hw_text_add(xml, "\n");
        }
}

static void open_array(hw_text *xml, const char *type, const char *name, int components) {
    hw_text_add(xml,
                "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n",
                type, name, components);
}

static void add_piece(hw_text *xml, int count, const hw_numbered_shape *horizons) {
    hw_text_add(xml, "<Piece NumberOfPoints=\"%d\" NumberOfPolys=\"%d\">\n<PointData>\n",
                count * POINTS, count * FACES);
    open_array(xml, "Int32", "horizon", 1);
    for (int p = 0; p < count * POINTS; p++)
        hw_text_add(xml, "%d\n", horizons[p / POINTS].number);
    hw_text_add(xml, "</DataArray>\n</PointData>\n<Points>\n");
    open_array(xml, "Float32", "position", 3);
    for (int h = 0; h < count; h++)
        add_points(xml, &horizons[h].shape);
    hw_text_add(xml, "</DataArray>\n</Points>\n<Polys>\n");
    open_array(xml, "Int32", "connectivity", 1);
    for (int h = 0; h < count; h++)
        add_faces(xml, h * POINTS);
    hw_text_add(xml, "</DataArray>\n");
    open_array(xml, "Int32", "offsets", 1);
    for (int face = 0, end = 0; face < count * FACES; face++) {
        end += corners_of(face % FACES);
        hw_text_add(xml, "%d\n", end);
    }
    hw_text_add(xml, "</DataArray>\n</Polys>\n</Piece>\n");
}

static hw_text open_file(const char *type) {
    hw_text xml = {0};
    hw_text_add(&xml, "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"0.1\">\n<%s>\n",
                type, type);
    return xml;
}

bool hw_surfaces_write(const char *directory, long long step, int count,
                       const hw_numbered_shape *horizons, hw_error *error) {
    hw_text xml = open_file("PolyData");
    add_piece(&xml, count, horizons);
    hw_text_add(&xml, "</PolyData>\n</VTKFile>\n");
    char *folder = hw_format("%s/%s", directory, HW_SURFACES.folder);
    char *path = hw_step_path(directory, HW_SURFACES, step);
    const bool ok =
        hw_directory_create(folder, error) && hw_file_write(path, xml.bytes, xml.size, error);
    free(path);
    free(folder);
    free(xml.bytes);
    return ok;
}

/* A run that an older release began has snapshots without surfaces, where a viewer would show
 * those of another time. */
static bool fill_gaps(const char *directory, hw_error *error) {
    hw_steps surfaces, snapshots = {0};
    bool ok = hw_steps_list(directory, HW_SURFACES, &surfaces, error) &&
              (surfaces.count == 0 || hw_steps_list(directory, HW_SNAPSHOTS, &snapshots, error));
    for (int i = 0, next = 0; i < snapshots.count && ok; i++) {
        while (next < surfaces.count - 1 && surfaces.step[next] < snapshots.step[i])
            next++;
        if (surfaces.step[next] != snapshots.step[i])
            ok = hw_surfaces_write(directory, snapshots.step[i], 0, NULL, error);
    }
    free(surfaces.step);
    free(snapshots.step);
    return ok;
}

bool hw_surfaces_index(const char *directory, const hw_evolution *e, hw_error *error) {
    hw_steps steps = {0};
    bool ok = fill_gaps(directory, error) && hw_steps_list(directory, HW_SURFACES, &steps, error);
    hw_text xml = open_file("Collection");
    int count = 0;
    for (; count < steps.count && steps.step[count] <= e->step; count++) {
        char *file = hw_step_path(".", HW_SURFACES, steps.step[count]);
        hw_text_add(&xml, "<DataSet timestep=\"");
        hw_text_add_real(&xml, (double)steps.step[count] * e->dt);
        hw_text_add(&xml, "\" file=\"%s\"/>\n", file + 2);
        free(file);
    }
    hw_text_add(&xml, "</Collection>\n</VTKFile>\n");

    char *path = hw_format("%s/horizons.pvd", directory);
    ok = ok &&
         (count > 0 ? hw_file_write(path, xml.bytes, xml.size, error)
                    : hw_file_remove(path, error)) &&
         (count == steps.count || hw_steps_keep(directory, HW_SURFACES, 0, e->step, error));
    free(path);
    free(xml.bytes);
    free(steps.step);
    return ok;
}
