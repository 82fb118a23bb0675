#include "app/own_data.h"

#include "base/memory.h"
#include "io/data_file.h"
#include "io/directory.h"
#include "io/file.h"
#include "mesh/comm.h"

#include <stdio.h>
#include <string.h>

/* The name is one that no user is likely to have given to a file in the same directory. */
static const char *const COPY = "initial_data_copy.h5";

/* A process deals with one run, and all copies of its parameters share this. */
static hw_tabulated *table;
static char *source;

void hw_own_data_release(void) {
    free(table);
    free(source);
    table = NULL;
    source = NULL;
}

bool hw_own_data_read(hw_params *p, const char *parameter_file, bool continued, hw_report *report) {
    const char *name = p->initial.file, *slash = strrchr(parameter_file, '/');
    if (!*name)
        return true;
    hw_own_data_release();
    const int folder = slash && *name != '/' ? (int)(slash - parameter_file) + 1 : 0;
    source = continued && hw_directory_has(p->output.directory, COPY)
                 ? hw_format("%s/%s", p->output.directory, COPY)
                 : hw_format("%.*s%s", folder, parameter_file, name);
    hw_error error = {0};
    p->initial.table = table = hw_data_file_read(source, p->spacetime.dimensions, &error);
    if (!table)
        hw_report_error(report, p, name, "%s", error.message);
    return table != NULL;
}

void hw_own_data_share(hw_params *p) {
    size_t bytes = table ? table->bytes : 0;
    hw_broadcast(&bytes, sizeof bytes);
    if (bytes > 0 && !table)
        table = hw_allocate(1, bytes);
    hw_broadcast(table, bytes);
    p->initial.table = table;
}

bool hw_own_data_keep(hw_params *p, hw_error *error) {
    if (!source)
        return true;
    char *copy = hw_format("%s/%s", p->output.directory, COPY);
    const bool ok = strcmp(source, copy) == 0 || hw_file_copy(source, copy, error);
    snprintf(p->initial.file, sizeof p->initial.file, "%s", COPY);
    free(copy);
    return ok;
}
