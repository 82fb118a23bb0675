#include "app/analyse.h"
#include "app/check.h"
#include "app/run.h"
#include "base/memory.h"
#include "config/describe.h"
#include "mesh/comm.h"

#include <mpi.h>
#include <stdio.h>

static void out_of_memory(size_t bytes) {
    int in_mpi = 0;
    fprintf(stderr, "hyperweyl: out of memory, asking for %zu bytes\n", bytes);
    MPI_Initialized(&in_mpi);
    if (in_mpi)
        MPI_Abort(MPI_COMM_WORLD, HW_SYSTEM_FAILURE);
    exit(HW_SYSTEM_FAILURE);
}

/* Whether Open MPI, MPICH or Slurm started this process as one of several. If not, the commands
 * other than `run` do without MPI, which a cluster's login node may not offer. */
static bool was_launched(void) {
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMI_RANK") || getenv("PMIX_RANK");
}

static void run_alone(const hw_options *options, hw_error *error) {
    if (options->command == HW_CHECK)
        hw_command_check(options, error);
    else if (options->command == HW_ANALYSE)
        hw_command_analyse(options->path, options->set_count, options->sets, error);
    else if (options->command == HW_PARAMS) {
        char *text = hw_params_describe(false);
        fputs(text, stdout);
        free(text);
    } else
        fputs(options->command == HW_HELP ? HW_USAGE : "hyperweyl " HW_VERSION "\n", stdout);
}

int main(int argc, char **argv) {
    hw_on_out_of_memory(out_of_memory);
    hw_error error = {0};
    hw_options options;
    const bool parsed = hw_options_parse(&options, argc, argv, &error);
    const bool runs = parsed && options.command == HW_RUN, uses_mpi = runs || was_launched();
    if (runs)
        hw_run_prepare();
    if (uses_mpi)
        MPI_Init(&argc, &argv);
    const bool speaks = !uses_mpi || hw_rank() == 0;

    if (runs)
        hw_command_run(&options, &error);
    else if (parsed && speaks)
        run_alone(&options, &error);
    if (fflush(stdout) != 0 && !runs)
        hw_fail(&error, HW_SYSTEM_FAILURE, "cannot write to standard output");
    if (speaks && error.message[0])
        fprintf(stderr, "hyperweyl: %s\n", error.message);

    hw_options_destroy(&options);
    if (uses_mpi) {
        hw_agree(&error);
        MPI_Finalize();
    }
    return (int)error.status;
}
