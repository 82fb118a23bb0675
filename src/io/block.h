/* One rank's part of a dataset. */
#pragma once

#include "io/hdf5.h"
#include "mesh/view.h"

enum { HW_BLOCK_RANK = 4 };

/* Slowest index first. In memory the part is an array of the shape `count`. */
typedef struct {
    int rank;
    hsize_t shape[HW_BLOCK_RANK], start[HW_BLOCK_RANK], count[HW_BLOCK_RANK];
} hw_block;

/* All of an array with one or two indices if this rank `holds` it, and otherwise none. */
hw_block hw_block_whole(int rank, const hsize_t *shape, bool holds);

/* The cells of a box that lie in a patch. Unless `variables` is 0, they are the slowest index. */
hw_block hw_block_of_box(int axes, hw_box box, hw_box patch, int variables);

/* `data` as the block of these cells. */
hw_view hw_block_view(void *data, hw_precision precision, hw_box cells, int variables);

hid_t hw_block_type(hw_precision precision);

/* Reads or writes the block, in the file's direction. Collective if the `properties` say so. */
bool hw_block_transfer(hw_h5 *file, hid_t dataset, const char *name, hid_t type,
                       const hw_block *block, hid_t properties, void *data);

/* Fails unless the dataset has the block's shape. For a file that this rank has opened alone. */
bool hw_block_read(hw_h5 *file, const char *name, hid_t type, const hw_block *block, void *data);

/* The block's share of its dataset's checksum. The shares add up modulo 2^64 to a sum that does not
 * depend on how the dataset is divided. Elements have 1, 4 or 8 bytes. */
uint64_t hw_block_checksum(const hw_block *block, hid_t type, const void *data);
