#include "app/progress.h"

#include "base/clock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Open MPI gives its ranks a pseudo-terminal even when the user has redirected its own output, so
 * there the launcher's output is what counts. */
static bool writes_to_terminal(void) {
    if (!getenv("OMPI_COMM_WORLD_SIZE"))
        return isatty(STDOUT_FILENO);
    char link[64], target[16] = "";
    snprintf(link, sizeof link, "/proc/%ld/fd/1", (long)getppid());
    return readlink(link, target, sizeof target - 1) > 0 &&
           (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0);
}

hw_progress hw_progress_begin(void) {
    const double now = hw_seconds();
    return (hw_progress){.terminal = writes_to_terminal(), .started = now, .shown = now};
}

void hw_progress_show(hw_progress *p, double worked, hw_stage stage) {
    p->worked += worked;
    const double now = hw_seconds(), elapsed = now - p->started;
    const double interval = p->terminal ? 0.25 : fmin(fmax(elapsed / 5, 2), 300);
    if (now - p->shown < interval && stage.to_do > 0)
        return;
    p->shown = now;
    p->is_open = p->terminal;

    const double speed = p->worked / elapsed;
    const long long left = llround(stage.to_do / speed);
    printf("%st = %8.2f of %s%g  %3.0f%%  %6.2f M point-steps/s  %lld:%02lld:%02lld left%s%s",
           p->terminal ? "\r" : "", stage.time, stage.is_guess ? "about " : "", stage.end,
           100 * stage.done / (stage.done + stage.to_do), speed / 1e6, left / 3600, left / 60 % 60,
           left % 60, stage.in_companion ? " (companion)" : "", p->terminal ? "\033[K" : "\n");
    fflush(stdout);
}

void hw_progress_end(hw_progress *p) {
    if (p->is_open)
        printf("\n");
    p->is_open = false;
}
