#include "checkpoint/write.h"

#include "base/memory.h"
#include "base/text.h"
#include "checkpoint/read.h"
#include "io/shared_file.h"
#include "io/step_files.h"
#include "mesh/comm.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* The functions that take a shared file are collective. */
static void write_block(hw_shared_file *file, const char *name, hid_t type, const hw_block *block,
                        const void *data) {
    const uint64_t checksum = hw_wrapped_sum(hw_block_checksum(block, type, data));
    hw_shared_write(file, name, type, block, data);
    hw_h5_set_integer(&file->h5, name, "checksum", (long long)checksum);
}

/* The shape and the data are rank 0's. */
static void write_whole(hw_shared_file *file, const char *name, hid_t type, int rank,
                        hsize_t *shape, const void *data) {
    hw_broadcast(shape, (size_t)rank * sizeof *shape);
    const hw_block block = hw_block_whole(rank, shape, hw_rank() == 0);
    write_block(file, name, type, &block, data);
}

static void write_text(hw_shared_file *file, const char *name, const char *text) {
    text = text ? text : "";
    write_whole(file, name, H5T_NATIVE_UCHAR, 1, (hsize_t[]){strlen(text)}, text);
}

static void write_series(hw_shared_file *file, const hw_all_series *all) {
    hw_text names = {0};
    for (int s = 0; s < all->count; s++) {
        const hw_series *series = all->list[s].series;
        if (all->list[s].optional && series->rows == 0)
            continue;
        char *name = hw_format("series/%s", all->list[s].name);
        write_whole(file, name, H5T_NATIVE_DOUBLE, 2,
                    (hsize_t[]){(hsize_t)series->rows, (hsize_t)series->columns}, series->data);
        hw_text_add(&names, "%s\n", all->list[s].name);
        free(name);
    }
    write_text(file, "series_names", names.bytes);
    free(names.bytes);
}

static void write_box(hw_shared_file *file, const hw_stored_box *box, int variables) {
    hw_view_copy(&box->packed, box->patch->state, box->patch->box, variables);
    write_block(file, box->name, hw_block_type(box->packed.precision), &box->block,
                box->packed.data);
}

static double bytes_of(const hw_checkpoint *c, const hw_all_series *all) {
    double numbers = 0;
    for (int s = 0; s < all->count; s++)
        numbers += (double)all->list[s].series->rows * all->list[s].series->columns;
    return hw_layout_bytes(&c->evolution->mesh->layout) + numbers * sizeof(double) +
           (double)(strlen(c->provenance.parameters) + strlen(c->provenance.given_keys));
}

bool hw_checkpoint_write(const char *directory, const hw_checkpoint *c, hw_error *error) {
    enum { SMALL_DATASETS = 8 };
    const hw_evolution *e = c->evolution;
    const hw_all_series all = hw_checkpoint_series(c);
    const hw_stored_boxes boxes = hw_checkpoint_boxes(e->mesh);
    const int version =
        e->scheme.precision == HW_FLOAT ? HW_CHECKPOINT_OF_FLOATS : HW_CHECKPOINT_OF_DOUBLES;
    hw_shared_file file = hw_shared_create(hw_step_path(directory, HW_CHECKPOINTS, e->step),
                                           version, SMALL_DATASETS + all.count + boxes.count,
                                           hw_rank() == 0 ? bytes_of(c, &all) : 0, error);

    char *variables = hw_checkpoint_variables(e);
    write_text(&file, "parameters", c->provenance.parameters);
    write_text(&file, "given_keys", c->provenance.given_keys);
    write_text(&file, "variables", variables);
    free(variables);
    write_whole(&file, "step", H5T_NATIVE_LLONG, 1, (hsize_t[]){1}, &e->step);
    if (e->history.infall_steps != HW_STILL_FALLING)
        write_whole(&file, "infall_steps", H5T_NATIVE_LLONG, 1, (hsize_t[]){1},
                    &e->history.infall_steps);
    if (!isnan(hw_history_held_back(&e->history)))
        write_whole(&file, "held_back", H5T_NATIVE_DOUBLE, 1, (hsize_t[]){HW_RULES},
                    e->history.held_back);
    write_whole(&file, "wall_seconds", H5T_NATIVE_DOUBLE, 1, (hsize_t[]){1}, &c->wall_seconds);
    write_series(&file, &all);
    for (int i = 0; i < boxes.count; i++)
        write_box(&file, &boxes.list[i], e->variables.count);
    free(boxes.list);

    hw_error reading = {0};
    if (hw_shared_close(&file) && !hw_checkpoint_verify(file.partial, c, &reading))
        file.h5.failed = !hw_fail(error, HW_SYSTEM_FAILURE, "cannot write %s: as read back, %s",
                                  file.path, reading.message);
    return hw_shared_publish(&file);
}

/* The ranks' parts are interleaved, as those of a level are. Collective. */
static void write_and_read_back(hw_shared_file *file) {
    const hw_block block = {.rank = 2,
                            .shape = {2, (hsize_t)hw_rank_count()},
                            .start = {0, (hsize_t)hw_rank()},
                            .count = {2, 1}};
    const double written[2] = {1 + hw_rank(), -1 - hw_rank()};
    hw_shared_write(file, "ranks", H5T_NATIVE_DOUBLE, &block, written);
    if (!hw_shared_close(file))
        return;
    double found[2] = {0};
    hw_h5 copy = hw_h5_open(file->partial, HW_CHECKPOINT_VERSION, file->h5.error);
    hw_block_read(&copy, "ranks", H5T_NATIVE_DOUBLE, &block, found);
    hw_h5_require(&copy, found[0] == written[0] && found[1] == written[1],
                  "it does not hold what was written");
    hw_h5_close(&copy);
}

bool hw_checkpoint_try_writing(const char *directory, hw_error *error) {
    /* What a killed run left unfinished may have filled the disk. */
    if (hw_rank() == 0)
        hw_steps_keep(directory, HW_CHECKPOINTS, 0, LLONG_MAX, error);
    if (!hw_agree(error))
        return false;

    /* With the name of an unfinished checkpoint, it is cleared away if this run is killed. */
    char *first = hw_step_path(directory, HW_CHECKPOINTS, 0);
    hw_error problem = {0};
    hw_shared_file file =
        hw_shared_create(hw_format("%s.partial.trial", first), HW_CHECKPOINT_VERSION, 1,
                         2.0 * hw_rank_count() * sizeof(double), &problem);
    free(first);
    write_and_read_back(&file);
    return hw_shared_discard(&file) ||
           hw_fail(error, HW_SYSTEM_FAILURE, "a trial of writing checkpoints failed: %s",
                   problem.message);
}
