#include "app/stop.h"

#include "base/clock.h"
#include "base/memory.h"
#include "mesh/comm.h"

#include <math.h>
#include <signal.h>

/* A slow disk's, in bytes a second. */
static const double GUESSED_SPEED = 20e6;

enum { NO_REASON, WALL_LIMIT };
static const struct {
    int signal;
    const char *name;
} REASONS[] = {[NO_REASON] = {0, NULL},
               [WALL_LIMIT] = {0, "checkpoint.wall_limit"},
               {SIGUSR1, "SIGUSR1"},
               {SIGINT, "SIGINT"},
               {SIGTERM, "SIGTERM"}};

static volatile sig_atomic_t received;
static double started;

static void note_signal(int signal) {
    received = signal;
}

void hw_stop_listen(void) {
    started = hw_seconds();
    /* These calls fail only for a signal that does not exist. */
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    (void)sigemptyset(&action.sa_mask);
    for (int r = WALL_LIMIT + 1; r < HW_LENGTH(REASONS); r++)
        (void)sigaction(REASONS[r].signal, &action, NULL);
    action.sa_handler = SIG_IGN;
    (void)sigaction(SIGPIPE, &action, NULL);
    (void)sigaction(SIGXFSZ, &action, NULL);
}

double hw_stop_seconds_used(void) {
    return hw_seconds() - started;
}

hw_deadline hw_deadline_for(double limit, double bytes) {
    return (hw_deadline){.limit = limit, .stopping = bytes / GUESSED_SPEED};
}

static bool is_near(hw_deadline *d) {
    const double now = hw_seconds(), before = d->last_asked;
    d->last_asked = now;
    if (d->limit == 0 || before == 0)
        return false;
    d->longest_step = fmax(d->longest_step, now - before);
    const double margin = 1 + 0.01 * d->limit + 2 * (d->longest_step + d->stopping);
    return hw_stop_seconds_used() + margin > d->limit;
}

const char *hw_stop_reason(hw_deadline *deadline) {
    double reason = is_near(deadline) ? WALL_LIMIT : NO_REASON;
    for (int r = WALL_LIMIT + 1; r < HW_LENGTH(REASONS); r++)
        if (received == REASONS[r].signal)
            reason = r;
    hw_maximum(&reason, 1);
    return REASONS[(int)reason].name;
}
