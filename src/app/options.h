/* The command line. */
#pragma once

#include "base/error.h"

enum { HW_MOST_RANKS = 1 << 14 };

typedef enum {
    HW_RUN,
    HW_CHECK,
    HW_ANALYSE,
    HW_CIRCULARISE,
    HW_PARAMS,
    HW_HELP,
    HW_SHOW_VERSION
} hw_command;

typedef struct {
    hw_command command;
    const char *path;   /* the parameter file, or a run's directory */
    const char *output; /* NULL if not given */
    int set_count;
    const char **sets;
    bool restart, overwrite;
    int threads; /* of each rank; 0 if not given */
    /* For check, in the units of the flags; 0 if not given. */
    int ranks, ranks_per_node;
    double latency, bandwidth, speed;
} hw_options;

extern const char HW_USAGE[];

/* The options point into argv. Call hw_options_destroy() in either case. */
bool hw_options_parse(hw_options *options, int argc, char **argv, hw_error *error);
void hw_options_destroy(hw_options *options);
