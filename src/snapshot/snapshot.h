/* Snapshots of the fields in output.fields, and fields.xmf, their index for ParaView and VisIt. */
#pragma once

#include "config/params.h"
#include "evolve/evolution.h"

/* Writes the snapshot of the evolution's step: HDF5, or a table for d = 1. Collective. */
bool hw_snapshot_write(const hw_params *params, const hw_evolution *evolution, hw_error *error);

/* Writes the index of the HDF5 snapshots on the disk, up to the evolution's step. For one rank. */
bool hw_snapshots_index(const hw_params *params, const hw_evolution *evolution, hw_error *error);
