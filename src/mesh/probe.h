/* The solution and its derivatives at any point, by interpolation on 2 * ghosts points an axis. */
#pragma once

#include "hyperweyl/weyl.h"
#include "mesh/mesh.h"

/* Samples variables first to first + count - 1 into the same elements of `samples`, if the point
 * belongs to this rank. It belongs to exactly one rank if hw_layout_level_around() allows the level
 * there. It may be any image of a point of the level. */
bool HW_PER_PRECISION(hw_mesh_probe, (const hw_mesh *mesh, int level, const double x[3], int first,
                                      int count, hw_sample *samples));
#define hw_mesh_probe(mesh, ...)                                                                   \
    HW_CHOSEN_FOR((mesh)->grid.precision, hw_mesh_probe)(mesh, __VA_ARGS__)
