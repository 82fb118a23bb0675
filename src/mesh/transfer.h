/* Moves cells along a fixed route, with one message for each pair of ranks. */
#pragma once

#include "mesh/route.h"

typedef struct hw_transfer hw_transfer;

/* The cells that a route takes: the states of the partition's patches, or the cells under those. */
typedef struct {
    const hw_partition *partition;
    const hw_patch *patches; /* this rank's */
    bool under;
} hw_offer;

/* Takes over this rank's route, and tells the others what it wants of them. Keeps pointers to the
 * grid, the patches and the targets. One that `lasts` for many rounds is worth shared memory. All
 * ranks must begin their transfers in one order. Collective. */
hw_transfer *hw_transfer_create(const hw_grid *grid, hw_offer offer, hw_route route, bool lasts);
void hw_transfer_destroy(hw_transfer *transfer);

/* Tells each offered patch which of its cells go to other ranks. */
void hw_transfer_share(const hw_transfer *transfer, hw_patch *patches);

/* Sends what others want of the offer's state number `from`. Collective, as is the next. */
void hw_transfer_begin(hw_transfer *transfer, int from);

/* Fills each piece's target[to], with the images beyond the mirrors. */
void hw_transfer_end(hw_transfer *transfer, int from, int to);

/* All of the above, for the solution and a route that is taken just once. Collective. */
void hw_transfer_once(const hw_grid *grid, hw_offer offer, hw_route route);
