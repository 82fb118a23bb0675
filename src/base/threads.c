/* OpenMP starts and places the threads, once. Its own loops end with a barrier, at which all would
 * spin for any thread that has lost its core to another program. These loops wait only for items
 * that have been begun. Each thread starts on its own stretch of them, whose data it still has in
 * cache, and then helps the others from the far end of theirs. */
#include "base/threads.h"

#include "base/clock.h"
#include "base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

/* The seconds that a thread waits before it sleeps: a few times what waking it takes. */
static const double PATIENCE = 2e-4;

/* A thread takes this part of a stretch at a time, so that the last turns are short. */
enum { TURNS = 3 };

typedef struct {
    int first, end;
} stretch;

typedef void stretch_action(const void *loop, stretch items);

typedef struct {
    _Alignas(HW_CACHE_LINE) _Atomic(stretch) left;
    atomic_uint calls; /* a helper is called to each loop, and the first thread at a loop's end */
    atomic_bool asleep;
    pthread_mutex_t lock;
    pthread_cond_t alarm;
} worker;

static struct {
    int count;
    worker *workers;
    atomic_bool dismissed;
    atomic_int engaged; /* the workers that have a stretch of the current loop */
    /* A thread may read these only while it holds an unfinished item. */
    stretch_action *action;
    const void *loop;
    bool flushes;
    _Alignas(HW_CACHE_LINE) atomic_int unfinished;
} team = {.count = 1};

static _Thread_local struct {
    int number;
    bool in_loop;
    void *scratch;
    size_t scratch_bytes;
} self;

int hw_thread_count(void) {
    return team.count;
}

int hw_thread_number(void) {
    return self.number;
}

void *hw_scratch(size_t bytes) {
    if (bytes >= self.scratch_bytes) {
        free(self.scratch);
        self.scratch_bytes = bytes + 1;
        self.scratch = HW_NEW(char, self.scratch_bytes);
    }
    return self.scratch;
}

bool hw_flush_subnormals(bool flush) {
#ifdef __SSE2__
    const bool flushed = _MM_GET_FLUSH_ZERO_MODE() == _MM_FLUSH_ZERO_ON;
    if (flush != flushed)
        _MM_SET_FLUSH_ZERO_MODE(flush ? _MM_FLUSH_ZERO_ON : _MM_FLUSH_ZERO_OFF);
    return flushed;
#else
    return flush;
#endif
}

static void call(worker *w) {
    w->calls++;
    if (!w->asleep)
        return;
    pthread_mutex_lock(&w->lock);
    pthread_mutex_unlock(&w->lock);
    pthread_cond_signal(&w->alarm);
}

/* A helper soon offers its core to others meanwhile, since nothing waits for it. */
static void await_call(worker *w, unsigned calls_so_far) {
    for (const double start = hw_seconds(); hw_seconds() < start + PATIENCE;) {
        if (w->calls != calls_so_far)
            return;
        if (self.number > 0 && hw_seconds() > start + PATIENCE / 10)
            (void)sched_yield();
    }
    pthread_mutex_lock(&w->lock);
    w->asleep = true;
    while (w->calls == calls_so_far)
        pthread_cond_wait(&w->alarm, &w->lock);
    w->asleep = false;
    pthread_mutex_unlock(&w->lock);
}

static bool take(worker *from, bool at_front, stretch *taken) {
    for (stretch left = from->left; left.first < left.end;) {
        const int count = (left.end - left.first - 1) / TURNS + 1;
        const int cut = at_front ? left.first + count : left.end - count;
        const stretch front = {left.first, cut}, back = {cut, left.end};
        *taken = at_front ? front : back;
        if (atomic_compare_exchange_weak(&from->left, &left, at_front ? back : front))
            return true;
    }
    return false;
}

/* Until no item is left to begin. True if it has finished the loop. Threads 2k and 2k + 1 work
 * towards each other, so that their rows meet in only one place wherever that turns out to be. */
static bool work(void) {
    int done = 0;
    self.in_loop = true;
    for (int i = 0, engaged = team.engaged; i < 2 * engaged; i++) {
        const int owner = self.number ^ i;
        const bool at_front = (owner % 2 == 0) == (i == 0);
        for (stretch items; owner < engaged && take(&team.workers[owner], at_front, &items);
             done += items.end - items.first) {
            hw_flush_subnormals(team.flushes);
            team.action(team.loop, items);
        }
    }
    self.in_loop = false;
    return done > 0 && atomic_fetch_sub(&team.unfinished, done) == done;
}

