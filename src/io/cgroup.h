/* Linux's control groups, by which batch systems and containers limit a job. */
#pragma once

/* The least limit, in bytes, on this process's group and the groups above it, or INFINITY. `root`
 * is the directory that holds proc/ and sys/: "" for this machine's. */
double hw_cgroup_memory_limit(const char *root);

/* The same for the processor time, in cores. */
double hw_cgroup_core_limit(const char *root);
