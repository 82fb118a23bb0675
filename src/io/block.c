#include "io/block.h"

#include <string.h>

hw_block hw_block_whole(int rank, const hsize_t *shape, bool holds) {
    hw_block block = {.rank = rank};
    for (int i = 0; i < rank; i++) {
        block.shape[i] = shape[i];
        block.count[i] = holds ? shape[i] : 0;
    }
    return block;
}

hw_block hw_block_of_box(int axes, hw_box box, hw_box patch, int variables) {
    const hw_box part = hw_box_intersect(box, patch);
    hw_block block = hw_block_whole(variables > 0, (hsize_t[]){(hsize_t)variables}, true);
    for (int axis = axes - 1; axis >= 0; axis--, block.rank++) {
        block.shape[block.rank] = (hsize_t)hw_box_size(box, axis);
        block.start[block.rank] = (hsize_t)(part.lo[axis] - box.lo[axis]);
        block.count[block.rank] = hw_box_is_empty(part) ? 0 : (hsize_t)hw_box_size(part, axis);
    }
    return block;
}

static size_t size_of(const hw_block *block) {
    size_t size = 1;
    for (int i = 0; i < block->rank; i++)
        size *= block->count[i];
    return size;
}

hw_view hw_block_view(void *data, hw_precision precision, hw_box cells, int variables) {
    const ptrdiff_t row = hw_box_size(cells, 0), count = (ptrdiff_t)hw_box_cells(cells);
    return (hw_view){.data = data,
                     .box = cells,
                     .stride = {1, row, row * hw_box_size(cells, 1)},
                     .variable_stride = count,
                     .size = (size_t)(count * variables),
                     .precision = precision};
}

hid_t hw_block_type(hw_precision precision) {
    return precision == HW_FLOAT ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
}

bool hw_block_transfer(hw_h5 *file, hid_t dataset, const char *name, hid_t type,
                       const hw_block *block, hid_t properties, void *data) {
    const hid_t stored = H5Dget_space(dataset);
    const hid_t held = H5Screate_simple(block->rank, block->count, NULL);
    hw_h5_check(file,
                size_of(block) == 0 ? H5Sselect_none(stored)
                                    : H5Sselect_hyperslab(stored, H5S_SELECT_SET, block->start,
                                                          NULL, block->count, NULL),
                name);
    hw_h5_check(file,
                file->reading ? H5Dread(dataset, type, held, stored, properties, data)
                              : H5Dwrite(dataset, type, held, stored, properties, data),
                name);
    hw_h5_check(file, H5Sclose(held), name);
    return hw_h5_check(file, H5Sclose(stored), name);
}

bool hw_block_read(hw_h5 *file, const char *name, hid_t type, const hw_block *block, void *data) {
    hsize_t shape[HW_BLOCK_RANK] = {0};
    hw_h5_shape(file, name, block->rank, shape);
    hw_h5_check(file, memcmp(shape, block->shape, sizeof shape) == 0 ? 0 : -1, name);
    if (file->failed || size_of(block) == 0)
        return !file->failed;
    const hid_t dataset = H5Dopen2(file->id, name, H5P_DEFAULT);
    hw_block_transfer(file, dataset, name, type, block, H5P_DEFAULT, data);
    return hw_h5_check(file, H5Dclose(dataset), name);
}

/* The constants are those of the SplitMix64 generator. For a given index this is one to one, so
 * any change of a single element changes the sum. */
static uint64_t mix(uint64_t bits, uint64_t index) {
    uint64_t z = bits + (index + 1) * 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
}

/* The index in the flattened dataset of this element of the block. */
static uint64_t index_in_dataset(const hw_block *block, size_t element) {
    uint64_t index = 0, stride = 1;
    for (int i = block->rank - 1; i >= 0; i--) {
        index += (block->start[i] + element % block->count[i]) * stride;
        element /= block->count[i];
        stride *= block->shape[i];
    }
    return index;
}

static uint64_t bits_of(const unsigned char *element, size_t width) {
    uint64_t wide;
    uint32_t narrow;
    if (width == sizeof wide)
        return *(uint64_t *)memcpy(&wide, element, sizeof wide);
    return width == sizeof narrow ? *(uint32_t *)memcpy(&narrow, element, sizeof narrow) : *element;
}

uint64_t hw_block_checksum(const hw_block *block, hid_t type, const void *data) {
    const size_t size = size_of(block), row = block->count[block->rank - 1];
    const unsigned char *bytes = data;
    const size_t width = H5Tget_size(type);
    uint64_t sum = 0;
    for (size_t first = 0; first < size; first += row) {
        const uint64_t index = index_in_dataset(block, first);
        for (size_t i = 0; i < row; i++)
            sum += mix(bits_of(bytes + (first + i) * width, width), index + i);
    }
    return sum;
}
