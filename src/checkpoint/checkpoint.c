#include "checkpoint/checkpoint.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>

void hw_provenance_destroy(hw_provenance *provenance) {
    free(provenance->parameters);
    free(provenance->given_keys);
    *provenance = (hw_provenance){0};
}

hw_all_series hw_checkpoint_series(const hw_checkpoint *checkpoint) {
    hw_measurements *m = checkpoint->measurements;
    hw_all_series all = {0};
    hw_waves *waves = m->extraction->waves;
    all.list[all.count++] = (hw_saved_series){.name = "omega", .series = &waves->omega};
    all.list[all.count++] = (hw_saved_series){.name = "projections", .series = &waves->projections};
    all.list[all.count++] =
        (hw_saved_series){"landau_lifshitz", &waves->flux, .may_start_empty = true};
    for (int t = 0; t < HW_TABLES; t++)
        if (m->tables[t].series.columns > 0)
            all.list[all.count++] =
                (hw_saved_series){m->tables[t].name, &m->tables[t].series, .on_all_ranks = true,
                                  .may_start_empty = true};
    hw_table *boxes = &checkpoint->evolution->history.boxes;
    if (boxes->series.columns > 0) {
        all.list[all.count++] =
            (hw_saved_series){boxes->name, &boxes->series, .on_all_ranks = true};
        all.list[all.count++] =
            (hw_saved_series){"replay", checkpoint->record, .on_all_ranks = true, .optional = true};
    }
    return all;
}

char *hw_checkpoint_variables(const hw_evolution *evolution) {
    hw_text text = {0};
    for (int v = 0; v < evolution->variables.count; v++)
        hw_text_add(&text, "%s\n", evolution->variables.table[v].name);
    return hw_text_finish(&text);
}

hw_stored_boxes hw_checkpoint_boxes(const hw_mesh *mesh) {
    const hw_grid *grid = &mesh->grid;
    hw_stored_boxes boxes = {0};
    for (int level = 0, room = 0; level < mesh->layout.level_count; level++)
        for (int b = 0; b < mesh->layout.boxes[level].count; b++) {
            const hw_patch *patch = hw_mesh_patch(mesh, level, b);
            HW_MAKE_ROOM(boxes.list, boxes.count, room);
            hw_stored_box *box = &boxes.list[boxes.count];
            *box = (hw_stored_box){.patch = patch,
                                   .block =
                                       hw_block_of_box(grid->axes, mesh->layout.boxes[level].box[b],
                                                       patch->box, grid->variables),
                                   .packed = hw_block_view(patch->state[1].data, grid->precision,
                                                           patch->box, grid->variables)};
            snprintf(box->name, sizeof box->name, "levels/%d", boxes.count++);
        }
    return boxes;
}
