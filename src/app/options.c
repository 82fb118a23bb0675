#include "app/options.h"

#include "base/memory.h"
#include "base/threads.h"

#include <string.h>

const char HW_USAGE[] =
    "hyperweyl collides black holes in D dimensions and measures their gravitational waves.\n"
    "\n"
    "Usage:\n"
    "  [mpirun -np N] hyperweyl [run] FILE.cfg [--output DIR] [--set KEY=VALUE]...\n"
    "                                          [--threads N] [--restart | --overwrite]\n"
    "  hyperweyl check FILE.cfg [--set KEY=VALUE]... [--ranks N [--threads N] [CLUSTER]...]\n"
    "  hyperweyl analyse DIR [--set KEY=VALUE]... [--threads N]\n"
    "  hyperweyl circularise DIR [--output FILE.cfg] [--overwrite]\n"
    "  hyperweyl params\n"
    "  hyperweyl --help | --version\n"
    "\n"
    "Commands:\n"
    "  run          evolve, measure and analyse\n"
    "  check        validate a file, and print its levels, memory and cost; run nothing\n"
    "  analyse      redo the wave analysis from a run's stored Omega'\n"
    "  circularise  write DIR_next.cfg: an inspiral's holes, with less eccentricity\n"
    "  params       list every key with its type, default, range and meaning\n"
    "\n"
    "Options:\n"
    "  --output DIR     where the results go, in place of output.directory\n"
    "  --set KEY=VALUE  override the file, as in --set grid.resolution=24\n"
    "  --restart        continue from the newest good checkpoint, if there is one\n"
    "  --overwrite      replace the results of an earlier run\n"
    "  --threads N      of each rank; by default, one for each core that it has to itself\n"
    "  --ranks N        predict the parallel efficiency and the time on N ranks, each with one\n"
    "                   thread or --threads, and find the best layout for those cores\n"
    "\n"
    "The cluster that --ranks assumes, and prints:\n"
    "  --ranks-per-node N   how many ranks share a node and its link\n"
    "  --latency TIME       of a message between nodes, in microseconds\n"
    "  --bandwidth RATE     of a node's link, in GB/s each way\n"
    "  --speed RATE         of one core, in million point-steps a second\n"
    "\n"
    "Exit status: 0 done, 1 system or I/O failure, 2 bad input, 3 the evolution failed,\n"
    "4 stopped early with a checkpoint.\n";

static const char *const COMMANDS[] = {[HW_RUN] = "run",
                                       [HW_CHECK] = "check",
                                       [HW_ANALYSE] = "analyse",
                                       [HW_CIRCULARISE] = "circularise",
                                       [HW_PARAMS] = "params"};

typedef enum {
    OUTPUT,
    SET,
    RESTART,
    OVERWRITE,
    THREADS,
    RANKS,
    PER_NODE,
    LATENCY,
    BANDWIDTH,
    SPEED
} flag;

static const struct {
    const char *name;
    bool takes_value;
    bool allowed[HW_PARAMS + 1]; /* by command */
} FLAGS[] = {
    [OUTPUT] = {"--output", true, {[HW_RUN] = true, [HW_CHECK] = true, [HW_CIRCULARISE] = true}},
    [SET] = {"--set", true, {[HW_RUN] = true, [HW_CHECK] = true, [HW_ANALYSE] = true}},
    [RESTART] = {"--restart", false, {[HW_RUN] = true}},
    [OVERWRITE] = {"--overwrite", false, {[HW_RUN] = true, [HW_CIRCULARISE] = true}},
    [THREADS] = {"--threads", true, {[HW_RUN] = true, [HW_CHECK] = true, [HW_ANALYSE] = true}},
    [RANKS] = {"--ranks", true, {[HW_CHECK] = true}},
    [PER_NODE] = {"--ranks-per-node", true, {[HW_CHECK] = true}},
    [LATENCY] = {"--latency", true, {[HW_CHECK] = true}},
    [BANDWIDTH] = {"--bandwidth", true, {[HW_CHECK] = true}},
    [SPEED] = {"--speed", true, {[HW_CHECK] = true}}};

static bool read_count(flag which, const char *value, int most, int *count, hw_error *error) {
    char *end;
    const long number = strtol(value, &end, 10);
    if (*end || number < 1 || number > most)
        return hw_fail(error, HW_BAD_INPUT, "%s takes a number from 1 to %d, not '%s'",
                       FLAGS[which].name, most, value);
    *count = (int)number;
    return true;
}

