/* Every rank opens the file for itself, so that no damage can leave one waiting inside HDF5. */
#include "checkpoint/read.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/block.h"
#include "mesh/comm.h"

#include <limits.h>
#include <math.h>
#include <string.h>

typedef struct {
    hw_h5 file;
    bool refused;
    bool restores; /* or only checks */
    long long step, infall_steps;
    double held_back[HW_RULES];
    hw_precision precision; /* of the file's fields */
} reader;

static void refuse(reader *r, const char *what, const char *name) {
    if (r->file.failed)
        return;
    hw_fail(r->file.error, HW_BAD_INPUT,
            "hyperweyl %s cannot continue %s, which %s%s: use the release that wrote it",
            HW_VERSION, r->file.path, what, name);
    r->refused = r->file.failed = true;
}

static hw_verdict verdict_of(const reader *r) {
    if (!r->file.failed)
        return HW_CHECKPOINT_GOOD;
    if (r->refused)
        return HW_CHECKPOINT_REFUSED;
    return r->file.damaged ? HW_CHECKPOINT_DAMAGED : HW_CHECKPOINT_UNREADABLE;
}

static reader open_file(const char *path, bool restores, hw_error *error) {
    reader r = {hw_h5_open(path, INT_MAX, error),
                false,
                restores,
                0,
                HW_STILL_FALLING,
                {NAN, NAN},
                HW_DOUBLE};
    if (verdict_of(&r) ==
        HW_CHECKPOINT_UNREADABLE) /* even a missing one is no fault of the input */
        error->status = HW_SYSTEM_FAILURE;
    const long long version = hw_h5_get_integer(&r.file, "/", "format_version");
    r.precision = version == HW_CHECKPOINT_OF_FLOATS ? HW_FLOAT : HW_DOUBLE;
    if (version > HW_CHECKPOINT_VERSION)
        refuse(&r, "has a newer format version", "");
    return r;
}

/* Gives all ranks the worst verdict, and the error of a rank that reached it. Collective. */
static bool agree(reader *r) {
    double worst = verdict_of(r);
    hw_maximum(&worst, 1);
    if (verdict_of(r) != worst)
        *r->file.error = (hw_error){0};
    r->file.failed = !hw_agree(r->file.error);
    r->file.damaged = worst == HW_CHECKPOINT_DAMAGED;
    r->refused = worst == HW_CHECKPOINT_REFUSED;
    return !r->file.failed;
}

/* Returns the block's share of the checksum. */
static uint64_t read_block(hw_h5 *file, const char *name, hid_t type, const hw_block *block,
                           void *data) {
    return hw_block_read(file, name, type, block, data) ? hw_block_checksum(block, type, data) : 0;
}

static bool check_sum(hw_h5 *file, const char *name, uint64_t sum) {
    const uint64_t stored = (uint64_t)hw_h5_get_integer(file, name, "checksum");
    return hw_h5_require(file, stored == sum, "the checksum of %s is wrong", name);
}

static bool read_whole(hw_h5 *file, const char *name, hid_t type, int rank, const hsize_t *shape,
                       void *data) {
    const hw_block block = hw_block_whole(rank, shape, true);
    return check_sum(file, name, read_block(file, name, type, &block, data));
}

/* A new string, also after a failure. */
static char *read_text(hw_h5 *file, const char *name) {
    hsize_t length;
    hw_h5_shape(file, name, 1, &length);
    char *text = HW_NEW(char, length + 1);
    read_whole(file, name, H5T_NATIVE_UCHAR, 1, &length, text);
    return text;
}

static hw_provenance read_provenance(hw_h5 *file) {
    char *parameters = read_text(file, "parameters");
    return (hw_provenance){parameters, read_text(file, "given_keys")};
}

hw_verdict hw_checkpoint_read_provenance(const char *path, hw_provenance *provenance,
                                         hw_error *error) {
    reader r = open_file(path, false, error);
    *provenance = read_provenance(&r.file);
    hw_h5_close(&r.file);
    return verdict_of(&r);
}

static void read_one_series(reader *r, const hw_saved_series *saved) {
    char *name = hw_format("series/%s", saved->name);
    hsize_t shape[2];
    hw_h5_shape(&r->file, name, 2, shape);
    double *data = HW_NEW(double, shape[0] * shape[1]);
    read_whole(&r->file, name, H5T_NATIVE_DOUBLE, 2, shape, data);
    const int rows = (int)shape[0], columns = saved->series->columns;
    if (rows > 0 && shape[1] != (hsize_t)columns)
        refuse(r, "has other columns in the series ", saved->name);
    if (r->restores && !r->file.failed)
        *saved->series = (hw_series){columns, rows, rows, data};
    else
        free(data);
    free(name);
}

static void read_series(reader *r, const hw_checkpoint *c, hw_text *lacking) {
    const hw_all_series all = hw_checkpoint_series(c);
    bool found[HW_LENGTH(all.list)] = {false};
    for (int s = 0; s < all.count && r->restores; s++)
        hw_series_destroy(all.list[s].series);

    char *names = read_text(&r->file, "series_names"), *rest = NULL;
    for (const char *name = strtok_r(names, "\n", &rest); name;
         name = strtok_r(NULL, "\n", &rest)) {
        int s = 0;
        while (s < all.count && strcmp(name, all.list[s].name) != 0)
            s++;
        if (s == all.count) {
            refuse(r, "has the unknown series ", name);
            break;
        }
        if (!found[s] && (hw_rank() == 0 || (all.list[s].on_all_ranks && r->restores)))
            read_one_series(r, &all.list[s]);
        found[s] = true;
    }
    free(names);

    for (int s = 0; s < all.count; s++)
        if (!found[s] && all.list[s].may_start_empty)
            hw_text_add(lacking, "%s%s", lacking->size ? ", " : "", all.list[s].name);
        else if (!found[s] && !all.list[s].optional)
            refuse(r, "lacks the series ", all.list[s].name);
}

