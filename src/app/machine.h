/* Whether a run fits into this machine. */
#pragma once

#include "base/error.h"
#include "config/params.h"
#include "mesh/layout.h"

/* What rank 0 needs for the record of the waves and their analysis, by the end of the run. */
double hw_record_bytes(const hw_params *params);

/* Fails with bad input in the file `path` if this machine has less memory than that, or if a batch
 * job or container is allowed less. */
bool hw_memory_suffices(const char *path, double bytes, hw_error *error);

/* The same for all the ranks that share each machine. Collective. */
bool hw_run_fits(const char *path, const hw_params *params, hw_error *error);

/* The memory of this machine, or what the job may use of it. */
double hw_machine_bytes(void);

/* What the ranks on this machine would take with this layout. Collective. */
double hw_bytes_on_machine(const hw_params *params, const hw_layout *layout);
