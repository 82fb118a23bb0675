#include "checkpoint/checkpoint.h"

#include "base/memory.h"
#include "base/text.h"
#include "io/block.h"

void hw_provenance_destroy(hw_provenance *provenance) {
    free(provenance->parameters);
    free(provenance->given_keys);
    *provenance = (hw_provenance){0};
}

hw_all_series hw_checkpoint_series(const hw_checkpoint *checkpoint) {
    hw_measurements *m = checkpoint->measurements;
    hw_all_series all = {0};
    hw_waves *waves = m->extraction->waves;
    all.list[all.count++] = (hw_saved_series){"omega", &waves->omega, false, false};
    all.list[all.count++] = (hw_saved_series){"projections", &waves->projections, false, false};
    all.list[all.count++] = (hw_saved_series){"landau_lifshitz", &waves->flux, false, true};
    for (int t = 0; t < HW_TABLES; t++)
        if (m->tables[t].series.columns > 0)
            all.list[all.count++] =
                (hw_saved_series){m->tables[t].name, &m->tables[t].series, true, true};
    hw_table *boxes = &checkpoint->evolution->history.boxes;
    if (boxes->series.columns > 0)
        all.list[all.count++] = (hw_saved_series){boxes->name, &boxes->series, true, false};
    return all;
}

char *hw_checkpoint_variables(const hw_evolution *evolution) {
    hw_text text = {0};
    for (int v = 0; v < evolution->variables.count; v++)
        hw_text_add(&text, "%s\n", evolution->variables.table[v].name);
    return hw_text_finish(&text);
}

hw_view hw_checkpoint_room(const hw_patch *patch, int variables) {
    return hw_block_view(patch->state[1].data, patch->box, variables);
}
