/* XDMF 2: a temporal collection of flat spatial collections of rectilinear tiles, the one form that
 * all of ParaView's readers take. It holds no text of the user's but names from a fixed list. */
#include "base/memory.h"
#include "base/text.h"
#include "io/file.h"
#include "io/step_files.h"
#include "measure/quantities.h"
#include "mesh/tiles.h"
#include "snapshot/snapshot.h"

/* Slowest first, with `extra` more than the cells along each axis. */
static void add_shape(hw_text *xml, int d, hw_box box, int extra) {
    for (int axis = d - 1; axis >= 0; axis--)
        hw_text_add(xml, "%d%s", hw_box_size(box, axis) + extra, axis > 0 ? " " : "");
}

static void add_item(hw_text *xml, int d, hw_box box, int extra, const char *file, const char *tile,
                     const char *name) {
    hw_text_add(xml, "<DataItem Dimensions=\"");
    add_shape(xml, d, box, extra);
    hw_text_add(xml, "\" NumberType=\"Float\" Precision=\"8\" Format=\"HDF\">%s:/%s/%s</DataItem>",
                file, tile, name);
}

static void add_tile(hw_text *xml, const hw_params *p, const char *file, const hw_tile *tile) {
    const int d = p->spacetime.grid_dimensions;
    hw_text_add(xml, "  <Grid Name=\"%s\" GridType=\"Uniform\">\n", tile->name);
    hw_text_add(xml, "   <Topology TopologyType=\"%dDRectMesh\" Dimensions=\"", d);
    add_shape(xml, d, tile->box, 1);
    hw_text_add(xml, "\"/>\n   <Geometry GeometryType=\"%s\">\n", d == 2 ? "VXVY" : "VXVYVZ");
    for (int axis = 0; axis < d; axis++) {
        hw_text_add(xml, "    ");
        add_item(xml, 1, (hw_box){.hi = {hw_box_size(tile->box, axis)}}, 1, file, tile->name,
                 (char[]){hw_index_letter(p->spacetime, axis), 0});
        hw_text_add(xml, "\n");
    }
    hw_text_add(xml, "   </Geometry>\n");
    for (int f = 0; f < p->output.field_count; f++) {
        hw_text_add(xml, "   <Attribute Name=\"%s\" AttributeType=\"Scalar\" Center=\"Cell\">",
                    p->output.fields[f]);
        add_item(xml, d, tile->box, 0, file, tile->name, p->output.fields[f]);
        hw_text_add(xml, "</Attribute>\n");
    }
    hw_text_add(xml, "  </Grid>\n");
}

static void add_snapshot(hw_text *xml, const hw_params *p, const hw_evolution *e, long long step) {
    hw_layout layout = hw_history_layout_at(&e->history, (double)step);
    const hw_tiles tiles = hw_tiles_of(&layout);
    hw_layout_destroy(&layout);
    char *file = hw_step_path(".", HW_SNAPSHOTS, step);
    hw_text_add(xml, " <Grid Name=\"mesh\" GridType=\"Collection\" CollectionType=\"Spatial\">\n");
    hw_text_add(xml, "  <Time Value=\"");
    hw_text_add_real(xml, (double)step * e->dt);
    hw_text_add(xml, "\"/>\n");
    for (int t = 0; t < tiles.count; t++)
        add_tile(xml, p, file + 2, &tiles.list[t]);
    hw_text_add(xml, " </Grid>\n");
    free(file);
    free(tiles.list);
}

static bool is_odd(const hw_evolution *e, const hw_quantity *q, int axis) {
    const hw_symmetry symmetry = e->scheme.symmetry;
    const int d = symmetry.grid_dimensions;
    if (q->kind == HW_EVOLVED)
        return e->variables.table[q->index].parity[axis] < 0;
    if (q->kind == HW_CONSTRAINT) /* the momentum constraint is a vector, as the shift is */
        return q->index > 0 &&
               e->variables.table[e->variables.beta + q->index - 1].parity[axis] < 0;
    if (axis == d - 1 &&
        d < symmetry.dimensions - 1) /* a rotation, which carries the frame along */
        return false;
    return q->index == HW_OMEGA_23 || q->index == (axis == 0 ? HW_OMEGA_2W : HW_OMEGA_3W);
}

/* The fields that change their sign when these axes are reversed. */
static void add_symmetry(hw_text *xml, const hw_params *p, const hw_evolution *e, const char *name,
                         hw_axis_set reversed) {
    const hw_quantities all = hw_quantities_for(p->evolution.formulation, p->spacetime);
    hw_text_add(xml, "<Information Name=\"%s\" Value=\"odd:", name);
    for (int f = 0; f < p->output.field_count; f++) {
        bool odd = false;
        HW_FOR_AXES(axis)
            if (hw_has_axis(reversed, axis))
                odd ^= is_odd(e, hw_quantities_find(&all, p->output.fields[f]), axis);
        if (odd)
            hw_text_add(xml, " %s", p->output.fields[f]);
    }
    hw_text_add(xml, "\"/>\n");
}

static void add_symmetries(hw_text *xml, const hw_params *p, const hw_evolution *e) {
    for (int axis = 0; axis < p->spacetime.grid_dimensions; axis++)
        if (hw_grid_has_mirror(&e->mesh->grid, axis)) {
            char *name = hw_format("mirror %c", hw_index_letter(p->spacetime, axis));
            add_symmetry(xml, p, e, name, 1U << (unsigned)axis);
            free(name);
        }
    if (e->mesh->grid.half_turn)
        add_symmetry(xml, p, e, "half turn", HW_TURNED_AXES);
}

bool hw_snapshots_index(const hw_params *p, const hw_evolution *e, hw_error *error) {
    hw_steps steps;
    bool ok = hw_steps_list(p->output.directory, HW_SNAPSHOTS, &steps, error);
    while (steps.count > 0 && steps.step[steps.count - 1] > e->step)
        steps.count--;

    hw_text xml = {0};
    hw_text_add(&xml, "<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n");
    add_symmetries(&xml, p, e);
    hw_text_add(&xml,
                "<Grid Name=\"fields\" GridType=\"Collection\" CollectionType=\"Temporal\">\n");
    for (int i = 0; i < steps.count; i++)
        add_snapshot(&xml, p, e, steps.step[i]);
    hw_text_add(&xml, "</Grid>\n</Domain>\n");
    /* Without this VisIt keeps the first time's tiles. It must follow the domain, since ParaView's
     * Xdmf3 readers abort unless that comes first. */
    hw_text_add(&xml, "<Information Name=\"TimeVaryingMetaData\" Value=\"True\"/>\n</Xdmf>\n");

    char *path = hw_format("%s/fields.xmf", p->output.directory);
    ok = ok && (steps.count > 0 ? hw_file_write(path, xml.bytes, xml.size, error)
                                : hw_file_remove(path, error));
    free(path);
    free(xml.bytes);
    free(steps.step);
    return ok;
}
