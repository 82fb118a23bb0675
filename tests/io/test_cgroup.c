/* The trees are laid out as Slurm and Docker lay them out. */
#include "base/memory.h"
#include "io/cgroup.h"
#include "io/directory.h"
#include "io/file.h"
#include "support/scratch.h"
#include "support/testing.h"

#include <math.h>
#include <string.h>

#define V1 "sys/fs/cgroup/memory"
#define V2 "sys/fs/cgroup"
#define UNLIMITED_V1 "9223372036854771712\n"

static const struct {
    const char *membership;
    struct {
        const char *folder, *name, *text;
    } files[4];
    double limit;
} CASES[] = {{"0::/slurm/job_7/step_0/task_1\n",
              {{V2 "/slurm/job_7/step_0/task_1", "memory.max", "max\n"},
               {V2 "/slurm/job_7/step_0", "memory.max", "3000000000\n"},
               {V2 "/slurm/job_7", "memory.max", "2000000000\n"},
               {V2 "/slurm/job_8", "memory.max", "1000\n"}},
              2e9},
             {"5:cpu,cpuacct:/memory\n4:memory:/slurm/uid_1/job_7\n0::/\n",
              {{V1 "/slurm/uid_1/job_7", "memory.limit_in_bytes", "4000000000\n"},
               {V1 "/slurm/uid_1", "memory.limit_in_bytes", UNLIMITED_V1},
               {V1, "memory.limit_in_bytes", UNLIMITED_V1},
               {V1 "/memory", "memory.limit_in_bytes", "1000\n"}},
              4e9},
             {"4:memory:/docker/0123abc\n", {{V1, "memory.limit_in_bytes", "5000000000\n"}}, 5e9},
             {"0::/\n", {{V2, "memory.max", "6000000000\n"}}, 6e9},
             {"0::/a:b\nnonsense\n", {{V2 "/a:b", "memory.max", "7000000000\n"}}, 7e9},
             {"0::/user.slice\n", {{V2 "/user.slice", "memory.max", "max\n"}}, INFINITY},
             {NULL, {{0}}, INFINITY}};

static void put(const char *root, const char *folder, const char *name, const char *text) {
    char *path = hw_format("%s/%s/%s", root, folder, name);
    ck_assert(hw_directory_create(scratch_path(root, folder), &(hw_error){0}));
    ck_assert(hw_file_write(path, text, strlen(text), &(hw_error){0}));
    free(path);
}

START_TEST(the_least_limit_on_the_way_up_holds) {
    char *root = scratch_create();
    if (CASES[_i].membership)
        put(root, "proc/self", "cgroup", CASES[_i].membership);
    for (int f = 0; f < HW_LENGTH(CASES[_i].files) && CASES[_i].files[f].folder; f++)
        put(root, CASES[_i].files[f].folder, CASES[_i].files[f].name, CASES[_i].files[f].text);
    ck_assert_double_eq(hw_cgroup_memory_limit(root), CASES[_i].limit);
    scratch_destroy(root);
}

START_TEST(a_quota_of_time_counts_as_cores) {
    char *root = scratch_create();
    put(root, "proc/self", "cgroup", "0::/a\n");
    put(root, V2 "/a", "cpu.max", "max 100000\n");
    ck_assert_double_eq(hw_cgroup_core_limit(root), INFINITY);
    put(root, V2, "cpu.max", "250000 100000\n");
    ck_assert_double_eq(hw_cgroup_core_limit(root), 2.5);
    put(root, "proc/self", "cgroup", "5:cpuacct,cpu:/docker/0123abc\n");
    put(root, V2 "/cpu", "cpu.cfs_period_us", "50000\n");
    put(root, V2 "/cpu", "cpu.cfs_quota_us", "-1\n");
    ck_assert_double_eq(hw_cgroup_core_limit(root), INFINITY);
    put(root, V2 "/cpu", "cpu.cfs_quota_us", "200000\n");
    ck_assert_double_eq(hw_cgroup_core_limit(root), 4);
    scratch_destroy(root);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_quota_of_time_counts_as_cores);
    tcase_add_loop_test(tests, the_least_limit_on_the_way_up_holds, 0, HW_LENGTH(CASES));
}
