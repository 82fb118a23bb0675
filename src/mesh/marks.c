#include "mesh/marks.h"

#include "mesh/blocks.h"

/* A level keeps boxes that still hold its marks, until new ones would save this share of their
 * cost. So a block stays for a while after its mark has gone, and does not flicker. */
static const double WORTH_SHRINKING = 0.1;

/* Keeps those cells of the list that lie in the level's range. */
static void keep_in_range(const hw_grid *grid, int level, hw_box_list *boxes) {
    hw_box_list range = {0}, kept = {0};
    if (level < grid->level_count)
        hw_grid_add_folded(grid, level, grid->levels[level].range, &range);
    else
        hw_box_list_add(&range, hw_grid_domain(grid, level));
    hw_box_list_separate(&range);
    HW_FOR_BOXES(box, *boxes)
        HW_FOR_BOXES(part, range)
            hw_box_list_add(&kept, hw_box_intersect(*box, *part));
    hw_box_list_destroy(&range);
    hw_box_list_destroy(boxes);
    *boxes = kept;
}

static bool holds_all(const hw_cover *cover, const hw_box_list *marks) {
    bool holds = true;
    HW_FOR_BOXES(mark, *marks)
        holds = holds && hw_cover_holds(cover, *mark);
    return holds;
}

static hw_box_list choose_boxes(const hw_marks *marks, const hw_layout *now, int level,
                                const hw_box_list *child) {
    const hw_grid *grid = &now->grid;
    hw_box_list boxes = {0};
    HW_FOR_BOXES(mark, marks->cells[level])
        hw_grid_add_folded(grid, level, *mark, &boxes);
    HW_FOR_BOXES(box, *child)
        hw_grid_add_folded(grid, level, hw_grid_support(grid, *box), &boxes);
    keep_in_range(grid, level, &boxes);
    if (marks->block == 0) {
        hw_box_list_separate(&boxes);
        hw_box_list_join(&boxes);
        return boxes;
    }
    const bool may_stay = level < now->level_count && holds_all(&now->covers[level], &boxes);
    hw_cover_blocks(grid, marks->block, &boxes);
    keep_in_range(grid, level, &boxes);
    if (may_stay && hw_cost_of_boxes(grid, &boxes) >
                        (1 - WORTH_SHRINKING) * hw_cost_of_boxes(grid, &now->boxes[level])) {
        hw_box_list_destroy(&boxes);
        return hw_box_list_within(&now->boxes[level], hw_box_list_bounds(&now->boxes[level]));
    }
    return boxes;
}

/* Keeps those cells of the next level's boxes that the layout's finest level supports. */
static void keep_supported(const hw_layout *layout, hw_box_list *boxes) {
    const hw_grid *grid = &layout->grid;
    hw_box_list kept = {0}, gaps = {0};
    HW_FOR_BOXES(box, *boxes) {
        gaps.count = 0;
        hw_cover_add_gaps(&layout->covers[layout->level_count - 1], hw_grid_support(grid, *box),
                          &gaps);
        for (int i = 0; i < gaps.count; i++) /* to all the fine cells whose support has them */
            gaps.box[i] =
                hw_box_grow(hw_grid_over(grid, gaps.box[i]), grid->axes, 3 * grid->ghosts - 1);
        hw_box_list_add_remainder(&kept, *box, &gaps);
    }
    hw_box_list_destroy(&gaps);
    hw_box_list_destroy(boxes);
    *boxes = kept;
}

hw_layout hw_layout_holding(hw_marks *marks, const hw_layout *now, int first) {
    const int most = now->grid.most_levels;
    hw_box_list boxes[HW_MAX_LEVELS + 1] = {0};
    for (int level = most - 1; level >= first; level--)
        if (marks->cells[level].count + boxes[level + 1].count > 0)
            boxes[level] = choose_boxes(marks, now, level, &boxes[level + 1]);

    hw_layout layout = hw_layout_up_to(now, first);
    for (int level = 0; level < HW_MAX_LEVELS; level++) {
        if (level == layout.level_count) {
            keep_supported(&layout, &boxes[level]);
            hw_layout_add_level(&layout, &boxes[level]);
        }
        hw_box_list_destroy(&boxes[level]);
        hw_box_list_destroy(&marks->cells[level]);
    }
    return layout;
}