/* The limits catch a number in seconds or bytes. */
static bool read_amount(flag which, const char *value, const char *unit, double *amount,
                        hw_error *error) {
    static const double least = 1e-3, most = 1e5;
    char *end;
    *amount = strtod(value, &end);
    return (!*end && *amount >= least && *amount <= most) ||
           hw_fail(error, HW_BAD_INPUT, "%s takes a number of %s from %g to %g, not '%s'",
                   FLAGS[which].name, unit, least, most, value);
}

static bool apply_flag(hw_options *options, flag which, const char *value, hw_error *error) {
    if (which == OUTPUT)
        options->output = value;
    if (which == SET)
        options->sets[options->set_count++] = value;
    options->restart |= which == RESTART;
    options->overwrite |= which == OVERWRITE;
    switch (which) {
    case THREADS:
        return read_count(which, value, HW_MOST_THREADS, &options->threads, error);
    case RANKS:
        return read_count(which, value, HW_MOST_RANKS, &options->ranks, error);
    case PER_NODE:
        return read_count(which, value, HW_MOST_RANKS, &options->ranks_per_node, error);
    case LATENCY:
        return read_amount(which, value, "microseconds", &options->latency, error);
    case BANDWIDTH:
        return read_amount(which, value, "GB/s", &options->bandwidth, error);
    case SPEED:
        return read_amount(which, value, "million point-steps a second", &options->speed, error);
    default:
        return true;
    }
}

/* Reads "--flag", "--flag VALUE" or "--flag=VALUE", and advances past the value. */
static bool parse_flag(hw_options *options, char ***argument, hw_error *error) {
    const char *word = **argument;
    const size_t length = strcspn(word, "=");
    for (int f = 0; f < HW_LENGTH(FLAGS); f++) {
        if (strlen(FLAGS[f].name) != length || strncmp(word, FLAGS[f].name, length) != 0)
            continue;
        if (!FLAGS[f].allowed[options->command])
            return hw_fail(error, HW_BAD_INPUT, "%s is no option of %s", FLAGS[f].name,
                           COMMANDS[options->command]);
        if (!FLAGS[f].takes_value)
            return word[length] ? hw_fail(error, HW_BAD_INPUT, "%s takes no value", FLAGS[f].name)
                                : apply_flag(options, (flag)f, "", error);
        const char *value = word[length] ? word + length + 1 : *++*argument;
        if (!value || !*value)
            return hw_fail(error, HW_BAD_INPUT, "%s needs a value", FLAGS[f].name);
        return apply_flag(options, (flag)f, value, error);
    }
    return hw_fail(error, HW_BAD_INPUT, "unknown option %s; see hyperweyl --help", word);
}

static bool asks_for_information(hw_options *options, char **argv) {
    for (char **word = argv; *word; word++) {
        const bool help = strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0;
        if (help || strcmp(*word, "--version") == 0) {
            options->command = help ? HW_HELP : HW_SHOW_VERSION;
            return true;
        }
    }
    return false;
}

bool hw_options_parse(hw_options *options, int argc, char **argv, hw_error *error) {
    *options = (hw_options){.command = HW_RUN, .sets = HW_NEW(const char *, argc)};
    char **argument = argv + 1;
    if (asks_for_information(options, argument))
        return true;
    for (int c = 0; argc > 1 && c < HW_LENGTH(COMMANDS); c++)
        if (strcmp(argv[1], COMMANDS[c]) == 0 || (c == HW_ANALYSE && !strcmp(argv[1], "analyze")) ||
            (c == HW_CIRCULARISE && !strcmp(argv[1], "circularize"))) {
            options->command = (hw_command)c;
            argument++;
        }

    for (; *argument; argument++) {
        if (**argument == '-') {
            if (!parse_flag(options, &argument, error))
                return false;
        } else if (options->path || options->command == HW_PARAMS)
            return hw_fail(error, HW_BAD_INPUT,
                           "unexpected '%s' after '%s'; the commands are run, check, analyse, "
                           "circularise and params",
                           *argument, argument[-1]);
        else
            options->path = *argument;
    }
    if (!options->path && options->command != HW_PARAMS)
        return hw_fail(error, HW_BAD_INPUT, "no %s was given; see hyperweyl --help",
                       options->command >= HW_ANALYSE ? "directory" : "parameter file");
    if (options->restart && options->overwrite)
        return hw_fail(error, HW_BAD_INPUT, "--restart and --overwrite contradict each other");
    if (options->command == HW_CHECK && options->threads && !options->ranks)
        options->ranks = 1;
    if (!options->ranks &&
        options->ranks_per_node + options->latency + options->bandwidth + options->speed > 0)
        return hw_fail(error, HW_BAD_INPUT, "the options that describe a cluster need --ranks N");
    return true;
}

void hw_options_destroy(hw_options *options) {
    free((void *)options->sets);
}
