/* The file of initial_data.file. A run keeps a copy of it among its outputs, and its own
 * parameters name that copy. So a restart, a companion and a later analysis do without the user's.
 */
#pragma once

#include "config/report.h"

/* Reads the file into the parameters' table, if they name one. A run that is `continued` reads its
 * own copy. Otherwise the file's name is relative to `parameter_file`. */
bool hw_own_data_read(hw_params *params, const char *parameter_file, bool continued,
                      hw_report *report);

/* Gives rank 0's table to all, once the parameters have been broadcast. Collective. */
void hw_own_data_share(hw_params *params);

/* Writes the copy of what was read, and names it in the parameters. For rank 0. */
bool hw_own_data_keep(hw_params *params, hw_error *error);

/* Releases what was read. */
void hw_own_data_release(void);
