#include "mesh/route.h"

#include "base/memory.h"

static void add_except(hw_route *route, const hw_partition *from, hw_box wanted, hw_box own,
                       const hw_view *target) {
    HW_SEARCH(found, &from->cover.tree, wanted) {
        if (hw_boxes_meet(found.cells, own))
            continue;
        const hw_origin origin = from->cover.origins[found.number];
        HW_MAKE_ROOM(route->pieces, route->count, route->room);
        route->pieces[route->count++] =
            (hw_piece){origin.box, from->shares[origin.box].rank,
                       hw_box_original(found.cells, origin.image), origin.image, target};
    }
}

void hw_route_add(hw_route *route, const hw_partition *from, hw_box wanted, const hw_view *target) {
    add_except(route, from, wanted, (hw_box){0}, target);
}

hw_route hw_route_to(const hw_patch *patches, int count, hw_route_kind kind,
                     const hw_partition *from) {
    hw_route route = {0};
    for (const hw_patch *patch = patches; patch < patches + count; patch++)
        if (kind == HW_AMONG_PATCHES)
            add_except(&route, from, patch->state->box, patch->box, patch->state);
        else if (kind == HW_FROM_PARENT)
            for (int e = 0; e < patch->edge_count; e++)
                hw_route_add(&route, from, patch->edges[e].source.box, &patch->edges[e].source);
        else
            HW_FOR_BOXES(cells, patch->restricted)
                hw_route_add(&route, from, *cells, patch->state);
    return route;
}