static void run_loop(int count, stretch_action *action, const void *loop) {
    const int engaged = count < team.count ? count : team.count;
    if (engaged <= 1 || self.in_loop) {
        action(loop, (stretch){0, count});
        return;
    }
    const unsigned calls = team.workers->calls;
    team.action = action;
    team.loop = loop;
    team.flushes = hw_flush_subnormals(false);
    hw_flush_subnormals(team.flushes);
    team.unfinished = count;
    team.engaged = engaged;
    for (int i = 0; i < engaged; i++) {
        team.workers[i].left = (stretch){(int)((int64_t)count * i / engaged),
                                         (int)((int64_t)count * (i + 1) / engaged)};
        if (i > 0)
            call(&team.workers[i]);
    }
    if (!work())
        await_call(team.workers, calls);
    team.loop = NULL;
}

#ifdef _OPENMP
int hw_core_count(void) {
    return omp_get_num_procs();
}

static void help(worker *w) {
    for (unsigned calls = 0; await_call(w, calls), calls = w->calls, !team.dismissed;)
        if (work())
            call(team.workers);
    free(self.scratch);
    self.scratch = NULL;
    self.scratch_bytes = 0;
}

void hw_with_threads(int threads, void (*body)(void *context), void *context) {
    worker *const workers = team.workers = HW_NEW(worker, threads);
    team.dismissed = false;
    for (worker *w = workers; w < workers + threads; w++) {
        pthread_mutex_init(&w->lock, NULL);
        pthread_cond_init(&w->alarm, NULL);
    }
#pragma omp parallel num_threads(threads)
    {
        self.number = omp_get_thread_num();
        if (self.number > 0)
            help(&workers[self.number]);
        else {
            team.count = omp_get_num_threads();
            body(context);
            team.dismissed = true;
            while (team.count > 1)
                call(&workers[--team.count]);
        }
    }
    for (worker *w = workers; w < workers + threads; w++) {
        pthread_mutex_destroy(&w->lock);
        pthread_cond_destroy(&w->alarm);
    }
    free(workers);
}
#else
int hw_core_count(void) {
    return 1;
}

void hw_with_threads(int threads, void (*body)(void *context), void *context) {
    (void)threads;
    body(context);
}
#endif

typedef struct {
    hw_item_action *action;
    void *context;
} item_loop;

static void do_items(const void *loop, stretch items) {
    const item_loop *l = loop;
    for (int item = items.first; item < items.end; item++)
        l->action(l->context, item);
}

void hw_parallel_for(int count, hw_item_action *action, void *context) {
    run_loop(count, do_items, &(item_loop){action, context});
}

typedef struct {
    const char *boxes;
    size_t stride;
    int count;
    hw_rows_action *action;
    void *context;
} rows_loop;

static hw_box box_number(const rows_loop *l, int item) {
    return *(const hw_box *)(l->boxes + (size_t)item * l->stride);
}

/* The rows first <= row < end of a box: the rest of a plane, whole planes, and part of another. */
static void do_rows(const rows_loop *l, int item, int64_t first, int64_t end) {
    const hw_box box = box_number(l, item);
    const int plane = hw_box_size(box, 1);
    while (first < end && plane > 0) {
        hw_box part = box;
        part.lo[1] += (int)(first % plane);
        part.lo[2] += (int)(first / plane);
        const bool whole = first % plane == 0 && end - first >= plane;
        part.hi[2] = part.lo[2] + (whole ? (int)((end - first) / plane) : 1);
        if (end - first < part.hi[1] - part.lo[1])
            part.hi[1] = part.lo[1] + (int)(end - first);
        l->action(l->context, item, part);
        first += (int64_t)hw_box_size(part, 1) * hw_box_size(part, 2);
    }
}

/* The rows that start before a box's cell number `cell`. */
static int64_t rows_before(hw_box box, int64_t cell) {
    const int64_t cells = cell < hw_box_cells(box) ? cell : hw_box_cells(box);
    return cells > 0 ? (cells - 1) / hw_box_size(box, 0) + 1 : 0;
}

/* An item is HW_FEWEST_CELLS of all the boxes' cells, and a row goes with its first cell. */
static void do_cells(const void *loop, stretch items) {
    const rows_loop *l = loop;
    int64_t first = (int64_t)items.first * HW_FEWEST_CELLS,
            end = (int64_t)items.end * HW_FEWEST_CELLS;
    for (int item = 0; item < l->count && end > 0; item++) {
        const hw_box box = box_number(l, item);
        if (first < hw_box_cells(box))
            do_rows(l, item, rows_before(box, first), rows_before(box, end));
        first -= hw_box_cells(box);
        end -= hw_box_cells(box);
    }
}

void hw_parallel_rows(const hw_box *boxes, size_t stride, int count, hw_rows_action *action,
                      void *context) {
    const rows_loop loop = {(const char *)boxes, stride, count, action, context};
    int64_t cells = 0;
    for (int item = 0; item < count; item++)
        cells += hw_box_cells(box_number(&loop, item));
    run_loop((int)((cells + HW_FEWEST_CELLS - 1) / HW_FEWEST_CELLS), do_cells, &loop);
}