/* A rank that could not read its part would spoil the checksum for all, so that is settled first.
 * Collective. */
static void read_box(reader *r, const hw_stored_box *box, const hw_grid *grid) {
    const bool converts = r->precision != grid->precision;
    hw_view stored = box->packed;
    stored.precision = r->precision;
    if (converts)
        stored.data = HW_NEW(char, hw_view_bytes(&stored));
    const uint64_t share =
        read_block(&r->file, box->name, hw_block_type(r->precision), &box->block, stored.data);
    const bool restores =
        agree(r) && check_sum(&r->file, box->name, hw_wrapped_sum(share)) && r->restores;
    if (restores && converts)
        hw_view_convert(box->patch->state, &stored, stored.box, grid);
    else if (restores)
        hw_view_copy(box->patch->state, &stored, stored.box, grid->variables);
    if (converts)
        free(stored.data);
}

static void read_if_there(hw_h5 *file, const char *name, hid_t type, hsize_t count, void *numbers) {
    const htri_t exists = file->failed ? 0 : H5Lexists(file->id, name, H5P_DEFAULT);
    if (hw_h5_check(file, exists, name) && exists)
        read_whole(file, name, type, 1, &count, numbers);
}

static void check_variables(reader *r, const hw_evolution *evolution) {
    char *stored = read_text(&r->file, "variables"), *own = hw_checkpoint_variables(evolution);
    if (strcmp(stored, own) != 0)
        refuse(r, "has other variables", "");
    free(stored);
    free(own);
}

/* Every rank reads the same bytes here. If only some find them wrong, the fault lies in what their
 * machines see of the file. Collective. */
static void read_header(reader *r, hw_checkpoint *c) {
    hw_h5 *file = &r->file;
    read_whole(file, "step", H5T_NATIVE_LLONG, 1, (hsize_t[]){1}, &r->step);
    read_if_there(file, "infall_steps", H5T_NATIVE_LLONG, 1, &r->infall_steps);
    read_if_there(file, "held_back", H5T_NATIVE_DOUBLE, HW_RULES, r->held_back);
    read_whole(file, "wall_seconds", H5T_NATIVE_DOUBLE, 1, (hsize_t[]){1}, &c->wall_seconds);
    check_variables(r, c->evolution);

    double good_somewhere = !file->failed;
    hw_maximum(&good_somewhere, 1);
    if (good_somewhere > 0 && file->damaged) {
        file->damaged = false;
        *file->error = (hw_error){0};
        hw_fail(file->error, HW_SYSTEM_FAILURE,
                "cannot read %s: rank %d does not see the same file as the others", file->path,
                hw_rank());
    }
}

/* Collective. */
static void restore_grid(const reader *r, hw_evolution *e) {
    e->step = r->step;
    e->history.infall_steps = r->infall_steps;
    memcpy(e->history.held_back, r->held_back, sizeof r->held_back);
    e->point_steps = hw_history_point_steps(&e->history, (double)e->step);
    hw_layout layout = hw_history_layout_at(&e->history, (double)e->step);
    hw_mesh_regrid(e->mesh, &layout);
}

/* The boxes come from the file, so the ranks go on only if all have read them. Collective. */
static hw_verdict read_state(reader *r, hw_checkpoint *c, hw_text *lacking) {
    read_header(r, c);
    read_series(r, c, lacking);
    if (agree(r)) {
        if (r->restores)
            restore_grid(r, c->evolution);
        const hw_stored_boxes boxes = hw_checkpoint_boxes(c->evolution->mesh);
        for (int i = 0; i < boxes.count; i++)
            read_box(r, &boxes.list[i], &c->evolution->mesh->grid);
        free(boxes.list);
    }
    hw_h5_close(&r->file);
    agree(r);
    return verdict_of(r);
}

hw_verdict hw_checkpoint_read(const char *path, hw_checkpoint *checkpoint, char **lacking,
                              hw_error *error) {
    reader r = open_file(path, true, error);
    hw_text names = {0};
    const hw_verdict verdict = read_state(&r, checkpoint, &names);
    *lacking = hw_text_finish(&names);
    if (verdict == HW_CHECKPOINT_GOOD)
        hw_evolution_refresh(checkpoint->evolution);
    return verdict;
}

bool hw_checkpoint_verify(const char *path, const hw_checkpoint *checkpoint, hw_error *error) {
    reader r = open_file(path, false, error);
    if (hw_rank() == 0) {
        hw_provenance provenance = read_provenance(&r.file);
        hw_provenance_destroy(&provenance);
    }
    hw_checkpoint copy = *checkpoint;
    hw_text lacking = {0};
    const hw_verdict verdict = read_state(&r, &copy, &lacking);
    free(lacking.bytes);
    return verdict == HW_CHECKPOINT_GOOD;
}
