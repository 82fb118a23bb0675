#include "app/commands.h"
#include "app/launch.h"
#include "app/own_data.h"
#include "app/stop.h"
#include "base/instructions.h"
#include "base/memory.h"
#include "base/threads.h"
#include "config/describe.h"
#include "io/shared_file.h"
#include "mesh/comm.h"

#include <mpi.h>
#include <stdio.h>
#include <unistd.h>

/* cmake/Compiler.cmake turns it off, but a compiler's wrapper can have the last word. */
#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "hyperweyl must be able to detect NaN: compile it without -ffast-math or -ffinite-math-only"
#endif

static void out_of_memory(size_t bytes) {
    int in_mpi = 0;
    fprintf(stderr, "hyperweyl: out of memory, asking for %zu bytes\n", bytes);
    MPI_Initialized(&in_mpi);
    if (in_mpi)
        MPI_Abort(MPI_COMM_WORLD, HW_SYSTEM_FAILURE);
    exit(HW_SYSTEM_FAILURE);
}

/* This runs in a signal handler, which may use neither stdio nor MPI. */
static void give_up_writing(void) {
    static const char message[] = "hyperweyl: writing a checkpoint or snapshot makes no progress. "
                                  "Check the disk and your quota, then use --restart.\n";
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(HW_SYSTEM_FAILURE);
}

static void print_version(void) {
    char *instructions = hw_instructions_describe();
    printf("hyperweyl %s\n%s\n", HW_VERSION, instructions);
    free(instructions);
}

typedef struct {
    const hw_options *options;
    hw_error *error;
} command;

static void run_or_analyse(void *context) {
    const command *c = context;
    (c->options->command == HW_RUN ? hw_command_run : hw_command_analyse)(c->options, c->error);
}

static void run_alone(const hw_options *options, hw_error *error) {
    if (options->command == HW_HELP)
        fputs(HW_USAGE, stdout);
    else if (!hw_instructions_from_environment(error))
        return;
    else if (options->command == HW_CHECK)
        hw_command_check(options, error);
    else if (options->command == HW_ANALYSE)
        hw_with_threads(hw_launch_threads_alone(options->threads), run_or_analyse,
                        &(command){options, error});
    else if (options->command == HW_CIRCULARISE)
        hw_command_circularise(options, error);
    else if (options->command == HW_PARAMS) {
        char *text = hw_params_describe(false);
        fputs(text, stdout);
        free(text);
    } else
        print_version();
}

static void report(const hw_error *error) {
    fflush(stdout);
    if (error->message[0])
        fprintf(stderr, "hyperweyl: %s\n", error->message);
}

/* The sets may round differently. So that it does not matter which rank holds a cell, all use the
 * best that each of them can. Collective. */
static bool agree_on_instructions(hw_error *error) {
    hw_instructions_from_environment(error);
    if (!hw_agree(error))
        return false;
    double best_and_worst[2] = {hw_instructions(), -(double)hw_instructions()};
    hw_maximum(best_and_worst, 2);
    hw_instructions_use((hw_instruction_set)-best_and_worst[1]);
    if (hw_rank() == 0 && best_and_worst[0] > hw_instructions())
        printf("The ranks differ in their instruction sets, so all use %s.\n",
               hw_instructions_name());
    return true;
}

static void run_with_mpi(const hw_options *options, hw_error *error) {
    hw_stop_listen();
    hw_shared_files_prepare(give_up_writing);
    hw_launch_prepare();
    int support;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    if (hw_launch_agrees(hw_rank_count(), error) && agree_on_instructions(error))
        hw_with_threads(hw_launch_threads(options->threads), run_or_analyse,
                        &(command){options, error});
    if (hw_rank() == 0)
        report(error);
    /* No rank may end before rank 0 has spoken, since a launcher may then kill the others. */
    hw_agree(error);
    MPI_Finalize();
}

/* Only `run` starts MPI, which a login node or a job's shell may not offer. Under a launcher, the
 * first process does any other command, and the rest end at once with status 0. */
int main(int argc, char **argv) {
    hw_on_out_of_memory(out_of_memory);
    hw_error error = {0};
    hw_options options;
    const bool parsed = hw_options_parse(&options, argc, argv, &error);
    if (parsed && options.command == HW_RUN)
        run_with_mpi(&options, &error);
    else if (hw_launch_is_first()) {
        if (parsed)
            run_alone(&options, &error);
        if (fflush(stdout) != 0)
            hw_fail(&error, HW_SYSTEM_FAILURE, "cannot write to standard output");
        report(&error);
    } else
        error.status = HW_OK;
    hw_own_data_release();
    hw_options_destroy(&options);
    return (int)error.status;
}
