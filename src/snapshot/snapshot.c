#include "snapshot/snapshot.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/directory.h"
#include "io/file.h"
#include "io/shared_file.h"
#include "io/step_files.h"
#include "measure/quantities.h"
#include "mesh/comm.h"
#include "mesh/tiles.h"
#include "plan/setup.h"

enum { FORMAT_VERSION = 1 };

/* The chosen fields on this rank's part of a tile, as variables of a block in a new array. */
static hw_view compute_fields(const hw_params *p, const hw_evolution *e, const hw_tile *tile) {
    const hw_quantities all = hw_quantities_for(p->evolution.formulation, p->spacetime);
    const hw_patch *patch = hw_mesh_patch(e->mesh, tile->level, tile->of_box);
    const hw_box cells = hw_box_intersect(tile->box, patch->box);
    double *data = HW_NEW(double, (hw_box_cells(cells) * p->output.field_count));
    const hw_view fields = hw_block_view(data, HW_DOUBLE, cells, p->output.field_count);
    /* Without spheres the centre is no parameter, and a restart could not keep it. */
    double centre[3] = {0};
    if (p->extraction.radius_count > 0)
        hw_setup_position(p, p->extraction.centre, centre);

    const hw_view *computed[HW_WEYL + 1] = {NULL};
    for (int f = 0; f < p->output.field_count && !hw_box_is_empty(cells); f++) {
        const hw_quantity *q = hw_quantities_find(&all, p->output.fields[f]);
        if (!computed[q->kind])
            computed[q->kind] = hw_quantities_compute(e, patch, cells, q->kind, centre);
        const hw_view *from = computed[q->kind];
        HW_FOR_CELLS(cell, cells)
            hw_view_set(&fields, cell, f,
                        q->kind == HW_EVOLVED ? hw_view_value(from, &e->mesh->grid, cell, q->index)
                                              : hw_view_get(from, cell, q->index));
    }
    return fields;
}

/* The functions that take a shared file are collective. */
static void write_in_tile(hw_shared_file *file, const hw_tile *tile, const char *name,
                          const hw_block *block, const double *data) {
    char *path = hw_format("%s/%s", tile->name, name);
    hw_shared_write(file, path, H5T_NATIVE_DOUBLE, block, data);
    free(path);
}

static void write_faces(hw_shared_file *file, const hw_evolution *e, const hw_tile *tile,
                        int axis) {
    const int count = hw_box_size(tile->box, axis) + 1;
    double *faces = HW_NEW(double, count);
    for (int i = 0; i < count; i++)
        faces[i] = (tile->box.lo[axis] + i) * e->mesh->grid.levels[tile->level].spacing;
    const hw_block block = hw_block_whole(1, (hsize_t[]){(hsize_t)count}, hw_rank() == 0);
    write_in_tile(file, tile, (char[]){hw_index_letter(e->scheme.symmetry, axis), 0}, &block,
                  faces);
    free(faces);
}

static void write_tile(hw_shared_file *file, const hw_params *p, const hw_evolution *e,
                       const hw_tile *tile) {
    const int d = e->mesh->grid.axes;
    for (int axis = 0; axis < d; axis++)
        write_faces(file, e, tile, axis);
    const hw_view fields = compute_fields(p, e, tile);
    const hw_block block = hw_block_of_box(d, tile->box, fields.box, 0);
    for (int f = 0; f < p->output.field_count; f++)
        write_in_tile(file, tile, p->output.fields[f], &block,
                      (const double *)fields.data + f * fields.variable_stride);
    free(fields.data);
}

/* Collective. */
static bool write_hdf5(const hw_params *p, const hw_evolution *e, const hw_tiles *tiles,
                       hw_error *error) {
    double numbers = 0;
    for (int t = 0; t < tiles->count; t++) {
        numbers += (double)hw_box_cells(tiles->list[t].box) * p->output.field_count;
        HW_FOR_AXES(axis)
            numbers += hw_box_size(tiles->list[t].box, axis) + 1;
    }
    hw_shared_file file = hw_shared_create(
        hw_step_path(p->output.directory, HW_SNAPSHOTS, e->step), FORMAT_VERSION,
        tiles->count * (p->output.field_count + 4), numbers * sizeof(double), error);
    hw_h5_set_real(&file.h5, "/", "time", hw_evolution_time(e));
    for (int t = 0; t < tiles->count; t++)
        write_tile(&file, p, e, &tiles->list[t]);
    hw_shared_close(&file);
    return hw_shared_publish(&file);
}

static void add_rows(hw_series *table, const hw_params *p, const hw_evolution *e,
                     const hw_tile *tile) {
    const hw_view fields = compute_fields(p, e, tile);
    HW_FOR_CELLS(cell, tile->box) {
        double *row = hw_series_append(table, 0);
        if (!hw_box_holds(fields.box, cell))
            continue;
        row[0] = hw_cell_centre(&e->mesh->grid, tile->level, cell[0]);
        for (int f = 0; f < p->output.field_count; f++)
            row[1 + f] = hw_view_get(&fields, cell, f);
    }
    free(fields.data);
}

static void save_table(const hw_params *p, const hw_evolution *e, const hw_series *table,
                       hw_error *error) {
    hw_text header = {0};
    hw_text_add(&header, "The fields at the cells' centres, at t = ");
    hw_text_add_real(&header, hw_evolution_time(e));
    hw_text_add(&header, "\nz");
    for (int f = 0; f < p->output.field_count; f++)
        hw_text_add(&header, " %s", p->output.fields[f]);
    char *folder = hw_format("%s/%s", p->output.directory, HW_SNAPSHOT_TABLES.folder);
    char *path = hw_step_path(p->output.directory, HW_SNAPSHOT_TABLES, e->step);
    if (hw_directory_create(folder, error))
        hw_table_write(path, header.bytes, table, error);
    free(path);
    free(folder);
    free(header.bytes);
}

/* A line of cells is small enough to gather. Collective. */
static bool write_table(const hw_params *p, const hw_evolution *e, const hw_tiles *tiles,
                        hw_error *error) {
    hw_series table = {.columns = 1 + p->output.field_count};
    for (int t = 0; t < tiles->count; t++)
        add_rows(&table, p, e, &tiles->list[t]);
    hw_merge(table.data, (size_t)table.rows * (size_t)table.columns);
    if (hw_rank() == 0 && table.data) {
        qsort(table.data, (size_t)table.rows, (size_t)table.columns * sizeof(double), hw_ascending);
        save_table(p, e, &table, error);
    }
    hw_series_destroy(&table);
    return hw_agree(error);
}

bool hw_snapshot_write(const hw_params *params, const hw_evolution *evolution, hw_error *error) {
    const hw_tiles tiles = hw_tiles_of(&evolution->mesh->layout);
    const bool ok = evolution->mesh->grid.axes == 1 ? write_table(params, evolution, &tiles, error)
                                                    : write_hdf5(params, evolution, &tiles, error);
    free(tiles.list);
    return ok;
}
