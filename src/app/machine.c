#include "app/machine.h"

#include "analysis/waves.h"
#include "mesh/comm.h"
#include "plan/setup.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

double hw_record_bytes(const hw_params *p) {
    enum { COPIES = 4 }; /* the record, its room to grow, the file's image and the news */
    int components = 0;
    for (hw_omega_component c = 0; c < HW_OMEGA_COMPONENTS; c++)
        components += hw_omega_multiplicity(p->spacetime, c) > 0;
    const double points = pow(p->extraction.points, p->spacetime.grid_dimensions - 1) *
                          (p->spacetime.grid_dimensions == p->spacetime.dimensions - 1 ? 2 : 1);
    return COPIES * sizeof(double) * (double)(hw_setup_from(p).steps + 1) *
           p->extraction.radius_count * (components * points + HW_PROJECTIONS * HW_FIELD_NUMBERS);
}

/* The physical memory, or a container's limit if that is lower. */
static double machine_bytes(void) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    char line[32] = "";
    FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
    const double limit = file && fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    if (file)
        fclose(file);
    return fmin(physical > 0 ? physical : INFINITY, limit > 0 ? limit : INFINITY);
}

bool hw_memory_suffices(const char *path, double bytes, hw_error *error) {
    const double available = machine_bytes();
    return bytes <= available ||
           hw_fail(error, HW_BAD_INPUT,
                   "%s: this run needs %.3g GB of memory on a machine that has %.3g GB. Lower "
                   "grid.resolution or time.end, shrink grid.boxes, or use more machines.",
                   path, bytes / 1e9, available / 1e9);
}

bool hw_run_fits(const char *path, const hw_params *params, hw_error *error) {
    const hw_grid grid = hw_setup_from(params).grid;
    const double mine = hw_mesh_bytes(&grid, hw_rank_count(), hw_rank()) +
                        (hw_rank() == 0 ? hw_record_bytes(params) : 0);
    hw_memory_suffices(path, hw_sum_on_machine(mine), error);
    return hw_agree(error);
}
