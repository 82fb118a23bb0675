/* VTK's XML polygons, in the viewer's axes of the snapshots. A horizon is a net of points: a
 * pole on +X, then rings around X that each start towards +Y, and a pole on -X. */
#include "snapshot/surfaces.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/directory.h"
#include "io/file.h"
#include "io/step_files.h"

#include <math.h>

/* An odd number of rings puts one on the equator, which is the rim of a fast hole. A tube has a
 * ring at every so many of its nodes. */
enum { RINGS = 47, AROUND = 32, NODES_PER_RING = 3 };

/* A surface is one of the horizons, or else the tube. */
typedef struct {
    int number, rings;
    const hw_shape *shape;
    const hw_tube *tube;
} net;

static int points_of(const net *n) {
    return 2 + n->rings * AROUND;
}

/* The poles count as the rings -1 and n->rings. */
static int point_at(const net *n, int ring, int turn) {
    return ring < 0 ? 0 : ring == n->rings ? points_of(n) - 1 : 1 + ring * AROUND + turn % AROUND;
}

/* Directions that are evenly spaced would miss the rim of a thin horizon. So they are drawn
 * together along X, as far as the horizon is thinner that way. */
static void add_shape(hw_text *xml, const hw_shape *shape) {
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

/* A whole period, closed by a disc at each end. */
static void add_tube(hw_text *xml, const net *n) {
    const hw_tube_node *last = &n->tube->nodes[n->tube->count - 1];
    hw_text_add(xml, "%.7g 0 0\n", last->x[0]);
    for (int ring = 0; ring < n->rings; ring++) {
        const bool mirrored = 2 * ring >= n->rings;
        const double *x = last[-NODES_PER_RING * (mirrored ? n->rings - 1 - ring : ring)].x;
        for (int turn = 0; turn < AROUND; turn++)
            hw_text_add(xml, "%.7g %.7g %.7g\n", mirrored ? -x[0] : x[0],
                        x[1] * cos(2 * M_PI * turn / AROUND), x[1] * sin(2 * M_PI * turn / AROUND));
    }
    hw_text_add(xml, "%.7g 0 0\n", -last->x[0]);
}

/* Anticlockwise, as seen from outside. Those at a pole have three corners, and the others four. */
static void add_faces(hw_text *xml, hw_text *ends, int *count, const net *n, int first) {
    for (int ring = -1; ring < n->rings; ring++)
        for (int turn = 0; turn < AROUND; turn++) {
            const int corners[] = {point_at(n, ring, turn), point_at(n, ring + 1, turn),
                                   point_at(n, ring + 1, turn + 1), point_at(n, ring, turn + 1)};
            for (int i = 0; i < 4; i++)
                if (corners[i] != corners[(i + 1) % 4]) {
                    hw_text_add(xml, "%d ", first + corners[i]);
                    ++*count;
                }
            hw_text_add(xml, "\n");
            hw_text_add(ends, "%d\n", *count);
        }
}

static void open_array(hw_text *xml, const char *type, const char *name, int components) {
    hw_text_add(xml,
                "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n",
                type, name, components);
}

static void add_piece(hw_text *xml, int count, const net *nets) {
    int points = 0, faces = 0, corners = 0;
    for (const net *n = nets; n < nets + count; n++) {
        points += points_of(n);
        faces += (n->rings + 1) * AROUND;
    }
    hw_text_add(xml, "<Piece NumberOfPoints=\"%d\" NumberOfPolys=\"%d\">\n<PointData>\n", points,
                faces);
    open_array(xml, "Int32", "horizon", 1);
    for (const net *n = nets; n < nets + count; n++)
        for (int p = 0; p < points_of(n); p++)
            hw_text_add(xml, "%d\n", n->number);
    hw_text_add(xml, "</DataArray>\n</PointData>\n<Points>\n");
    open_array(xml, "Float32", "position", 3);
    for (const net *n = nets; n < nets + count; n++)
        if (n->shape)
            add_shape(xml, n->shape);
        else
            add_tube(xml, n);
    hw_text_add(xml, "</DataArray>\n</Points>\n<Polys>\n");
    open_array(xml, "Int32", "connectivity", 1);
    hw_text ends = {0};
    open_array(&ends, "Int32", "offsets", 1);
    for (int i = 0, first = 0; i < count; first += points_of(&nets[i++]))
        add_faces(xml, &ends, &corners, &nets[i], first);
    hw_text_add(xml, "</DataArray>\n%s</DataArray>\n</Polys>\n</Piece>\n", ends.bytes);
    free(ends.bytes);
}

static hw_text open_file(const char *type) {
    hw_text xml = {0};
    hw_text_add(&xml, "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"0.1\">\n<%s>\n",
                type, type);
    return xml;
}

bool hw_surfaces_write(const char *directory, long long step, const hw_horizons_now *found,
                       hw_error *error) {
    net nets[2 + HW_MAX_HOLES];
    int count = 0;
    for (; count < found->count; count++)
        nets[count] =
            (net){found->shapes[count].number, RINGS, .shape = &found->shapes[count].shape};
    if (found->tube.count > 0)
        nets[count++] = (net){.rings = 2 * ((found->tube.count - 1) / NODES_PER_RING + 1),
                              .tube = &found->tube};
    hw_text xml = open_file("PolyData");
    add_piece(&xml, count, nets);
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
            ok = hw_surfaces_write(directory, snapshots.step[i], &(hw_horizons_now){0}, error);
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
