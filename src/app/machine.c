#include "app/machine.h"

#include "io/cgroup.h"
#include "mesh/comm.h"
#include "plan/schedule.h"
#include "solve/solver.h"
#include "waves/waves.h"

#include <math.h>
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

static double physical_bytes(void) {
    const double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return bytes > 0 ? bytes : INFINITY;
}

double hw_machine_bytes(void) {
    return fmin(physical_bytes(), hw_cgroup_memory_limit(""));
}

bool hw_memory_suffices(const char *path, double bytes, hw_error *error) {
    const double limit = hw_machine_bytes();
    const bool limited = limit < physical_bytes();
    return bytes <= limit ||
           hw_fail(error, HW_BAD_INPUT,
                   "%s: this run needs %.3g GB of memory on a machine that has %.3g GB%s. Use a "
                   "coarser or smaller grid or a shorter run, %sor use more machines.",
                   path, bytes / 1e9, limit / 1e9, limited ? " for this job" : "",
                   limited ? "ask for more memory, " : "");
}

double hw_bytes_on_machine(const hw_params *params, const hw_layout *layout) {
    double *fields = hw_mesh_bytes(layout, hw_rank_count(), hw_rank(), hw_rank() + 1);
    const double mine = *fields + (hw_rank() == 0 ? hw_record_bytes(params) : 0);
    free(fields);
    return hw_sum_on_machine(mine);
}

bool hw_run_fits(const char *path, const hw_params *params, hw_error *error) {
    const hw_setup setup = hw_setup_from(params);
    const hw_schedule schedule = hw_schedule_of(params, &setup);
    hw_layout largest = hw_setup_layout(&setup, &schedule.largest, false);
    const double solver =
        params->initial.solve ? hw_solver_bytes(&largest, params->spacetime) / hw_rank_count() : 0;
    hw_memory_suffices(path, hw_bytes_on_machine(params, &largest) + hw_sum_on_machine(solver),
                       error);
    hw_layout_destroy(&largest);
    return hw_agree(error);
}
