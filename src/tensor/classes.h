/* The six symmetry classes. Whatever includes tensor/indices.h is compiled once for each.
 * Here and in all the source, "the paper" is Cook & Sperhake, arXiv:1609.01292, and a number such
 * as (4.1) is that of its equation. */
#pragma once

#include "hyperweyl/weyl.h"

/* The same list as in cmake/Classes.cmake, in the order of hw_class_index(). */
#define HW_CLASSES(X) X(d1) X(d2) X(d3) X(d2_rotating) X(d3_rotating) X(d3_plain)

/* How many values a tensor index takes: the grid axes, and w if there is rotation. */
enum { HW_MAX_RANGE = 4 };
static inline int hw_index_range(hw_symmetry symmetry) {
    return symmetry.grid_dimensions + (symmetry.rotation ? 1 : 0);
}

/* N: how many directions lie beyond that range, and are described by a ww component alone. */
static inline int hw_ww_count(hw_symmetry symmetry) {
    return symmetry.dimensions - 1 - hw_index_range(symmetry);
}

static inline int hw_class_index(hw_symmetry symmetry) {
    if (symmetry.rotation)
        return symmetry.grid_dimensions + 1;
    return hw_ww_count(symmetry) > 0 ? symmetry.grid_dimensions - 1 : 5;
}

/* Where component ij of a symmetric tensor is stored: 00, 01, 11, 02, 12, 22, ... */
static inline int hw_pair(int i, int j) {
    return i < j ? j * (j + 1) / 2 + i : i * (i + 1) / 2 + j;
}
