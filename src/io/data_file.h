/* The HDF5 file of initial_data.file. docs/own_data.md has its layout. */
#pragma once

#include "base/error.h"
#include "initial_data/tabulated.h"

/* A new, prepared table, or NULL. The message then begins with the path. */
hw_tabulated *hw_data_file_read(const char *path, int D, hw_error *error);
