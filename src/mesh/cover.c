#include "mesh/cover.h"

#include "base/memory.h"

hw_cover hw_cover_create(const hw_grid *grid, int level, const hw_box *boxes, int count) {
    const hw_images images = hw_grid_images(grid, level);
    hw_origin *origins = HW_NEW(hw_origin, (count * images.count));
    hw_box_list all = {0};
    for (int b = 0; b < count; b++)
        for (int i = 0; i < images.count; i++) {
            origins[all.count] = (hw_origin){b, images.list[i]};
            hw_box_list_add(&all, hw_grid_clip(grid, hw_box_image(boxes[b], images.list[i])));
        }
    const hw_cover cover = {hw_box_tree_create(all.box, all.count), origins};
    hw_box_list_destroy(&all);
    return cover;
}

void hw_cover_destroy(hw_cover *cover) {
    hw_box_tree_destroy(&cover->tree);
    free(cover->origins);
    cover->origins = NULL;
}

bool hw_cover_holds(const hw_cover *cover, hw_box cells) {
    long long missing = hw_box_cells(cells);
    HW_SEARCH(found, &cover->tree, cells)
        missing -= hw_box_cells(found.cells);
    return missing == 0;
}

void hw_cover_add_gaps(const hw_cover *cover, hw_box cells, hw_box_list *gaps) {
    hw_box_list held = {0};
    HW_SEARCH(found, &cover->tree, cells)
        hw_box_list_add(&held, found.cells);
    hw_box_list_add_remainder(gaps, cells, &held);
    hw_box_list_destroy(&held);
}

hw_box_list hw_cover_inside(const hw_cover *cover, const hw_grid *grid, hw_box cells, int depth) {
    hw_box_list gaps = {0}, inside = {0};
    hw_cover_add_gaps(cover, hw_grid_clip(grid, hw_box_grow(cells, grid->axes, depth)), &gaps);
    for (int i = 0; i < gaps.count; i++)
        gaps.box[i] = hw_box_grow(gaps.box[i], grid->axes, depth);
    hw_box_list_add_remainder(&inside, cells, &gaps);
    hw_box_list_join(&inside);
    hw_box_list_destroy(&gaps);
    return inside;
}
