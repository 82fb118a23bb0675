#include "solve/anderson.h"

#include "base/matrix.h"
#include "base/memory.h"
#include "base/threads.h"
#include "mesh/comm.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

enum { DEPTH = 12, CHUNK = 4096 };

/* Added to the diagonal of the products, so that steps which are nearly alike do no harm. */
static const double RIDGE = 1e-9;

struct hw_anderson {
    size_t length;
    double unit; /* of a product, in the integers that sum them */
    int steps;
    double *last_step, *last_move;
    /* From one point to the next: the change of the step, and of the point that it leads to. Each
     * pair is scaled so that the first is at most 1. */
    float *turns[DEPTH], *moves[DEPTH];
    double products[DEPTH][DEPTH];
};

double hw_largest_number(const double *vector, size_t length) {
    double largest = 0;
    for (size_t i = 0; i < length; i++)
        if (!(fabs(vector[i]) <= largest))
            largest = isfinite(vector[i]) ? fabs(vector[i]) : INFINITY;
    hw_maximum(&largest, 1);
    return largest;
}

hw_anderson *hw_anderson_create(size_t length) {
    hw_anderson *a = HW_NEW(hw_anderson, 1);
    a->length = length;
    a->unit = ldexp(1, 61 - ilogb((double)hw_wrapped_sum(length)));
    a->last_step = HW_NEW(double, length);
    a->last_move = HW_NEW(double, length);
    for (int k = 0; k < DEPTH; k++) {
        a->turns[k] = HW_NEW(float, length);
        a->moves[k] = HW_NEW(float, length);
    }
    return a;
}

void hw_anderson_destroy(hw_anderson *a) {
    for (int k = 0; k < DEPTH; k++) {
        free(a->turns[k]);
        free(a->moves[k]);
    }
    free(a->last_step);
    free(a->last_move);
    free(a);
}

typedef struct {
    hw_anderson *a;
    double *x;
    const double *step;
    int kept, newest;
    double per_turn, per_step;
    _Atomic uint64_t with_turn[DEPTH], with_step[DEPTH];
    double weights[DEPTH];
} pass;

static size_t end_of(const hw_anderson *a, int chunk) {
    const size_t end = ((size_t)chunk + 1) * CHUNK;
    return end < a->length ? end : a->length;
}

/* Each product is rounded to an integer, so that the order of the sum does not matter. */
static void remember(void *context, int chunk) {
    pass *p = context;
    const hw_anderson *a = p->a;
    const size_t first = (size_t)chunk * CHUNK, end = end_of(a, chunk);
    float *turn = a->turns[p->newest];
    for (size_t i = first; i < end; i++) {
        turn[i] = (float)(p->per_turn * a->last_step[i]);
        a->moves[p->newest][i] = (float)(p->per_turn * (a->last_move[i] + a->last_step[i]));
    }
    for (int k = 0; k < p->kept; k++) {
        int64_t with_turn = 0, with_step = 0;
        for (size_t i = first; i < end; i++) {
            const double earlier = a->unit * a->turns[k][i];
            with_turn += (int64_t)(earlier * turn[i]);
            with_step += (int64_t)(earlier * p->per_step * p->step[i]);
        }
        p->with_turn[k] += (uint64_t)with_turn;
        p->with_step[k] += (uint64_t)with_step;
    }
}

static void move(void *context, int chunk) {
    const pass *p = context;
    const hw_anderson *a = p->a;
    const size_t first = (size_t)chunk * CHUNK, end = end_of(a, chunk);
    for (size_t i = first; i < end; i++)
        a->last_step[i] = a->last_move[i] = p->step[i];
    for (int k = 0; k < p->kept; k++)
        for (size_t i = first; i < end; i++)
            a->last_move[i] -= p->weights[k] * a->moves[k][i];
    for (size_t i = first; i < end; i++)
        p->x[i] += a->last_move[i];
}

static void choose_weights(pass *p) {
    double(*products)[DEPTH] = p->a->products;
    for (int k = 0; k < p->kept; k++) {
        products[k][p->newest] = products[p->newest][k] =
            (double)(int64_t)hw_wrapped_sum(p->with_turn[k]);
        p->weights[k] = (double)(int64_t)hw_wrapped_sum(p->with_step[k]) / p->per_step;
    }
    if (hw_rank() == 0) {
        const hw_matrix normal = hw_matrix_create(p->kept, p->kept);
        for (int j = 0; j < p->kept; j++)
            for (int k = 0; k < p->kept; k++)
                *hw_entry(normal, j, k) = products[j][k] * (j == k ? 1 + RIDGE : 1);
        if (!hw_matrix_solve(normal, (hw_matrix){p->kept, 1, p->weights}))
            memset(p->weights, 0, sizeof p->weights);
        free(normal.at);
    }
    hw_broadcast(p->weights, sizeof p->weights);
}

void hw_anderson_step(hw_anderson *a, double *x, const double *step) {
    const int chunks = (int)((a->length + CHUNK - 1) / CHUNK);
    pass p = {.a = a, .step = step};
    p.x = x;
    for (size_t i = 0; i < a->length; i++)
        a->last_step[i] = step[i] - a->last_step[i];
    p.per_turn = 1 / hw_largest_number(a->last_step, a->length);
    p.per_step = 1 / hw_largest_number(step, a->length);
    if (a->steps > 0 && isfinite(p.per_turn + p.per_step)) {
        p.kept = a->steps < DEPTH ? a->steps : DEPTH;
        p.newest = (a->steps - 1) % DEPTH;
        hw_parallel_for(chunks, remember, &p);
        choose_weights(&p);
    }
    a->steps = p.kept > 0 ? a->steps + 1 : 1;
    hw_parallel_for(chunks, move, &p);
}
