/* The command `run`. */
#pragma once

#include "app/options.h"

/* Call before MPI_Init(). */
void hw_run_prepare(void);

/* Collective. Every rank ends with the same error. */
void hw_command_run(const hw_options *options, hw_error *error);
