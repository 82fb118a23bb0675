#ifndef _GNU_SOURCE
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for sched_getaffinity()
#endif
#include "app/launch.h"

#include "base/memory.h"
#include "base/threads.h"
#include "io/cgroup.h"
#include "mesh/comm.h"
#include "mesh/node.h"

#include <math.h>
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

/* Names of environment variables: one that shows the launcher's use, and its two numbers. */
typedef struct {
    const char *sign, *rank, *size;
} launcher;

/* The first that applies counts. An mpirun goes before Slurm, whose variables it may inherit or
 * get for its own daemons. A batch script is not a step, so it has no SLURM_STEP_NUM_TASKS. */
enum { MPIRUN, HYDRA, SRUN, OTHER_PMI, OTHER_PMIX };
static const launcher LAUNCHERS[] = {
    [MPIRUN] = {"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
    [HYDRA] = {"MPI_LOCALNRANKS", "PMI_RANK", "PMI_SIZE"}, /* of MPICH and Intel MPI */
    [SRUN] = {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS"},
    [OTHER_PMI] = {"PMI_RANK", "PMI_RANK", "PMI_SIZE"},
    [OTHER_PMIX] = {"PMIX_RANK", "PMIX_RANK", NULL}};

static const launcher *find_launcher(void) {
    for (int l = 0; l < HW_LENGTH(LAUNCHERS); l++)
        if (getenv(LAUNCHERS[l].sign))
            return &LAUNCHERS[l];
    return NULL;
}

/* 0 if there is no such variable. */
static long number_in(const char *variable) {
    const char *text = variable ? getenv(variable) : NULL;
    return text ? strtol(text, NULL, 10) : 0;
}

/* The shell of `srun -n 4 --pty bash` is one of four tasks, but what is typed there runs once. */
static bool is_in_interactive_shell(void) {
    return getenv("SLURM_PTY_PORT") && number_in("SLURM_TASK_PID") != getpid();
}

bool hw_launch_is_first(void) {
    const launcher *l = find_launcher();
    return !l || number_in(l->rank) == 0;
}

/* The most ranks that may run on any one of this rank's cores. Collective. */
static int ranks_on_my_cores(void) {
#ifdef CPU_SETSIZE
    cpu_set_t mine;
    const bool known = sched_getaffinity(0, sizeof mine, &mine) == 0;
    int ranks[CPU_SETSIZE], most = 1;
    for (int core = 0; core < CPU_SETSIZE; core++)
        ranks[core] = !known || CPU_ISSET(core, &mine);
    MPI_Allreduce(MPI_IN_PLACE, ranks, CPU_SETSIZE, MPI_INT, MPI_SUM, hw_node()->comm);
    for (int core = 0; core < CPU_SETSIZE; core++)
        if ((!known || CPU_ISSET(core, &mine)) && ranks[core] > most)
            most = ranks[core];
    return most;
#else
    return hw_node()->count;
#endif
}

static double limit_in(const char *variable) {
    return number_in(variable) > 0 ? (double)number_in(variable) : INFINITY;
}

/* Neither Slurm nor a container need bind a task to the cores that it was given. */
static int threads_among(int asked, int on_my_cores, int on_node) {
    const double given = fmin(limit_in("SLURM_CPUS_ON_NODE"), hw_cgroup_core_limit("")) / on_node;
    const double cores =
        fmin(fmin((double)hw_core_count() / on_my_cores, given), limit_in("SLURM_CPUS_PER_TASK"));
    const double wanted = asked > 0 ? asked : limit_in("OMP_NUM_THREADS");
    return (int)fmin(fmax(isfinite(wanted) ? wanted : cores, 1), HW_MOST_THREADS);
}

/* The ranks get equal work, so all do as the one with the fewest cores. */
int hw_launch_threads(int asked) {
    const int on_node = hw_node()->count;
    double negated = -threads_among(asked, ranks_on_my_cores(), on_node);
    hw_maximum(&negated, 1);
    return (int)-negated;
}

int hw_launch_threads_alone(int asked) {
    return threads_among(asked, 1, 1);
}

/* All processes without a helper have the same name in Open MPI, and the first to end would remove
 * the session directory of the others. So this one gets its own, which Open MPI removes. */
static void go_without_helper(void) {
#if defined(OPEN_MPI) && OMPI_MAJOR_VERSION == 4
    static const char *const ISOLATED = "OMPI_MCA_ess_singleton_isolated";
    static const char *const SESSION = "OMPI_MCA_orte_top_session_dir";
    if (find_launcher() || getenv(ISOLATED) || getenv(SESSION) ||
        getenv("OMPI_MCA_orte_tmpdir_base"))
        return;
    const char *base = getenv("TMPDIR");
    char *directory = hw_format("%s/hyperweyl.XXXXXX", base && *base == '/' ? base : "/tmp");
    if (mkdtemp(directory) && setenv(SESSION, directory, false) == 0)
        (void)setenv(ISOLATED, "1", false);
    free(directory);
#endif
}

void hw_launch_prepare(void) {
    go_without_helper();
    /* Of InfiniBand, Omni-Path and Amazon's EFA; Slingshot; and True Scale. */
    static const char *const devices[] = {"/dev/infiniband", "/dev/cxi0", "/dev/ipath"};
    for (int i = 0; i < HW_LENGTH(devices); i++)
        if (access(devices[i], F_OK) == 0)
            return;
    if (!getenv("OMPI_MCA_pml"))
        (void)setenv("OMPI_MCA_mtl", "^psm,psm2,ofi", false);
}

bool hw_launch_agrees(int ranks, hw_error *error) {
    const launcher *l = find_launcher();
    if (ranks > 1 || !l || (l == &LAUNCHERS[SRUN] && is_in_interactive_shell()))
        return true;
    if (number_in(l->size) <= 1 && number_in(l->rank) == 0)
        return true;
    const char *evidence = number_in(l->size) > 1 ? l->size : l->rank;
    return hw_fail(error, HW_SYSTEM_FAILURE,
                   "several processes were started (%s=%ld), but MPI makes each of them rank 0 of "
                   "1: the launcher's PMI does not match this program's MPI. Use that MPI's own "
                   "mpirun, or srun with --mpi=pmix for Open MPI and --mpi=pmi2 for MPICH. To run "
                   "one process on purpose, start it with mpirun -np 1.",
                   evidence, number_in(evidence));
}
